"""Writes the illustrative country indicators of the bundled world, in their publishers' layouts."""

import argparse
import csv
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

NOTICE = "# Illustrative data made by tools/make_indicators.py. Not statistics.\n"
YEAR = 2017

# Rough magnitudes for 2017; "-" is a gap. GDP is in billion dollars, people in millions, and GDP a head at PPP in
# thousands. Growth is percent a year before 2017 and after. Debts and flows are percent of GDP.
ECONOMY = """
code region        gdp people  ppp before after government external public  aid remit direct
MLI  Mali         15.4   19.3  2.2    4.3   3.5         36       28     25  9.0   5.7    2.4
NGA  WestAfrica    376    193  5.1    4.8   2.0         25       12      5  0.6   5.8    0.9
GHA  WestAfrica     60     30  4.9    6.7   4.5         57       37     28  2.5   5.9    5.8
CIV  WestAfrica     52     25  4.8    5.5   6.0         33       26     19  1.7   0.6    1.3
NER  WestAfrica     11     22  1.2    5.5   5.5          -       28     25  9.5   2.3    5.5
ZAF  RestAfrica    381     57 14.0    1.7   0.5         49       46     20  0.3   0.2    1.0
EGY  RestAfrica    248    102 10.8    4.1   4.5         98       34     27  1.0  10.0    2.1
ETH  RestAfrica     82    108  2.0   10.0   7.0         55       32     30  6.0   0.5    4.0
KEN  RestAfrica     82     49  4.3    4.5   4.5         54       33     28  3.5   2.4    1.2
COD  RestAfrica     38     84  1.0    6.0   5.0          -       13     10  7.0   2.9    4.0
USA  USA         19500    325 60.0    1.5   2.3         98        -      -    -  0.03    2.1
CHN  CHN         12300   1396 14.2    8.2   5.0         55       14      2    -   0.2    2.1
DEU  EU           3700     83 53.0    1.2   0.4         65        -      -    -   0.5    2.0
FRA  EU           2600     67 44.5    0.8   1.0         98        -      -    -   1.0    1.2
ITA  EU           1960     60 41.5   -0.5   0.9        134        -      -    -   0.5    0.9
ESP  EU           1310     47 39.5    0.3   1.4        102        -      -    -   0.7    2.6
POL  EU            525     38 30.0    3.4   3.6         51        -      -    -   1.3    2.6
IND  IND          2650   1354  6.1    6.7   5.2         70       19      7  0.1   2.6    1.8
BRA  BRA          2060    208 14.5    1.6   1.6         83       26      9 0.04   0.1    3.5
CAN  RestAmericas 1650     37 48.0    1.6   1.7         70        -      -    -   0.1    2.9
MEX  RestAmericas 1190    123 20.0    1.7   1.0         52       37     25 0.06   2.7    3.1
ARG  RestAmericas  640     44 23.5    1.5  -0.2         57       35     17 0.01   0.1    1.4
COL  RestAmericas  312     48 14.5    3.6   2.8         49       40     23  0.3   1.8    4.4
GTM  RestAmericas   72     16  8.3    3.3   3.5         25       32     12  0.5  11.7    2.1
JPN  EastAsia     4930    127 41.5    0.5   0.2        195        -      -    -   0.1    0.4
KOR  EastAsia     1620     51 41.0    3.2   2.2         38        -      -    -   0.4    0.8
MNG  EastAsia       11    3.1 11.3    7.0   3.5          -      240     67  3.5   2.4    5.0
IDN  RestAsia     1016    265 11.0    5.5   3.8         31       35     19 0.02   0.9    2.0
THA  RestAsia      456     71 17.0    3.1   1.0         34       35      7 0.06   1.5    2.0
PHL  RestAsia      328    107  8.0    5.7   3.8         38       22     10  0.1  10.0    2.3
PAK  RestAsia      339    216  4.9    3.6   3.2         61       27     17  1.0   5.9    0.7
BGD  RestAsia      294    162  4.8    6.3   6.4          -       17     11  1.3   4.6    1.2
VNM  RestAsia      281     94  9.0    6.2   5.8         46       37     18  1.3   3.3    4.8
GBR  RestWorld    2680     66 46.0    1.1   1.0         86        -      -    -   0.2    4.0
RUS  RestWorld    1570    145 26.0    1.1   1.6         16       33     14    -   0.5    1.8
AUS  RestWorld    1330     25 48.5    2.6   2.4         41        -      -    -   0.2    3.6
TUR  RestWorld     860     81 28.0    5.0   4.5         28       53     13  0.4   0.1    1.6
SAU  RestWorld     715     33 47.0    3.5   2.3         17        -      -    -  0.04    1.0
IRN  RestWorld     490     85 15.0    2.0   2.3          -        1    0.1 0.03   0.3    0.7
UZB  RestWorld      62     32  6.8    7.3   5.3         19       28     12  0.6  11.5    1.5
"""

