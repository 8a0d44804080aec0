"""MIRAGRODEP's data and results by their symbols, for tests that restate its equations."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import xarray as xr
from support import ROOT, WORLD, run_study

EXTENDED = ROOT / "config" / "miragrodep-extended.toml"
CROPS = ["Rice", "CoarseGrain", "Cotton", "OtherCrops"]


def read(file):
    table = pd.read_csv(WORLD / file, comment="#")
    return table.set_index(list(table.columns[:-1]))["value"].to_xarray().fillna(0)


def header(name):
    return read(f"gtap/{name}.csv")


def on(axes_of, array):
    """`array` on the labels of another; 0 where it has none."""
    return array.reindex({axis: axes_of[axis] for axis in array.dims}, fill_value=0)


def same(left, right, tolerance=1e-8, scale=0.0):
    """Cell by cell. A cell that does not exist is 0 in the results and may be 0/0 in a formula."""
    left, right = xr.broadcast(*xr.align(left, xr.DataArray(right), join="exact"))
    assert np.count_nonzero(left) > 0
    gap = abs(left - right.fillna(0))
    assert not (wrong := ~(gap <= tolerance * (abs(left) + scale))).any(), gap.where(wrong).to_series().dropna()


def year_of(results, year):
    """One year's variables by their symbols."""
    return SimpleNamespace(**{v.symbol: v.sel(year=year, drop=True) for v in results.data_vars.values()})


def solve(folder, text, *arguments, warning="", **options):
    run = run_study(folder, text, *arguments, **options).expect(0, warning)
    return {name: run.results(name) for name in run.scenarios()}


def received(array):
    return array.sum("source").rename(destination="region")


def by_region(array):
    return array.sum([axis for axis in array.dims if axis != "region"])
