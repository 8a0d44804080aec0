"""Assumed taxes and transport margins, as fractions."""

import numpy as np

from .figures import GEOGRAPHY, REGIONS, SECTOR, SECTORS, Array, by_income, per_sector


def distance() -> Array:
    """By source and destination, in thousand kilometres."""
    latitude, longitude = np.radians(GEOGRAPHY["latitude"]), np.radians(GEOGRAPHY["longitude"])
    points = np.stack([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)])
    chord = np.linalg.norm(points[:, :, None] - points[:, None, :], axis=0)
    return np.asarray(np.maximum(2 * 6.371 * np.arcsin(chord / 2), 1.5))


def tariff() -> Array:
    """By commodity, source and destination."""
    preference = np.ones((len(REGIONS), len(REGIONS))) - 0.6 * np.eye(len(REGIONS))
    agreements = [
        ("EU", "EU", 0.0),
        ("Mali", "EU", 0.0),
        ("Mali", "WestAfrica", 0.0),
        ("WestAfrica", "Mali", 0.0),
        ("USA", "RestAmericas", 0.3),
        ("RestAmericas", "USA", 0.2),
    ]
    for source, destination, share_paid in agreements:
        preference[REGIONS.index(source), REGIONS.index(destination)] = share_paid
    return SECTOR["tariff"][:, None, None] / 100 * preference * GEOGRAPHY["protection"]


def margin() -> Array:
    """By commodity, source and destination, on the FOB value."""
    route = 0.5 + distance() / 16
    landlocked = REGIONS.index("Mali")
    route[landlocked, :] += 0.6
    route[:, landlocked] += 0.6
    return SECTOR["margin"][:, None, None] / 100 * route


def export_tax() -> Array:
    """By commodity and source, with an axis of one for the destination."""
    return by_income(per_sector(0, Mining=0.03, Cotton=0.01, OtherCrops=0.01), per_sector(0))[:, :, None]


def output_tax() -> Array:
    """By sector and region."""
    subsidised = per_sector(0.015, Rice=-0.04, CoarseGrain=-0.03, Cotton=-0.06, OtherCrops=-0.01, Livestock=-0.01)
    return by_income(per_sector(0.008, Rice=0, CoarseGrain=0, Cotton=-0.02, Livestock=0, Mining=0.04), subsidised)


def purchase_tax() -> Array:
    """By commodity, buyer (the sectors, then households, government and investment) and region."""
    firms = by_income(per_sector(0, Manufactures=0.015), per_sector(0.005, Manufactures=0.02))
    homes = by_income(
        per_sector(0, Food=0.04, Textiles=0.06, Manufactures=0.09, Transport=0.03, Services=0.03),
        per_sector(0.04, Food=0.12, Textiles=0.13, Manufactures=0.18),
    )
    investment = by_income(per_sector(0.02), per_sector(0.03))
    return np.stack([*[firms] * len(SECTORS), homes, np.zeros_like(homes), investment], axis=1)


def factor_tax() -> Array:
    """What employers pay on top, by factor and region."""
    return by_income(np.array([0, 0.02, 0.04, 0.005, 0]), np.array([-0.08, 0.20, 0.20, 0.02, 0.01]))


def income_tax() -> Array:
    """By factor and region."""
    return by_income(np.array([0.02, 0.02, 0.06, 0.05, 0.05]), np.array([0.08, 0.17, 0.22, 0.10, 0.10]))
