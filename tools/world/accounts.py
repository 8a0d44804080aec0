"""Turns fitted flows into GTAP's headers. Values are whole thousands of dollars, so the accounts close exactly."""

from dataclasses import dataclass

import numpy as np

from . import rates
from .figures import DEPRECIATION, ECONOMY, FACTOR_SHARES, FACTORS, MARGIN, SECTOR, SECTORS, Array, by_income
from .fitting import Flows, ratio

SMALLEST_SHIPMENT = 500


@dataclass(frozen=True)
class Header:
    axes: str  # names, separated by spaces
    values: Array


def split(totals: Array, weights: Array, axis: int) -> Array:
    """Whole parts that add up to `totals` along `axis`; the largest takes what rounding leaves."""
    totals = np.expand_dims(totals, axis)
    parts = np.floor(totals * ratio(weights, weights.sum(axis, keepdims=True)))
    largest = np.expand_dims(weights.argmax(axis), axis)
    rest = totals - parts.sum(axis, keepdims=True)
    np.put_along_axis(parts, largest, np.take_along_axis(parts, largest, axis) + rest, axis)
    return parts


def factor_weights() -> Array:
    """By factor, sector and region."""
    skilled = by_income(0.2 * FACTOR_SHARES["skill"], 0.55 * FACTOR_SHARES["skill"])
    land, labour, capital, resources = (
        by_income(FACTOR_SHARES[name], FACTOR_SHARES[name]) for name in ["Land", "Labour", "Capital", "NatRes"]
    )
    return np.stack([land, labour * (1 - skilled), labour * skilled, capital, resources])


def money(flows: Flows) -> dict[str, Header]:
    """In thousands of dollars."""
    vxsb = np.rint(1000 * flows.exports)
    vxsb[vxsb < SMALLEST_SHIPMENT] = 0
    vfob = np.rint(vxsb * (1 + rates.export_tax()))
    vtwr = np.rint(vfob * rates.margin())
    vcif = vfob + vtwr
    vmsb = np.rint(vcif * (1 + rates.tariff()))
    vst = split(np.asarray(vtwr.sum()), flows.margin_shares, 0)
    bilateral = "commodity source destination"
    headers = {
        "VXSB": Header(bilateral, vxsb),
        "VFOB": Header(bilateral, vfob),
        "VCIF": Header(bilateral, vcif),
        "VMSB": Header(bilateral, vmsb),
        "VTWR": Header(f"margin {bilateral}", vtwr[None]),
        "VST": Header("margin region", vst[None]),
    }

    firms = len(SECTORS)
    local_sales = np.rint(1000 * flows.local_sales)
    spending = np.zeros(flows.purchases.shape[1:])  # by buyer and region
    for origin, supply in [("D", local_sales), ("M", vmsb.sum(axis=1))]:
        basic = split(supply, flows.purchases, 1)
        paid = np.rint(basic * (1 + rates.purchase_tax()))
        spending += paid.sum(axis=0)
        for price, values in [("B", basic), ("P", paid)]:
            headers[f"V{origin}F{price}"] = Header("commodity sector region", values[:, :firms])
            for k, buyer in enumerate("PGI"):
                headers[f"V{origin}{buyer}{price}"] = Header("commodity region", values[:, firms + k])

    sales = local_sales + vxsb.sum(axis=2)
    sales[SECTORS.index(MARGIN)] += vst
    cost = np.rint(sales / (1 + rates.output_tax()))
    evfp = split(cost - spending[:firms], factor_weights(), 0)
    evfb = np.rint(evfp / (1 + rates.factor_tax()[:, None, :]))
    evos = np.rint(evfb * (1 - rates.income_tax()[:, None, :]))
    vkb = np.rint(evfb[FACTORS.index("Capital")].sum(axis=0) / by_income(0.16, 0.12))
    vdep = np.rint(DEPRECIATION * vkb)
    trade_balance = vfob.sum(axis=(0, 2)) + vst - vcif.sum(axis=(0, 1))
    diagonal = np.eye(firms)[:, :, None]
    return headers | {
        "MAKB": Header("commodity sector region", diagonal * sales),
        "MAKS": Header("commodity sector region", diagonal * cost),
        "EVFP": Header("factor sector region", evfp),
        "EVFB": Header("factor sector region", evfb),
        "EVOS": Header("factor sector region", evos),
        "VKB": Header("region", vkb),
        "VDEP": Header("region", vdep),
        "SAVE": Header("region", spending[-1] - vdep + trade_balance),
    }


def database(flows: Flows) -> dict[str, Header]:
    """In GTAP's units: millions of dollars and of people."""
    headers = {name: Header(header.axes, header.values / 1000) for name, header in money(flows).items()}
    armington = by_income(SECTOR["armington"], SECTOR["armington"])
    return headers | {
        "POP": Header("region", ECONOMY["people"]),
        "ESBD": Header("commodity region", armington),
        "ESBM": Header("commodity region", 2 * armington),
        "ESBV": Header("sector region", by_income(SECTOR["factors"], SECTOR["factors"])),
        "INCP": Header("commodity region", by_income((1 + SECTOR["income"]) / 2, SECTOR["income"])),
        "SUBP": Header("commodity region", by_income(SECTOR["price_term"], 0.6 * SECTOR["price_term"])),
    }
