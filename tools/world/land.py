"""Spreads each sector's land over the zones."""

from collections.abc import Iterator

from .accounts import Header, split
from .figures import FACTORS, FARMS, LAND_USERS, REGIONS, SECTOR, SECTORS, SUITABILITY, ZONE_SHARES, ZONES


def land_rows(headers: dict[str, Header]) -> Iterator[list[str]]:
    """Region, sector, zone, rent in million dollars, hectares and tonnes."""
    payments = headers["EVFB"].values[FACTORS.index("Land")]
    output = headers["MAKS"].values.sum(axis=0)
    for r, region in enumerate(REGIONS):
        for sector in LAND_USERS:
            j = SECTORS.index(sector)
            if payments[j, r] == 0:
                continue
            area = ZONE_SHARES.row(region) * SUITABILITY.row(sector)
            area *= 1e6 * FARMS[sector][r] / area.sum()
            harvest = area * SUITABILITY.row("yield")
            harvest *= 1e6 * output[j, r] / SECTOR["price"][j] / harvest.sum()
            rent = split((1000 * payments[j, r]).round(), harvest, 0) / 1000
            for z, zone in enumerate(ZONES):
                if area[z] > 0:
                    yield [region, sector, zone, f"{rent[z]:.3f}", f"{area[z]:.0f}", f"{harvest[z]:.0f}"]
