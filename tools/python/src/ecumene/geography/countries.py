"""Countries, their outlines, and the labels that stand for them."""

import functools
import json
import re
import unicodedata
from dataclasses import dataclass
from importlib import resources


@dataclass(frozen=True)
class Country:
    iso3: str
    iso2: str
    gtap: list[str]
    names: list[str]
    continent: str
    rings: list[list[int]]


@functools.cache
def countries() -> dict[str, Country]:
    text = resources.files(__package__).joinpath("countries.json").read_text(encoding="utf-8")
    return {each["iso3"]: Country(**each) for each in json.loads(text)["countries"]}


def key(label: str) -> str:
    """Letter case, accents and punctuation make no difference."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", label).lower().replace("&", "and"))


@functools.cache
def codes() -> dict[str, str]:
    """The ISO code for each name and code of three letters. Those of two are too often a region's initials."""
    return {key(name): code for code, each in countries().items() for name in (*each.names, code)}


def assign(owners: dict[str, str]) -> dict[str, str]:
    """Each country's region, given that of countries and of GTAP's composite regions. A country's own entry wins."""
    by_code = {codes().get(key(label), key(label)): region for label, region in owners.items()}
    regions = {}
    for code, country in countries().items():
        for holder in (code, *(codes().get(each, each) for each in country.gtap)):
            if holder in by_code:
                regions[code] = by_code[holder]
                break
    return regions


def is_known(label: str) -> bool:
    return key(label) in codes() or any(key(label) in each.gtap for each in countries().values())