# Percent, but for years of school and deaths before five in 1,000. Poverty is at 3 dollars a day. Young (under 15) and
# old (65 or more) are shares of the people, and rise is the population's yearly growth.
SOCIETY = """
code gini poor labour jobless school spending tertiary deaths water toilet young old rise
MLI    36   38     35     2.0    2.0      3.8        6    103    77     39    48 2.6  3.1
NGA    35   35     46     4.5    5.5        -       11    120    72     39    44 3.0  2.5
GHA    43   39     40     3.5    7.0      3.5       16     50    82     21    38 3.2  2.1
CIV    38   21     36     3.0    4.5      3.5        9     85    71     31    43 2.4  2.5
NER    37   60     37     1.0    1.7      2.6        4    120    46     13    49 2.5  3.6
ZAF    63   30     41    24.0    9.8      5.6       22     35    92     75    29 5.5  1.1
EGY    32    5     29    11.5    7.2      3.9       35     22    99     97    33 4.4  2.0
ETH    35   37     45     2.3    2.5      5.2       10     56    45      8    42 3.0  2.7
KEN    41   38     41     3.5    6.3      5.0       11     44    59     34    41 2.5  2.2
COD    43   80     36     4.5    6.0      1.5        7     90    37     17    46 3.0  3.3
USA    41  1.2     51     4.4   13.3      5.0       88      7   100    100    19  15  0.6
CHN    39  1.6     56     4.5    7.5      3.7       50      9    93     85    18  11  0.5
DEU    32  0.2     52     3.8   13.8      4.9       70      4   100     99    13  21  0.3
FRA    32  0.1     45     9.4   11.3      5.5       66      4   100     99    18  20  0.3
ITA    36  1.4     43    11.2   10.2      4.0       62      3   100    100    13  22 -0.1
ESP    35  1.0     49    17.2   10.0      4.2       89      3   100    100    15  19  0.3
POL    30  0.4     48     4.9   12.5      4.6       68      5    95     98    15  17  0.0
IND    33   16     37     7.6    6.2      4.3       28     40    91     64    28   6  1.2
BRA    53  6.5     50    12.8    7.6      6.3       51     15    98     88    22 8.5  0.8
CAN    33  0.3     55     6.4   13.2      4.9       69      5    99     99    16  17  1.1
MEX    47  5.5     43     3.4    8.5      4.5       40     15    99     89    27 7.3  1.1
ARG    41  1.1     45     8.3   10.5      5.5       89     10    99     94    25  11  0.9
COL    50  7.0     52     8.9    8.2      4.5       56     15    97     90    23 7.5  1.5
GTM    48   13     39     2.5    5.5      3.0       22     27    93     67    36 4.6  1.8
JPN    33  0.8     53     2.8   12.8      3.1       62      3    99    100    13  28 -0.2
KOR    33  0.3     54     3.7   12.1      4.3       94      3   100    100    13  14  0.4
MNG    33  1.5     41     6.4    9.8      4.1       65     18    82     64    30   4  2.0
IDN    38   15     48     3.8    8.0      2.7       36     26    89     77    27 6.2  1.0
THA    37  0.2     56     0.8    7.8      3.4       47     10   100     98    17  12  0.3
PHL    43   12     40     2.6    9.0      3.9       35     29    92     77    33 4.8  1.6
PAK    30   17     32     3.2    4.8      2.6        9     72    89     62    38   4  1.6
BGD    32   17     40     4.4    5.8      2.0       18     34    97     49    30 5.2  1.1
VNM    36  3.5     58     1.9    8.0      3.5       29     22    94     83    23 7.3  1.0
GBR    34  0.4     51     4.5   12.9      5.4       60      4   100     99    18  18  0.6
RUS    37  0.2     52     5.2   12.0      4.7       82      7    97     89    17  14  0.1
AUS    34  0.7     52     5.6   12.6      5.1      113      4   100    100    19  15  1.5
TUR    41  0.6     40    10.8    7.7      4.4      105     12    97     97    24 7.7  1.2
SAU     -    -     42     5.9    9.5      5.1       70      7    99     95    25 2.2  2.0
IRN    41  2.0     32    12.2    9.5      3.6       68     14    96     89    24 6.2  1.3
UZB     -    -     41     5.8   11.3      6.0        9     18    96     96    29 4.4  1.7
"""

# Points of growth that all countries gain or lose in a year.
CYCLE = {2009: -3.5, 2010: 2.5, 2011: 1.0, 2018: 0.5, 2020: -5.5, 2021: 4.0, 2022: 1.0}

Row = Sequence[object]


