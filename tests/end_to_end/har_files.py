"""Writes header-array files without the program."""

import struct

import numpy as np

BLANK = b"    "


def numbers(*values):
    return struct.pack(f"<{len(values)}i", *values)


def padded(texts, width=12):
    return b"".join(text.encode().ljust(width) for text in texts)


def lines(labels):
    return BLANK + numbers(1, len(labels), len(labels)) + padded(labels)


def start(kind, sizes):
    return BLANK + kind + b"FULL" + padded([""], 70) + numbers(len(sizes), *sizes)


def array_records(values, axes):
    """`axes` is a list of (set, labels)."""
    sets, rank = dict(axes), len(axes)
    sizes = [*np.shape(values), *[1] * (7 - rank)]
    names = padded(name for name, _ in axes) + b"k" * rank + numbers(*[0] * (rank + 1))
    return [
        start(b"RE", sizes),
        BLANK + numbers(len(sets), 1, rank) + padded(["VALUE"]) + numbers(1) + names,
        *map(lines, sets.values()),
        BLANK + numbers(3, 7, *sizes),
        BLANK + numbers(2, *(bound for size in sizes for bound in (1, size))),
        BLANK + numbers(1) + np.asarray(values, "<f4").tobytes(order="F"),
    ]


def write_har(path, headers):
    """Each header is a list of labels, or (values, axes)."""
    records = []
    for name, held in headers.items():
        records.append(padded([name], 4))
        records += [start(b"1C", [len(held), 12]), lines(held)] if isinstance(held, list) else array_records(*held)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"".join(numbers(len(record)) + record + numbers(len(record)) for record in records))
    return path
