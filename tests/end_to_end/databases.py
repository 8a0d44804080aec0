"""GTAP databases as numpy arrays, read and written without the program."""

import itertools
import struct
from dataclasses import dataclass

import numpy as np
import pandas as pd

SETS = {"region": "REG", "source": "REG", "destination": "REG"}
SETS |= {"commodity": "COMM", "sector": "ACTS", "factor": "ENDW", "margin": "MARG"}
AXES = {
    header: tuple(axes.split())
    for headers, axes in {
        "VDFB VDFP VMFB VMFP MAKS MAKB": "commodity sector region",
        "VDPB VDPP VMPB VMPP VDGB VDGP VMGB VMGP VDIB VDIP VMIB VMIP ESBD ESBM": "commodity region",
        "EVFB EVFP EVOS": "factor sector region",
        "VXSB VFOB VCIF VMSB": "commodity source destination",
        "VST": "margin region",
        "VTWR": "margin commodity source destination",
        "SAVE VDEP VKB POP": "region",
    }.items()
    for header in headers.split()
}


@dataclass
class Database:
    sets: dict  # labels by header, such as REG
    arrays: dict  # values by header, with the axes in AXES

    def __getitem__(self, header):
        return self.arrays[header]

    def labels(self, axis):
        return self.sets[SETS[axis]]

    def purchases(self, buyer, prices):
        return self[f"VD{buyer}{prices}"] + self[f"VM{buyer}{prices}"]

    def write_table(self, path, axes, values, zeros=True):
        cells = zip(itertools.product(*map(self.labels, axes)), values.ravel().tolist(), strict=True)
        rows = [",".join([*labels, repr(value)]) for labels, value in cells if zeros or value != 0]
        path.write_text("\n".join([",".join([*axes, "value"]), *rows, ""]), encoding="utf-8")

    def write_csv(self, folder):
        folder.mkdir(parents=True)
        for header, labels in self.sets.items():
            (folder / f"{header}.csv").write_text("\n".join(["label", *labels, ""]), encoding="utf-8")
        for header, values in self.arrays.items():
            self.write_table(folder / f"{header}.csv", AXES[header], values, zeros=False)
        return folder


def read_csv(folder):
    def table(header):
        return pd.read_csv(folder / f"{header}.csv", comment="#")

    data = Database({header: list(table(header).label) for header in SETS.values()}, {})
    for header, axes in AXES.items():
        rows = table(header)
        values = data.arrays[header] = np.zeros([len(data.labels(axis)) for axis in axes])
        values[tuple(pd.Index(data.labels(axis)).get_indexer(rows[axis]) for axis in axes)] = rows.value
    return data


def har_records(path):
    content, at, headers = path.read_bytes(), 0, {}
    while at < len(content):
        (size,) = struct.unpack_from("<i", content, at)
        record = content[at + 4 : at + 4 + size]
        if size == 4:
            records = headers[record.decode().strip().upper()] = []
        else:
            records.append(record)
        at += size + 8
    return headers


def har_labels(records):
    (width,) = struct.unpack_from("<i", records[0], 88)
    text = b"".join(record[16:] for record in records[1:]).decode()
    return [text[at : at + width].strip() for at in range(0, len(text), width)]


def har_values(records, rank):
    shape = struct.unpack_from(f"<{rank}i", records[0], 84)
    (label_records,) = struct.unpack_from("<i", records[1], 4)
    blocks = records[3 + label_records :]
    if records[0][6:10] == b"FULL":
        values = np.concatenate([np.frombuffer(block, "<f4", offset=8) for block in blocks[1::2]])
    else:
        values = np.zeros(np.prod(shape))
        for block in blocks:
            (count,) = struct.unpack_from("<i", block, 12)
            values[np.frombuffer(block, "<i4", count, 16) - 1] = np.frombuffer(block, "<f4", count, 16 + 4 * count)
    return values.astype(float).reshape(shape, order="F")


def read_har(folder):
    """For files whose headers list their labels in the order of sets.har."""
    sets = har_records(folder / "sets.har")
    arrays = har_records(folder / "default.prm") | har_records(folder / "basedata.har")
    return Database(
        {header: har_labels(sets[header]) for header in SETS.values()},
        {header: har_values(arrays[header], len(axes)) for header, axes in AXES.items()},
    )
