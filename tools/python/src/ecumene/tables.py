"""Tidy data frames, CSV files and Excel workbooks."""

import csv
import os
import re
from collections.abc import Mapping
from io import BytesIO
from pathlib import Path

import pandas as pd
import xarray as xr
import xlsxwriter

from .errors import ResultsError

Table = xr.DataArray | pd.DataFrame
EXCEL_ROWS, EXCEL_COLUMNS = 1_048_576, 16_384
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def tidy(array: xr.DataArray) -> pd.DataFrame:
    """A row for each cell: a column for each axis, selected ones too, then `variable`, `units` and `value`."""
    cells = array if array.dims else array.expand_dims("cell")
    frame = cells.to_dataframe("value").reset_index(drop=not array.dims)
    frame["variable"], frame["units"] = str(array.name or ""), array.attrs.get("units", "")
    last = ["variable", "units", "value"]
    return frame[[*(column for column in frame if column not in last), *last]]


def _frame(table: Table) -> pd.DataFrame:
    if isinstance(table, xr.DataArray):
        return tidy(table)
    numbered = table.index.names == [None] and pd.api.types.is_integer_dtype(table.index)
    return table if numbered else table.reset_index()


def _heading(column: object) -> str:
    return " ".join(map(str, column)).strip() if isinstance(column, tuple) else str(column)


def to_csv(table: Table, path: str | os.PathLike[str], *, guard_formulas: bool = True) -> None:
    """Writes UTF-8 with labels in quotes.

    Spreadsheets run a label such as =1+1 even in quotes, so `guard_formulas` gives it a leading apostrophe.
    """

    def cell(value: object) -> object:
        if isinstance(value, str):
            return "'" + value if guard_formulas and value.startswith(FORMULA_STARTS) else value
        return value

    frame = _frame(table)
    headings = [str(cell(_heading(column))) for column in frame]
    # The byte-order mark is how Excel tells UTF-8.
    frame.map(cell).to_csv(Path(path), index=False, header=headings, quoting=csv.QUOTE_NONNUMERIC, encoding="utf-8-sig")


def _sheet_name(name: str, taken: set[str]) -> str:
    """Excel allows 31 characters, and not all of them."""
    stem = re.sub(r"[\[\]:*?/\\]", "_", name)[:31].strip("'") or "results"
    name, copies = stem, 1
    while name.lower() in taken:
        copies += 1
        name = f"{stem[:25]} ({copies})"
    taken.add(name.lower())
    return name


def to_excel(tables: Table | Mapping[str, Table], path: str | os.PathLike[str]) -> None:
    """Writes a sheet for each table. Labels are cells of text, whatever they look like, and NaN is an empty cell."""
    if isinstance(tables, xr.DataArray | pd.DataFrame):
        tables = {str(tables.name or "") if isinstance(tables, xr.DataArray) else "results": tables}
    contents = BytesIO()
    taken: set[str] = set()
    with xlsxwriter.Workbook(contents, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        text, bold = book.add_format({"num_format": "@"}), book.add_format({"num_format": "@", "bold": True})
        for name, table in tables.items():
            rows = table.size if isinstance(table, xr.DataArray) else len(table)
            if rows >= EXCEL_ROWS or len((frame := _frame(table)).columns) > EXCEL_COLUMNS:
                raise ResultsError(f"{name} does not fit on a sheet ({rows:,} rows). Select or group, or write CSV.")
            sheet = book.add_worksheet(_sheet_name(str(name), taken))
            for column, (heading, values) in enumerate(frame.items()):
                sheet.write_string(0, column, _heading(heading), bold)
                for row, value in enumerate(values.tolist(), 1):
                    if pd.isna(value):
                        continue
                    if isinstance(value, int | float):
                        sheet.write_number(row, column, value)
                    else:
                        sheet.write_string(row, column, str(value), text)
            sheet.freeze_panes(1, 0)
            sheet.autofit()
    Path(path).write_bytes(contents.getvalue())
