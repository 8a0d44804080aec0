"""The countries in the regions of the bundled world. Model-labelled."""

from .countries import countries

LISTED = {
    "Mali": "MLI",
    "WestAfrica": "BEN BFA CIV CPV GHA GIN GMB GNB LBR MRT NER NGA SEN SLE TGO",
    "USA": "USA",
    "CHN": "CHN",
    "EU": "AUT BEL BGR CYP CZE DEU DNK ESP EST FIN FRA GRC HRV HUN IRL ITA LTU LUX LVA MLT NLD POL PRT ROU SVK SVN SWE",
    "IND": "IND",
    "BRA": "BRA",
    "EastAsia": "HKG JPN KOR MAC MNG PRK TWN",
    "RestAsia": "AFG BGD BRN BTN IDN KHM LAO LKA MDV MMR MYS NPL PAK PHL SGP THA TLS VNM",
}
BY_CONTINENT = {"Africa": "RestAfrica", "North America": "RestAmericas", "South America": "RestAmericas"}
REGIONS = {*LISTED, *BY_CONTINENT.values(), "RestWorld"}


def regions() -> dict[str, str]:
    rest = {code: BY_CONTINENT.get(each.continent, "RestWorld") for code, each in countries().items() if each.rings}
    return rest | {code: region for region, codes in LISTED.items() for code in codes.split()}
