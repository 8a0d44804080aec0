"""Writes the bundled, illustrative country: a social accounting matrix for MAMS and a synthetic household survey."""

import argparse
import csv
import math
import random
from collections import defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from statistics import NormalDist

NOTICE = "# Illustrative data made by tools/make_country.py. Not statistics of any country.\n"

PRIVATE = ["food", "cash", "mining", "manuf", "constr", "services"]
PUBLIC = ["edup", "edus", "edut", "hlt", "wtsn", "oinf", "ogov"]
SECTORS = PRIVATE + PUBLIC
FACTORS = ["f-labn", "f-labs", "f-labt", "f-cap", "f-land"]
PEOPLE = {"h-rur": 28.0, "h-urb": 12.0}  # millions
HOUSEHOLDS = list(PEOPLE)
CAPITAL_ACCOUNTS = [f"cap-{name}" for name in [*HOUSEHOLDS, "gov", "row"]]
MARGINS = ["trnc-d", "trnc-m", "trnc-e"]
TAXES = ["tax-dir", "tax-act", "tax-com", "tax-imp", "tax-exp"]
INVESTMENT = [f"inv-{name}" for name in ["prv", *PUBLIC]]
ACCOUNTS = [
    *(f"{kind}-{sector}" for kind in "ac" for sector in SECTORS),
    *[*MARGINS, *FACTORS, *HOUSEHOLDS, "gov", "row", *TAXES, "int-dom", "int-row"],
    *[*CAPITAL_ACCOUNTS, *INVESTMENT, "dstk"],
]

# Percent of output spent on each of PRIVATE, and percent of value added paid to each of FACTORS.
COSTS = {
    "food": ([8, 0, 0, 7, 0, 4], [58, 4, 0, 14, 24]),
    "cash": ([0, 5, 0, 14, 0, 8], [48, 6, 1, 20, 25]),
    "mining": ([0, 0, 3, 18, 3, 14], [10, 8, 4, 78, 0]),
    "manuf": ([13, 4, 6, 26, 0, 11], [24, 20, 6, 50, 0]),
    "constr": ([0, 0, 4, 37, 2, 11], [42, 14, 5, 39, 0]),
    "services": ([2, 0, 0, 12, 2, 16], [27, 20, 9, 44, 0]),
    "edup": ([1, 0, 0, 10, 2, 9], [8, 70, 22, 0, 0]),
    "edus": ([1, 0, 0, 12, 2, 11], [6, 34, 60, 0, 0]),
    "edut": ([0, 0, 0, 14, 3, 16], [6, 16, 78, 0, 0]),
    "hlt": ([1, 0, 0, 26, 2, 13], [12, 44, 44, 0, 0]),
    "wtsn": ([0, 0, 0, 26, 12, 14], [45, 38, 17, 0, 0]),
    "oinf": ([0, 0, 0, 22, 24, 12], [48, 34, 18, 0, 0]),
    "ogov": ([1, 0, 0, 14, 2, 22], [20, 48, 32, 0, 0]),
}
ACTIVITY_TAX = {"mining": 0.05, "manuf": 0.01, "services": 0.01}
# Shares of what buyers pay, except the tariff, which is a rate.
IMPORTS = {"food": 0.08, "mining": 0.30, "manuf": 0.36, "services": 0.07}
SALES_TAX = {"food": 0.01, "mining": 0.04, "manuf": 0.06, "constr": 0.02, "services": 0.03}
TARIFF = {"food": 0.08, "mining": 0.03, "manuf": 0.11}
MARGIN = {"food": 0.12, "cash": 0.10, "mining": 0.05, "manuf": 0.10}

