"""The report's comparison of scenarios under the same random droughts."""

from collections.abc import Iterator

import xarray as xr

from .. import plots
from ..changes import BASELINE
from ..models import Comparison
from ..plots import style
from ..plots.fans import quantiles, sample_note
from ..results import Results

SHOWN = {"food_access": "Food access", "food_availability": "Food availability", "real_gdp": "Real GDP"}
NET = {"welfare": "Welfare", "food_access": "Food access"}
MOST_PANELS = 8


def _hardest_hit(losses: xr.DataArray) -> dict[str, str]:
    mean = losses.sel(statistic="mean", measure="drought_percent", drop=True).mean("year").compute()
    places = mean.argmin(mean.dims) if mean.dims else {}
    assert isinstance(places, dict)
    return {str(dim): str(mean[dim].values[int(at)]) for dim, at in places.items()}


def _net_gains(results: Results, names: list[str]) -> dict[str, list[str]]:
    """Losses to drought leave out what a scenario costs or gains in every year, so they alone cannot rank scenarios."""
    kept = [name for name in NET if name in results.ensemble_variables()]
    if not kept or len(names) < 2:
        return {}
    picks = _hardest_hit(results.ensemble(kept[0], BASELINE))
    arrays = [results.ensemble(kept[0], name).sel(picks) for name in names[1:]]
    values = [float(each.sel(measure="percent", statistic="mean").isel(year=-1)) for each in arrays]
    heading = ", ".join([NET[kept[0]], *picks.values()]) + ": mean against the baseline, %"
    return {heading: ["", *(style.number(value, style.largest(values)) for value in values)]}


def comparisons(results: Results) -> Iterator[Comparison]:
    if not results.has("ensemble", BASELINE):
        return
    names = [name for name in (BASELINE, *results.scenarios) if results.has("ensemble", name)]
    kept = results.ensemble_variables()
    columns = _net_gains(results, names)
    figures = []
    for variable in (name for name in SHOWN if name in kept):
        picks = _hardest_hit(results.ensemble(variable, BASELINE))
        title = ", ".join([SHOWN[variable], *picks.values()])
        losses = [results.ensemble(variable, name).sel(picks).sel(measure="drought_percent") for name in names]
        lowest = [(f"{100 * level:g}% quantile", label) for level, label in quantiles(losses[0])[:1]]
        for heading, statistic in [("mean", "mean"), *lowest]:
            values = [float(each.sel(statistic=statistic).isel(year=-1)) for each in losses]
            columns[f"{title}: {heading}, %"] = [style.number(value, style.largest(values)) for value in values]
        for chance in (name for name in kept if name.startswith(f"chance_{variable}_")):
            odds = [results.ensemble(chance, name).sel(picks).sel(horizon="so_far").isel(year=-1) for name in names]
            heading = ", ".join([odds[0].attrs["long_name"], *picks.values(), "in some year"])
            columns[heading] = [f"{float(each):.1%}" for each in odds]
        if set(picks) <= set(results.dims):
            figures.append(plots.fan(results, variable, names[:MOST_PANELS], measure="drought_percent", **picks))
    yield Comparison(
        "Under random droughts",
        "Every scenario meets the same histories. Losses are those of the last year, against the same scenario without "
        "drawn droughts, in the place that the baseline's droughts hit hardest. " + sample_note(results, names),
        names,
        columns,
        figures,
    )
