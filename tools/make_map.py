"""Writes the Python package's countries.json: the countries of data/countries.csv with Natural Earth's outlines.

usage: python3 tools/make_map.py [naturalearth_lowres.shp]

The shapefile has Natural Earth's countries at 1:110m, as in the wheel of geopandas 0.14.4, and pyshp reads it. Without
one, the outlines stay and only the codes and names are brought up to date.
"""

import csv
import json
import sys
from itertools import pairwise
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
TARGET = ROOT / "tools/python/src/ecumene/geography/countries.json"
CREDIT = "Outlines and continents: Natural Earth (naturalearthdata.com), public domain. Written by tools/make_map.py."
# Shapes without an ISO code go with the country that GTAP counts them in.
CODES = {"Kosovo": "XKX", "N. Cyprus": "CYP", "Somaliland": "SOM"}


def read_outlines(path: str) -> dict[str, Any]:
    """Each ring is longitude, latitude, longitude, ... in tenths of a degree."""
    import shapefile

    outlines: dict[str, Any] = {}
    for each in shapefile.Reader(path).iterShapeRecords():
        code = CODES.get(each.record["name"], each.record["iso_a3"])
        outline = outlines.setdefault(code, {"continent": each.record["continent"], "rings": []})
        for start, end in pairwise([*each.shape.parts, len(each.shape.points)]):
            outline["rings"].append([round(10 * value) for point in each.shape.points[start:end] for value in point])
    del outlines["ATA"]
    return outlines


def main() -> None:
    if len(sys.argv) > 1:
        outlines = read_outlines(sys.argv[1])
    else:
        outlines = {each["iso3"]: each for each in json.loads(TARGET.read_text())["countries"] if each["rings"]}
    lines = (ROOT / "data/countries.csv").read_text(encoding="utf-8").splitlines()
    countries = []
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        if row["gtap"] != "none":
            outline = outlines.pop(row["iso3"], {"continent": "", "rings": []})
            row |= {"gtap": row["gtap"].split(), "names": row["names"].split("|")}
            countries.append(row | {key: outline[key] for key in ("continent", "rings")})
    if outlines:
        sys.exit(f"data/countries.csv lacks {', '.join(outlines)}")
    rows = ",\n".join(json.dumps(each, separators=(",", ":")) for each in countries)
    TARGET.write_text(f'{{"credit":"{CREDIT}","countries":[\n{rows}\n]}}\n')


if __name__ == "__main__":
    main()
