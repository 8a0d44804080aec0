"""The runs that the tests of the Python package share."""

import functools

import ecumene
import xarray as xr
from support import PROGRAM, WORLD

ODD = "<i>$a_$ & =1+1"
AFRICA = ["Mali", "WestAfrica", "RestAfrica"]


@functools.cache
def explained(base):
    """GTAP with a sweep, contributions and sensitivity, under names that need escaping. Leave its files alone."""
    shocks = [
        {"variable": "tms", "where": {"source": "CHN", "commodity": "Food"}, "add": 0.2, "group": "_$x^$"},
        {"variable": "aoreg", "where": {"region": "Mali"}, "multiply": 1.01},
    ]
    duty = {"variable": "tms", "where": {"source": "$on", "commodity": "Food"}, "add": "$rate"}
    study = {
        "model": "gtap",
        "data": {"gtap": WORLD / "gtap"},
        "scenarios": {
            ODD: {"shocks": shocks, "contributions": True},
            "duty": {"sweep": {"rate": [0.05, 0.1], "on": ["USA"]}, "shocks": [duty]},
        },
        "sensitivity": {"vary": [{"parameter": "ESBM", "range": [0.8, 1.2]}]},
    }
    return ecumene.run(study, base / "explained", program=PROGRAM, progress=False)


def write_results(folder, scenario, variables, labels, **attrs):
    """A results file written without the engine. Each variable is (axes, values, units)."""
    folder.mkdir(exist_ok=True)
    data = {name: (axes, values, {"units": units}) for name, (axes, values, units) in variables.items()}
    attrs = {"format_version": 1, "model": "other", "scenario": scenario, "program_version": "0", **attrs}
    xr.Dataset(data, labels, attrs).to_netcdf(folder / f"{scenario}.h5", engine="h5netcdf")