# All that follows is in millions of dollars.
FINAL_DEMAND = {
    "h-rur": {"food": 3100, "manuf": 4700, "services": 3700, "edup": 40, "edus": 30, "hlt": 130, "wtsn": 30},
    "h-urb": {
        **{"food": 2900, "manuf": 5600, "services": 6000},
        **{"edup": 70, "edus": 90, "edut": 60, "hlt": 220, "wtsn": 90},
    },
    "gov": {"edup": 760, "edus": 420, "edut": 260, "hlt": 620, "wtsn": 140, "oinf": 260, "ogov": 2500},
    "row": {"food": 500, "cash": 2500, "mining": 2300, "manuf": 2000, "services": 1700},
    "inv-prv": {"manuf": 2900, "constr": 3600, "services": 300},
    "inv-edup": {"manuf": 40, "constr": 110},
    "inv-edus": {"manuf": 30, "constr": 60},
    "inv-edut": {"manuf": 20, "constr": 30},
    "inv-hlt": {"manuf": 70, "constr": 70},
    "inv-wtsn": {"manuf": 80, "constr": 120},
    "inv-oinf": {"manuf": 300, "constr": 700},
    "inv-ogov": {"manuf": 130, "constr": 170},
    "dstk": {"food": 60, "manuf": 140},
}
# Row, then column.
PAYMENTS = {
    ("a-food", "h-rur"): 3000,
    ("a-food", "h-urb"): 200,
    ("tax-exp", "c-cash"): 60,
    ("h-rur", "gov"): 160,
    ("h-urb", "gov"): 340,
    ("h-rur", "h-urb"): 300,
    ("h-rur", "row"): 400,
    ("h-urb", "row"): 500,
    ("gov", "row"): 500,
    ("row", "f-cap"): 700,
    ("tax-dir", "h-rur"): 350,
    ("tax-dir", "h-urb"): 1900,
    ("int-dom", "gov"): 240,
    ("h-rur", "int-dom"): 50,
    ("h-urb", "int-dom"): 190,
    ("int-row", "gov"): 200,
    ("row", "int-row"): 200,
    ("cap-gov", "cap-h-rur"): 80,
    ("cap-gov", "cap-h-urb"): 320,
    ("dstk", "cap-h-urb"): 200,
}
RURAL_SHARE = {"f-labn": 0.72, "f-labs": 0.27, "f-labt": 0.10, "f-cap": 0.24, "f-land": 0.92}

SURVEY_ROWS = 200  # in each group
SURVEY_GINI = {"h-rur": 0.30, "h-urb": 0.38}
HOUSEHOLD_SIZES = {"h-rur": (3, 8), "h-urb": (2, 6)}
# How a factor's share in a household's income varies with its consumption a head.
INCOME_TILT = {"f-labn": -0.7, "f-labs": 0.3, "f-labt": 1.0, "f-cap": 0.4, "f-land": 0.0}


class Matrix(defaultdict[tuple[str, str], int]):
    """Whole numbers, so that it balances exactly."""

    def __init__(self) -> None:
        super().__init__(int)

    def receipts(self, account: str) -> int:
        return sum(value for (row, _), value in self.items() if row == account)

    def settle(self, row: str, column: str) -> None:
        """Has `column` pay to `row` whatever it has left."""
        self[row, column] += self.receipts(column) - sum(value for (_, payer), value in self.items() if payer == column)


def supply(sam: Matrix, sector: str, demand: int) -> None:
    """The column of a commodity whose row comes to `demand`."""
    commodity = f"c-{sector}"
    exports = sam[commodity, "row"]
    at_home = demand - exports
    imports = sam["row", commodity] = round(IMPORTS.get(sector, 0) * at_home)
    sam["tax-imp", commodity] = round(TARIFF.get(sector, 0) * imports)
    sam["tax-com", commodity] = round(SALES_TAX.get(sector, 0) * at_home)
    for margin, sales in zip(MARGINS, (at_home - imports, imports, exports), strict=True):
        sam[margin, commodity] = round(MARGIN.get(sector, 0) * sales)
    sam[f"a-{sector}", commodity] = demand - sum(sam[row, commodity] for row in ["row", *TAXES, *MARGINS])


def production(sam: Matrix) -> None:
    """Raises output until it meets final and intermediate demand."""
    before: dict[tuple[str, str], int] = {}
    while before != sam:
        before = dict(sam)
        for sector in SECTORS:
            supply(sam, sector, sam.receipts(f"c-{sector}"))
            output = sam.receipts(f"a-{sector}")
            for good, percent in zip(PRIVATE, COSTS[sector][0], strict=True):
                sam[f"c-{good}", f"a-{sector}"] = round(percent * output / 100)
        for margin in MARGINS:
            sam["c-services", margin] = sam.receipts(margin)
    for sector in SECTORS:
        activity = f"a-{sector}"
        output = sam.receipts(activity)
        sam["tax-act", activity] = round(ACTIVITY_TAX.get(sector, 0) * output)
        value_added = output - sum(sam[row, activity] for row in ACCOUNTS)
        for factor, percent in zip(FACTORS, COSTS[sector][1], strict=True):
            sam[factor, activity] = round(percent * value_added / 100)
        sam.settle("f-labn", activity)


