"""Study files and tables for the core of MAMS."""

import csv


def write_table(path, header, rows):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header, *rows])
    return path


def study(sam, body="", years=""):
    return f"model = \"mams\"\n{years}\n[data]\nsam = '{sam}'\n{body}"
