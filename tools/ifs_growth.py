"""Prints the growth of GDP in an International Futures baseline beside the observed and a naive trend.

Usage: python tools/ifs_growth.py out/baseline.h5
"""

import argparse

import xarray as xr
from ecumene.models.ifs import growth_against_record


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("baseline")
    baseline = xr.load_dataset(parser.parse_args().baseline)
    table = growth_against_record(baseline)
    if table.sizes["region"] == 0:
        parser.error("the indicators have no growth for any year after the study's first")
    print("| Region | Years | Observed | Simulated | Trend |\n|---|--:|--:|--:|--:|")
    for region, row in table.to_dataframe().iterrows():
        print(f"| {region} | {row.years:.0f} | {row.observed:.1f} | {row.simulated:.1f} | {row.trend:.1f} |")
    gdp = baseline["real_gdp"].isel(year=0, drop=True).sel(region=table["region"])
    misses = table[["simulated", "trend"]] - table["observed"]
    for title, figures in {
        "Mean error": misses.mean(),
        "Mean absolute error": abs(misses).mean(),
        "The same, weighted by GDP": abs(misses).weighted(gdp).mean(),
    }.items():
        print(f"| {title} | | | {float(figures['simulated']):.2f} | {float(figures['trend']):.2f} |")


if __name__ == "__main__":
    main()