def institutions(sam: Matrix) -> None:
    """Saving is what is left of each income, and the government borrows abroad what it still lacks."""
    for factor, share in RURAL_SHARE.items():
        sam["h-rur", factor] = round(share * (sam.receipts(factor) - sam["row", factor]))
        sam.settle("h-urb", factor)
    for tax in TAXES:
        sam.settle("gov", tax)
    for institution in [*HOUSEHOLDS, "gov", "row"]:
        sam.settle(f"cap-{institution}", institution)
    for function in PUBLIC:
        sam[f"inv-{function}", "cap-gov"] = sum(FINAL_DEMAND[f"inv-{function}"].values())
    for household in HOUSEHOLDS:
        sam.settle("inv-prv", f"cap-{household}")
    lacking = sum(sam[account, "cap-gov"] for account in INVESTMENT) - sam.receipts("cap-gov")
    sam["cap-gov", "cap-row"] = lacking
    sam.settle("inv-prv", "cap-row")


def matrix() -> Matrix:
    sam = Matrix()
    sam.update(PAYMENTS)
    for buyer, purchases in FINAL_DEMAND.items():
        sam.update({(f"c-{sector}", buyer): value for sector, value in purchases.items()})
    production(sam)
    institutions(sam)
    return sam


def survey(sam: Matrix, group: str, draw: random.Random) -> Iterable[list[object]]:
    """Households at even quantiles of a lognormal, whose weights add up to the group's people and consumption."""
    normal = NormalDist()
    deviation = math.sqrt(2) * normal.inv_cdf((SURVEY_GINI[group] + 1) / 2)
    levels = [math.exp(deviation * normal.inv_cdf((k + 0.5) / SURVEY_ROWS)) for k in range(SURVEY_ROWS)]
    smallest, largest = HOUSEHOLD_SIZES[group]
    sizes = [smallest + int(draw.random() * (largest - smallest + 1)) for _ in levels]
    weights = [0.7 + 0.6 * draw.random() for _ in levels]
    people = [size * weight for size, weight in zip(sizes, weights, strict=True)]
    expansion = 1e6 * PEOPLE[group] / sum(people)
    consumption = sum(FINAL_DEMAND[group].values()) + sam["a-food", group]
    dollars = 1e6 * consumption / expansion / sum(level * count for level, count in zip(levels, people, strict=True))
    other = sam.receipts(group) - sum(sam[group, factor] for factor in FACTORS)
    for level, size, weight in zip(levels, sizes, weights, strict=True):
        incomes = [sam[group, factor] * level ** INCOME_TILT[factor] * 2 * draw.random() for factor in FACTORS]
        shares = [math.floor(100 * income / (sum(incomes) + other)) / 100 for income in incomes]
        yield [group, round(expansion * weight), size, round(dollars * level * size), *(f"{x:g}" for x in shares)]


def write_table(file: Path, rows: Iterable[Sequence[object]]) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("w", encoding="utf-8", newline="") as out:
        out.write(NOTICE)
        csv.writer(out, lineterminator="\n").writerows(rows)


def write_country(folder: Path) -> None:
    sam = matrix()
    rows = ([row, *(sam[row, column] or "" for column in ACCOUNTS)] for row in ACCOUNTS)
    write_table(folder / "sam.csv", [["account", *ACCOUNTS], *rows])
    draw = random.Random(1)
    households = (row for group in HOUSEHOLDS for row in survey(sam, group, draw))
    write_table(
        folder / "synthetic-survey.csv", [["household", "weight", "size", "consumption", *FACTORS], *households]
    )
    write_table(folder / "people.csv", [["household", "value"], *([name, f"{n:g}"] for name, n in PEOPLE.items())])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?", default=Path(__file__).resolve().parent.parent / "data/country")
    write_country(parser.parse_args().folder)


if __name__ == "__main__":
    main()