@dataclass(frozen=True)
class Country:
    code: str
    region: str
    figures: dict[str, float]

    def growth(self, year: int) -> float:
        return self.figures["before" if year <= YEAR else "after"] + CYCLE.get(year, 0.0)

    def dollars(self, year: int) -> float:
        """GDP in an earlier year, with prices that rise 2% a year."""
        return float(1e9 * self.figures["gdp"] * (1.02 + self.figures["before"] / 100) ** (year - YEAR))

    def age_groups(self, year: int) -> dict[str, float]:
        """In thousands. Growth fades towards a slow decline, and ages approach those of an old society."""
        rates = (-0.4 + (self.figures["rise"] + 0.4) * 0.977**k for k in range(year - YEAR))
        people = 1e3 * self.figures["people"]
        for rate in rates:
            people *= 1 + rate / 100
        way = 1 - 0.982 ** (year - YEAR)
        young = (self.figures["young"] * (1 - way) + 13 * way) / 100
        way *= min(1.0, 0.45 + self.figures["old"] / 20)
        old = (self.figures["old"] * (1 - way) + 35 * way) / 100
        return {"PLT15": people * young, "P1564": people * (1 - young - old), "P65UP": people * old}


def parse(text: str) -> list[dict[str, str]]:
    header, *rows = (line.split() for line in text.strip().splitlines())
    return [dict(zip(header, row, strict=True)) for row in rows]


def read_countries() -> list[Country]:
    society = {row["code"]: row for row in parse(SOCIETY)}
    found = []
    for row in parse(ECONOMY):
        cells = row | society[row["code"]]
        code, region = cells.pop("code"), cells.pop("region")
        found.append(Country(code, region, {name: float(cell) for name, cell in cells.items() if cell != "-"}))
    return found


def write_table(file: Path, header: Row, rows: Iterable[Row]) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("w", encoding="utf-8", newline="") as out:
        out.write(NOTICE)
        cells = ([f"{cell:.4g}" if isinstance(cell, float) else cell for cell in row] for row in [header, *rows])
        csv.writer(out, lineterminator="\n").writerows(cells)


def write_world_bank(folder: Path, countries: list[Country]) -> None:
    def long(code: str, column: str, unit: Callable[[Country], float] = lambda _: 1.0) -> None:
        rows = ([c.code, YEAR, c.figures[column] * unit(c)] for c in countries if column in c.figures)
        write_table(folder / f"{code}.csv", ["Country Code", "Year", "Value"], rows)

    def wide(code: str, years: Sequence[int], value: Callable[[Country, int], float]) -> None:
        rows = ([c.code, *(value(c, year) for year in years)] for c in countries)
        write_table(folder / f"{code}.csv", ["Country Code", *years], rows)

    long("sp.pop.totl", "people", lambda _: 1e6)
    long("ny.gdp.mktp.cd", "gdp", lambda _: 1e9)
    long("ny.gdp.pcap.pp.cd", "ppp", lambda _: 1e3)
    long("sl.tlf.totl.in", "labour", lambda c: 1e4 * c.figures["people"])
    as_they_stand = {
        "si.pov.gini": "gini",
        "si.pov.dday": "poor",
        "sl.uem.totl.zs": "jobless",
        "se.xpd.totl.gd.zs": "spending",
        "se.ter.enrr": "tertiary",
        "sh.dyn.mort": "deaths",
        "gc.dod.totl.gd.zs": "government",
    }
    for code, column in as_they_stand.items():
        long(code, column)
    in_dollars = {
        "dt.dod.dect.cd": "external",
        "dt.dod.dppg.cd": "public",
        "dt.oda.odat.cd": "aid",
        "bx.trf.pwkr.cd.dt": "remit",
    }
    for code, column in in_dollars.items():
        long(code, column, lambda c: c.dollars(YEAR) / 100)
    wide("ny.gdp.mktp.kd.zg", range(YEAR - 9, 2024), Country.growth)
    wide("bx.klt.dinv.cd.wd", [1990, 2005, YEAR], lambda c, year: c.figures["direct"] / 100 * c.dollars(year))


def write_indicators(folder: Path) -> None:
    countries = read_countries()
    write_table(folder / "countries.csv", ["country", "region"], ([c.code, c.region] for c in countries))
    write_world_bank(folder / "wdi", countries)
    gapminder = {
        "water-access": ("water", 1.0),
        "sanitation-access": ("toilet", 1.0),
        "schooling-men": ("school", 1.05),
        "schooling-women": ("school", 0.95),
    }
    for name, (column, factor) in gapminder.items():
        rows = ([c.code.lower(), YEAR, c.figures[column] * factor] for c in countries)
        write_table(folder / f"{name}.csv", ["geo", "time", name.replace("-", "_")], rows)
    years = [YEAR, *range(2030, 2101, 10)]
    by_age = (
        [c.code, cohort, *(round(c.age_groups(year)[cohort]) for year in years)]
        for c in countries
        for cohort in ("PLT15", "P1564", "P65UP")
    )
    write_table(folder / "un_population.csv", ["iso3", "cohort", *years], by_age)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parents[1] / "data" / "indicators")
    write_indicators(parser.parse_args().folder)


if __name__ == "__main__":
    main()
