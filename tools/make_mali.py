"""Writes the drought model's bundled data: an illustrative matrix for Mali, and a mapping for IFPRI's matrices.

The ten sectors and five agents are the source's. It does not give its matrix, so every figure here is ours.
"""

import argparse
import csv
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

# For each sector, the codes of IFPRI's Nexus matrix for Ethiopia that belong to it.
NEXUS = {
    "subsistence": "maiz rice ocer puls root vege frui",
    "cash": "oils sugr toba cott coff ocrp",
    "livestock": "catt poul oliv fore fish",
    "mining": "mine",
    "food": "food beve",
    "industry": "text wood chem nmet metl mach oman",
    "utilities": "elec watr",
    "construction": "cons",
    "services": "trad tran hotl comm fsrv real bsrv osrv",
    "public": "padm educ heal",
}
SECTORS = list(NEXUS)
CROPS = ["subsistence", "cash"]
RURAL = [*CROPS, "livestock"]
FACTORS = ["lab-rural", "lab-urban", "land", "cap-herds", "cap-other"]
AGENTS = ["hhd-rural", "hhd-urban", "firm", "gov", "row"]
ACCOUNTS = [*(f"{kind}-{name}" for kind in "ac" for name in SECTORS), *FACTORS, *AGENTS, "dtax", "stax", "mtax", "s-i"]

# Percent of output spent on each of SECTORS.
INPUTS = {
    "subsistence": [7, 0, 1, 0, 0, 6, 0, 0, 4, 0],
    "cash": [0, 4, 1, 0, 0, 18, 1, 0, 9, 0],
    "livestock": [4, 1, 2, 0, 4, 2, 0, 0, 5, 0],
    "mining": [0, 0, 0, 2, 0, 22, 4, 2, 12, 0],
    "food": [28, 5, 14, 0, 6, 5, 2, 0, 10, 0],
    "industry": [0, 6, 2, 3, 0, 32, 4, 0, 13, 0],
    "utilities": [0, 0, 0, 0, 0, 38, 6, 2, 10, 0],
    "construction": [0, 0, 0, 4, 0, 36, 1, 3, 12, 0],
    "services": [1, 0, 1, 0, 2, 13, 2, 1, 16, 0],
    "public": [0, 0, 0, 0, 1, 11, 3, 2, 15, 0],
}
LABOUR_PERCENT = dict(zip(SECTORS, [65, 55, 50, 15, 40, 40, 30, 45, 50, 80], strict=True))  # of value added
# Percent of what buyers pay, except the tariff, which is a rate.
IMPORTS = {"subsistence": 7, "livestock": 1, "mining": 10, "food": 22, "industry": 58, "services": 12}
SALES_TAX = {"mining": 4, "food": 5, "industry": 7, "utilities": 4, "construction": 3, "services": 3}
TARIFF = {"subsistence": 5, "food": 12, "industry": 9}

# Billions of CFA francs, spent on each of SECTORS.
FINAL_DEMAND = {
    "hhd-rural": [830, 30, 400, 0, 400, 370, 25, 0, 465, 30],
    "hhd-urban": [330, 15, 290, 0, 450, 480, 105, 0, 750, 50],
    "gov": [0, 0, 0, 0, 0, 0, 0, 0, 0, 1050],
    "s-i": [0, 0, 60, 0, 0, 480, 0, 720, 60, 0],
    "row": [15, 290, 130, 1080, 20, 110, 0, 0, 210, 0],
}
# Percent of each factor's income that goes to each of AGENTS.
OWNERS = {
    "lab-rural": [100, 0, 0, 0, 0],
    "lab-urban": [0, 100, 0, 0, 0],
    "land": [95, 5, 0, 0, 0],
    "cap-herds": [90, 10, 0, 0, 0],
    "cap-other": [5, 25, 53, 6, 11],
}
# Billions, by receiver and payer.
TRANSFERS = {
    ("hhd-rural", "hhd-urban"): 70,
    ("hhd-rural", "firm"): 30,
    ("hhd-rural", "gov"): 30,
    ("hhd-rural", "row"): 200,
    ("hhd-urban", "firm"): 330,
    ("hhd-urban", "gov"): 90,
    ("hhd-urban", "row"): 200,
    ("firm", "gov"): 20,
    ("gov", "hhd-rural"): 5,
    ("gov", "hhd-urban"): 40,
    ("gov", "firm"): 40,
    ("gov", "row"): 260,
    ("row", "hhd-urban"): 40,
    ("row", "firm"): 60,
    ("row", "gov"): 30,
    ("dtax", "hhd-rural"): 15,
    ("dtax", "hhd-urban"): 110,
    ("dtax", "firm"): 200,
}

