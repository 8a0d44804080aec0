"""What the world is sized from: rounded headline figures for 2017, and this project's assumptions."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class Figures:
    """A table written as text: a line of column names, then a label and its numbers on each line."""

    rows: list[str]
    columns: list[str]
    values: Array

    @staticmethod
    def parse(text: str) -> "Figures":
        header, *lines = (line.split() for line in text.strip().splitlines())
        values = np.array([[float(word) for word in line[1:]] for line in lines])
        return Figures([line[0] for line in lines], header[1:], values)

    def __getitem__(self, column: str) -> Array:
        return self.values[:, self.columns.index(column)]

    def row(self, label: str) -> Array:
        return self.values[self.rows.index(label), :]


# GDP in billion dollars and people in millions; value added by branch and spending in percent of GDP.
ECONOMY = Figures.parse("""
region         gdp people farming mining industry government investment imports balance
Mali          15.4   19.3    38.0    8.0      8.0         16         21      36   -13.0
WestAfrica     610    355    22.0    9.0     10.0          8         18      20    -2.0
RestAfrica    1650    880    13.0   11.0     12.0         16         24      29    -6.0
USA          19500    325     1.0    1.5     12.0         14         21      15    -2.8
CHN          12300   1396     8.0    3.0     29.0         16         43      18     1.8
EU           14770    446     1.9    0.4     17.0         21         22      43     4.0
IND           2650   1354    17.5    2.5     16.5         11         31      22    -3.2
BRA           2060    208     5.3    2.0     12.5         20         15      12     0.7
RestAmericas  5500    470     4.2    5.5     14.5         16         22      29    -1.5
EastAsia      7500    210     1.4    0.1     22.0         18         26      27     3.4
RestAsia      3550   1120    13.0    4.0     21.0         11         28      48     0.0
RestWorld    11200    790     3.5   10.5     12.5         19         23      32     1.5
""")

# Paddy, coarse grains and cotton lint in million tonnes; harvested areas and pasture in million hectares.
FARMS = Figures.parse("""
region       rice_t grain_t cotton_t Rice CoarseGrain Cotton OtherCrops Livestock
Mali            2.8     6.5      0.3  0.8         5.0    0.7        1.5        35
WestAfrica       15      43      0.9  7.1          36    2.2         55       150
RestAfrica       16      85      0.7  5.9          47    2.3         75       700
USA             8.1     385      4.6  1.0          37    4.5         62       265
CHN             213     268      5.9   31          45    3.4         85       390
EU              3.0     150      0.3  0.4          28    0.3         55        50
IND             169      47      6.3   44          25   12.4        122        10
BRA            12.5     101      1.9  2.0          19    1.1         56       172
RestAmericas     15     145      0.7  2.8          30    0.8         68       400
EastAsia         17     0.5        0  2.5        0.15      0          3         1
RestAsia        275      62      2.0   64          14    2.9         95        35
RestWorld         6     165      3.8  1.1          55    3.8        150      1000
""")

# Percent a year, 2017 to 2030.
GROWTH = Figures.parse("""
region       gdp population skilled
Mali         4.5        3.0     4.5
WestAfrica   3.8        2.5     4.0
RestAfrica   3.5        2.3     3.8
USA          2.0        0.5     1.0
CHN          4.8        0.1     2.0
EU           1.4        0.0     0.7
IND          6.0        0.9     3.0
BRA          1.8        0.5     1.8
RestAmericas 2.0        0.9     1.8
EastAsia     1.1       -0.3     0.3
RestAsia     4.5        1.2     2.8
RestWorld    2.2        0.8     1.5
""")

# From here on the numbers are assumptions.

# A central point in degrees; `protection` scales tariffs; `internal` is 1 where a region's countries trade together.
GEOGRAPHY = Figures.parse("""
region       latitude longitude protection internal
Mali               13        -8        1.8        0
WestAfrica          7         3        2.0        1
RestAfrica         -5        28        1.8        1
USA                39       -92        0.5        0
CHN                32       115        1.2        0
EU                 49         9        0.6        1
IND                21        78        2.2        0
BRA               -20       -46        1.7        0
RestAmericas       20       -95        0.7        1
EastAsia           35       134        0.8        1
RestAsia            8       104        1.0        1
RestWorld          42        35        0.8        1
""")

# Percent of each region's farmland.
ZONE_SHARES = Figures.parse("""
region       TropicArid TropicSemi TropicHumid TemperDry TemperHumid Boreal
Mali                 45         45          10         0           0      0
WestAfrica           25         35          40         0           0      0
RestAfrica           25         30          25        15           5      0
USA                   0          0           2        48          48      2
CHN                   0          0           5        35          50     10
EU                    0          0           0        20          72      8
IND                  15         55          17        10           3      0
BRA                   3         20          62         0          15      0
RestAmericas          5         12          23        30          20     10
EastAsia              0          0           5         0          90      5
RestAsia              6         10          64        15           5      0
RestWorld            10          3           0        52          20     15
""")

# How strongly each use is drawn to a zone, and a zone's relative yield.
SUITABILITY = Figures.parse("""
use         TropicArid TropicSemi TropicHumid TemperDry TemperHumid Boreal
Rice               0.4        0.8         2.0       0.3         1.2      0
CoarseGrain        1.0        1.3         0.7       0.9         1.3    0.5
Cotton             0.3        1.6         0.8       1.4         0.6      0
OtherCrops         0.4        0.9         1.5       0.9         1.2    0.6
Livestock          2.0        1.0         0.5       1.8         0.6    1.0
yield              0.5        0.9         1.2       0.8         1.3    0.7
""")

# added: percent of output. traded: ease of trade. local: how closely a region's use follows its own output, 0 to 1.
# margin and tariff: percent. price: dollars a tonne. armington, factors: elasticities. income, price_term: CDE terms.
SECTOR = Figures.parse("""
sector       added traded local margin tariff price armington factors income price_term
Rice            65   0.10  0.85      9     12   340       3.0     0.3    0.3       0.85
CoarseGrain     58   0.20  0.80     11      6   180       1.5     0.3    0.3       0.85
Cotton          58   0.80  0.00      5      1  1700       2.5     0.3    0.6       0.70
OtherCrops      64   0.30  0.80     10      6   330       2.2     0.3    0.5       0.80
Livestock       45   0.06  0.92      5      4  1300       1.8     0.3    0.8       0.60
ForestFish      60   0.12  0.90      8      3     0       1.8     0.2    0.8       0.60
Mining          60   1.50  0.15      6    0.5     0       5.0     0.2    1.0       0.50
Food            27   0.35  0.70      6      9     0       2.4     1.1    0.6       0.65
Textiles        28   1.20  0.30      5      8     0       3.6     1.2    0.9       0.55
Manufactures    28   1.00  0.45      4      3     0       3.4     1.2    1.1       0.45
Transport       44   0.30  0.90      0      0     0       1.9     1.5    1.1       0.45
Services        60   0.07  0.95      0      0     0       1.9     1.3    1.2       0.40
""")

# Percent of each buyer's purchases, before they are fitted to supply. Goods are in the order of SECTOR.
PURCHASES = Figures.parse("""
buyer        rice grain cotton crops stock forest mining food textiles manuf transport services
Rice           14     0      0     0     3      0      0    0        0    48         7       28
CoarseGrain     0    10      0     0     3      0      0    0        0    50         7       30
Cotton          0     0      6     0     2      0      0    0        0    55         7       30
OtherCrops      0     0      0    14     3      0      0    0        0    45         7       31
Livestock     0.5    12      0    10    12      0      0   33        0     8       4.5       20
ForestFish      0     0      0     0     0     18      0   10        2    35         8       27
Mining          0     0      0     0     0    0.3     16    0      0.3    34         9       40
Food            4     2      0    14    18      4    0.2   23      0.2    10         5       20
Textiles        0     0    2.6     0   1.5      0    0.2  0.5       48    21         4       22
Manufactures    0  0.05      0   0.2     0    0.8     10  0.5        1    61       3.5       23
Transport       0     0      0     0     0      0    0.3  0.5      0.3    35        24       40
Services        0     0      0   0.2   0.1    0.2    1.8    3      0.7    24         5       65
poor_homes      6     5      0    13     8      4    0.1   17        5    11         5       26
rich_homes   0.03  0.02      0   0.7   0.2    0.2    0.1    8        3    14         3       71
government      0     0      0     0     0      0      0    0        0     2         1       97
investment      0     0      0     0   0.3      0      0    0        0    35         0       65
""")

# Percent of value added; `Labour` is split by skill according to income per head.
FACTOR_SHARES = Figures.parse("""
sector       Land Labour Capital NatRes skill
Rice           26     54      20      0   0.1
CoarseGrain    26     52      22      0   0.1
Cotton         24     52      24      0   0.1
OtherCrops     24     55      21      0   0.1
Livestock      16     54      30      0   0.1
ForestFish      0     45      38     17   0.1
Mining          0     18      54     28   0.7
Food            0     48      52      0   0.6
Textiles        0     60      40      0   0.5
Manufactures    0     52      48      0   0.8
Transport       0     55      45      0   0.6
Services        0     56      44      0   1.1
""")

REGIONS = ECONOMY.rows
SECTORS = SECTOR.rows
ZONES = ZONE_SHARES.columns
FACTORS = ["Land", "UnSkLab", "SkLab", "Capital", "NatRes"]
MARGIN = "Transport"
LAND_USERS = ["Rice", "CoarseGrain", "Cotton", "OtherCrops", "Livestock"]
DEPRECIATION = 0.04


def by_income(poor: float | Array, rich: float | Array) -> Array:
    """A value for each region, on a last axis, that goes from `poor` at $800 a head to `rich` at $60,000."""
    per_head = 1000 * ECONOMY["gdp"] / ECONOMY["people"]
    way = np.clip(np.log(per_head / 800) / np.log(60000 / 800), 0, 1)
    return np.asarray(np.multiply.outer(poor, 1 - way) + np.multiply.outer(rich, way))


def per_sector(default: float, **named: float) -> Array:
    values = np.full(len(SECTORS), default, dtype=np.float64)
    for sector, value in named.items():
        values[SECTORS.index(sector)] = value
    return values
