"""Scenarios against the baseline."""

from typing import Literal

import xarray as xr

from .errors import ResultsError

BASELINE = "baseline"
How = Literal["percent", "level"]


def change(levels: xr.DataArray, how: How = "percent") -> xr.DataArray:
    """Each scenario less the baseline, in levels or in percent of the baseline. Percent of 0 is NaN."""
    if how not in ("percent", "level"):
        raise ResultsError(f"A change is in 'percent' or in 'level', not in {how!r}.")
    if "scenario" not in levels.dims or BASELINE not in levels.indexes["scenario"]:
        raise ResultsError("A change needs the baseline on the scenario axis. Select the scenario afterwards.")
    baseline = levels.sel(scenario=BASELINE, drop=True).compute()
    result = levels.drop_sel(scenario=BASELINE) - baseline
    if how == "percent":
        result = 100 * result / baseline.where(baseline != 0)
    result.attrs = {
        "long_name": f"{levels.attrs.get('long_name', levels.name)}: change from the baseline",
        "units": "%" if how == "percent" else levels.attrs.get("units", ""),
    }
    return result.rename(levels.name)