Matrix = Counter[tuple[str, str]]


def receipts(sam: Matrix, account: str) -> int:
    return sum(value for (row, _), value in sam.items() if row == account)


def unspent(sam: Matrix, account: str) -> int:
    return receipts(sam, account) - sum(value for (_, column), value in sam.items() if column == account)


def add_demand(sam: Matrix) -> None:
    """Final demand, and the inputs of the output that meets it."""
    for buyer, values in FINAL_DEMAND.items():
        sam.update({(f"c-{name}", buyer): value for name, value in zip(SECTORS, values, strict=True)})
    inputs = np.array([INPUTS[name] for name in SECTORS]).T / 100
    leaks = [IMPORTS.get(name, 0) * (1 + TARIFF.get(name, 0) / 100) + SALES_TAX.get(name, 0) for name in SECTORS]
    local = 1 - np.array(leaks) / 100
    final = np.sum([values for buyer, values in FINAL_DEMAND.items() if buyer != "row"], axis=0)
    output = np.linalg.solve(np.eye(len(SECTORS)) - local[:, None] * inputs, local * final + FINAL_DEMAND["row"])
    for (row, column), value in np.ndenumerate(inputs * output):
        sam[f"c-{SECTORS[row]}", f"a-{SECTORS[column]}"] = round(value)


def add_supply(sam: Matrix) -> None:
    for name in SECTORS:
        activity, commodity = f"a-{name}", f"c-{name}"
        used = receipts(sam, commodity) - sam[commodity, "row"]
        sam["row", commodity] = round(used * IMPORTS.get(name, 0) / 100)
        sam["mtax", commodity] = round(sam["row", commodity] * TARIFF.get(name, 0) / 100)
        sam["stax", commodity] = round(used * SALES_TAX.get(name, 0) / 100)
        sam[activity, commodity] = unspent(sam, commodity)
        labour = "lab-rural" if name in RURAL else "lab-urban"
        sam[labour, activity] = round(unspent(sam, activity) * LABOUR_PERCENT[name] / 100)
        fixed = "land" if name in CROPS else "cap-herds" if name in RURAL else "cap-other"
        sam[fixed, activity] = unspent(sam, activity)


def add_incomes(sam: Matrix) -> None:
    for factor, percents in OWNERS.items():
        income = receipts(sam, factor)
        for agent, percent in zip(AGENTS, percents, strict=True):
            sam[agent, factor] = round(income * percent / 100)
        sam[AGENTS[percents.index(max(percents))], factor] += unspent(sam, factor)
    sam.update(TRANSFERS)
    for tax in ["dtax", "stax", "mtax"]:
        sam["gov", tax] = receipts(sam, tax)
    for agent in AGENTS:
        sam["s-i", agent] = unspent(sam, agent)


def write(path: Path, notice: str, rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(f"# Made by tools/make_mali.py. {notice}\n")
        csv.writer(file, lineterminator="\n").writerows(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).resolve().parents[1] / "data" / "mali")
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)

    sam: Matrix = Counter()
    add_demand(sam)
    add_supply(sam)
    add_incomes(sam)
    if any(unspent(sam, account) for account in ACCOUNTS):
        raise SystemExit("the matrix does not balance")
    rows = [[row, *(sam[row, column] or "" for column in ACCOUNTS)] for row in ACCOUNTS]
    write(folder / "sam.csv", "Illustrative data. Not statistics of Mali.", [["account", *ACCOUNTS], *rows])

    mapping = [("sector", code, name) for name, codes in NEXUS.items() for code in codes.split()]
    mapping += [("account", "hhd-r*", "hhd-rural"), ("account", "hhd-u*", "hhd-urban")]
    write(folder / "ethiopia-mapping.csv", "Model-labelled.", [("set", "from", "to"), *mapping])


if __name__ == "__main__":
    main()
