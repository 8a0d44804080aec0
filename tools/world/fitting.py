"""Fits output, purchases and trade to the headline figures by repeated proportional scaling. Million dollars."""

from dataclasses import dataclass

import numpy as np

from . import rates
from .figures import (
    ECONOMY,
    FARMS,
    GEOGRAPHY,
    MARGIN,
    PURCHASES,
    REGIONS,
    SECTOR,
    SECTORS,
    Array,
    by_income,
    per_sector,
)

GDP = 1000 * ECONOMY["gdp"]
ROUNDS = 300


@dataclass(frozen=True)
class Flows:
    """At basic prices; nearly balanced."""

    local_sales: Array  # commodity, region
    exports: Array  # commodity, source, destination
    purchases: Array  # commodity, buyer, region
    margin_shares: Array  # region


def ratio(top: Array, bottom: Array) -> Array:
    """0 where `bottom` is."""
    return np.asarray(top * (bottom != 0) / np.where(bottom != 0, bottom, 1))


def value_added(total: Array) -> Array:
    """By sector and region."""
    added = np.zeros((len(SECTORS), len(REGIONS)))
    for crop, tonnes in [("Rice", "rice_t"), ("CoarseGrain", "grain_t"), ("Cotton", "cotton_t")]:
        k = SECTORS.index(crop)
        added[k] = FARMS[tonnes] * SECTOR["price"][k] * SECTOR["added"][k] / 100
    other_farming = total * ECONOMY["farming"] / 100 - added.sum(axis=0)
    added += other_farming * by_income(
        per_sector(0, OtherCrops=0.52, Livestock=0.34, ForestFish=0.14),
        per_sector(0, OtherCrops=0.50, Livestock=0.32, ForestFish=0.18),
    )
    added[SECTORS.index("Mining")] = total * ECONOMY["mining"] / 100
    industry = by_income(
        per_sector(0, Food=0.36, Textiles=0.14, Manufactures=0.50),
        per_sector(0, Food=0.10, Textiles=0.015, Manufactures=0.885),
    )
    # These three make most of the world's textiles, and the others little.
    industry[SECTORS.index("Textiles")] *= np.where(np.isin(REGIONS, ["CHN", "IND", "RestAsia"]), 1.1, 0.5)
    added += total * ECONOMY["industry"] / 100 * industry / industry.sum(axis=0)
    added += np.outer(per_sector(0, Transport=0.07, Services=0.93), total - added.sum(axis=0))
    return added


def final_spending() -> Array:
    """Of households, government and investment, by region."""
    balance = GDP * ECONOMY["balance"] / 100
    balance -= GDP * balance.sum() / GDP.sum()
    government, investment = GDP * ECONOMY["government"] / 100, GDP * ECONOMY["investment"] / 100
    return np.stack([GDP - balance - government - investment, government, investment])


def purchase_pattern() -> Array:
    """By commodity, buyer and region."""
    homes = by_income(PURCHASES.row("poor_homes"), PURCHASES.row("rich_homes"))
    alike = [by_income(PURCHASES.row(name), PURCHASES.row(name)) for name in [*SECTORS, "government", "investment"]]
    return np.stack([*alike[:-2], homes, *alike[-2:]], axis=1)


def ease_of_trade() -> Array:
    """By commodity, source and destination; a sale at home has 1."""
    routes = 1 / rates.distance()
    np.fill_diagonal(routes, routes.diagonal() * GEOGRAPHY["internal"])
    return SECTOR["traded"][:, None, None] * routes


def fit() -> Flows:
    purchase_power = 1 + rates.purchase_tax()
    fob = 1 + rates.export_tax()
    freight = fob * rates.margin()
    cif = fob + freight
    delivered = cif * (1 + rates.tariff())
    ease, pattern = ease_of_trade(), purchase_pattern()
    local = SECTOR["local"][:, None]

    taxes = 0.08 * GDP
    openness = np.full(len(REGIONS), 0.5)
    sellers = np.ones((len(SECTORS), len(REGIONS)))
    purchases = pattern.copy()
    exports = np.zeros_like(ease)
    local_sales = np.zeros_like(sellers)
    for _ in range(ROUNDS):
        added = value_added(GDP - taxes)
        cost = added / SECTOR["added"][:, None] * 100
        supply = cost * (1 + rates.output_tax())
        margin_shares = supply[SECTORS.index(MARGIN)] * ECONOMY["imports"]
        margin_shares /= margin_shares.sum()
        supply[SECTORS.index(MARGIN)] -= margin_shares * (exports * freight).sum()

        # Use leans towards a region's own output, and adds up to world supply and to each buyer's budget.
        budgets = np.concatenate([cost - added, final_spending()])
        usual_use = (pattern * budgets / (pattern * purchase_power).sum(axis=0)).sum(axis=1)
        purchases *= ratio(supply**local * usual_use ** (1 - local), purchases.sum(axis=1))[:, None, :]
        world_supply = supply.sum(axis=1) + (exports * (delivered - 1)).sum(axis=(1, 2))
        for _ in range(20):
            purchases *= ratio(budgets, (purchases * purchase_power).sum(axis=0))
            purchases *= (world_supply / purchases.sum(axis=(1, 2)))[:, None, None]
        use = purchases.sum(axis=1)

        # Gravity: a flow is the seller's weight times the buyer's times the ease of the route.
        routes = ease * np.outer(openness, openness)
        for _ in range(20):
            buyers = use / (sellers + (sellers[:, :, None] * routes * delivered).sum(axis=1))
            local_sales, exports = sellers * buyers, sellers[:, :, None] * routes * buyers[:, None, :]
            sellers = supply / (buyers + (routes * buyers[:, None, :]).sum(axis=2))
        openness *= (GDP * ECONOMY["imports"] / 100 / (exports * cif).sum(axis=(0, 1))) ** 0.3

        taxes = (
            (cost * rates.output_tax()).sum(axis=0)
            + (purchases * (purchase_power - 1)).sum(axis=(0, 1))
            + (exports * (fob - 1)).sum(axis=(0, 2))
            + (exports * (delivered - cif)).sum(axis=(0, 1))
        )
    return Flows(local_sales, exports, purchases, margin_shares)
