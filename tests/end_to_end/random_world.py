"""Small random worlds whose accounts balance, with the holes and corners that real databases have."""

from dataclasses import dataclass

import numpy as np
from databases import Database

FACTORS = ["Land", "UnSkLab", "SkLab", "Capital", "NatRes"]
FARMS = 3  # the first sectors use land; the last are the margins
ZONES = 3


@dataclass(frozen=True)
class Shape:
    regions: int = 4
    sectors: int = 7
    modes: int = 1
    margins: bool = True  # whether trade uses any
    zero_flows: float = 0.0  # the share of trade, purchases and plots that is missing
    absent_sectors: float = 0.0
    untraded_good: bool = False
    unmade_good: bool = False
    landless_regions: int = 0
    negative_saving: bool = False
    balanced_accounts: bool = False
    elasticities: tuple = (0.5, 2.0, 4.0)  # each cell draws one of these


def shares(weights, axis=0):
    total = weights.sum(axis, keepdims=True)
    return np.divide(weights, total, out=np.zeros_like(weights), where=total > 0)


class RandomWorld:
    """Draws cost shares, sourcing shares and tax rates; the flows then follow from each region's final spending."""

    def __init__(self, shape, seed):
        self.shape, self.random = shape, np.random.default_rng(seed)
        self.draw_trade()
        self.draw_purchases()
        self.data = self.database(self.final_spending())

    def weights(self, *size):
        return self.random.uniform(0.3, 1.0, size)

    def kept(self, *size):
        return self.random.random(size) >= self.shape.zero_flows

    def taxes(self, *size):
        """Powers of taxes and subsidies, a third of them exactly 1."""
        return 1 + self.random.uniform(-0.05, 0.2, size) * (self.random.random(size) > 1 / 3)

    def draw_trade(self):
        shape = self.shape
        goods, regions, modes = shape.sectors, shape.regions, shape.modes
        self.made = self.random.random((goods, regions)) >= shape.absent_sectors
        self.made[np.arange(goods), self.random.integers(regions, size=goods)] = True
        # Everyone makes and trades the last good, so that no region is cut off.
        self.made[-1] = True
        routes = self.kept(goods, regions, regions)
        routes[-1] = True
        if shape.unmade_good:
            self.made[2] = False
        if shape.untraded_good:
            routes[1] = False
        self.sources = shares(self.weights(goods, regions, regions) * routes * self.made[..., None], 1)
        origins = np.array([2 * self.made, self.sources.any(1)]) * self.weights(2, goods, regions)
        if shape.negative_saving:
            origins[1, :, 0] *= 4  # a deficit needs imports
        self.local, self.imported = shares(origins)
        self.freight = 0.05 * shape.margins * self.weights(modes, *routes.shape) * self.kept(modes, *routes.shape)
        self.carriers = shares(self.weights(modes, regions) * self.made[goods - modes :], 1)
        self.tariff, self.export_tax = self.taxes(*routes.shape), self.taxes(*routes.shape)

    def draw_purchases(self):
        shape = self.shape
        goods, regions = shape.sectors, shape.regions
        on_sale = self.local + self.imported > 0
        inputs = shares(self.weights(goods, goods, regions) * self.kept(goods, goods, regions) * on_sale[:, None])
        self.inputs = 0.6 * self.weights(goods, regions) * inputs

        used = self.kept(len(FACTORS), goods, regions)
        used[0, FARMS:] = used[0, :, : shape.landless_regions] = False
        used[4, :FARMS] = used[4, FARMS + 1 :] = False
        used[3] = used[1:3, -1] = True
        self.factors = shares(self.weights(*used.shape) * used) * (1 - self.inputs.sum(0))

        budget = self.weights(3, regions) * 0.2 + np.array([[0.6], [0.1], [0.15]])
        if shape.negative_saving:
            budget[2, 0] = 0.06
        self.baskets = {}
        for buyer, share in zip("PGI", shares(budget), strict=True):
            bought = self.kept(goods, regions) | (self.made if buyer == "P" else False)
            bought[-1] = True
            self.baskets[buyer] = share * shares(self.weights(goods, regions) * bought * on_sale)
        self.purchase_tax = {buyer: self.taxes(goods, regions) for buyer in "PGI"}
        self.purchase_tax["F"] = self.taxes(goods, goods, regions)
        self.output_tax, self.factor_tax = self.taxes(goods, regions), self.taxes(*used.shape)

    def flows_at(self, spending, output):
        flows = {}
        paid = {buyer: basket * spending for buyer, basket in self.baskets.items()} | {"F": self.inputs * output}
        sales = {"D": 0.0, "M": 0.0}
        for buyer, value in paid.items():
            for origin, share in (("D", self.local), ("M", self.imported)):
                at_buyer = flows[f"V{origin}{buyer}P"] = value * (share[:, None] if buyer == "F" else share)
                basic = flows[f"V{origin}{buyer}B"] = at_buyer / self.purchase_tax[buyer]
                sales[origin] += basic.sum(1) if buyer == "F" else basic
        flows["VMSB"] = self.sources * sales["M"][:, None]
        flows["VCIF"] = flows["VMSB"] / self.tariff
        flows["VTWR"] = self.freight * flows["VCIF"]
        flows["VFOB"] = flows["VCIF"] - flows["VTWR"].sum(0)
        flows["VXSB"] = flows["VFOB"] / self.export_tax
        flows["VST"] = self.carriers * flows["VTWR"].sum((1, 2, 3))[:, None]
        sold = sales["D"] + flows["VXSB"].sum(2)
        sold[self.shape.sectors - self.shape.modes :] += flows["VST"]
        return flows, sold / self.output_tax

    def flows(self, spending):
        """The flows and output that this final spending calls for, and the trade balances that result."""
        output = np.zeros(self.made.shape)
        for _ in range(64):
            flows, output = self.flows_at(spending, output)
        return flows, output, flows["VFOB"].sum((0, 2)) + flows["VST"].sum(0) - flows["VCIF"].sum((0, 1))

    def final_spending(self):
        # Trade balances are linear in spending, and all 0 in its null space.
        balances = np.array([self.flows(unit)[2] for unit in np.eye(self.shape.regions)]).T
        spending = 1e4 * np.abs(np.linalg.svd(balances)[2][-1])
        if not self.shape.balanced_accounts:
            spending *= self.random.uniform(0.92, 1.08, spending.shape)
        investment_share = self.baskets["I"][:, 0].sum()
        if self.shape.negative_saving:
            # The first region spends until its deficit is one and a half times its investment.
            spending[0] = balances[0, 1:] @ spending[1:] / -(balances[0, 0] + 1.5 * investment_share)
        return spending

    def database(self, spending):
        shape = self.shape
        arrays, output, trade_balance = self.flows(spending)
        arrays["MAKS"] = np.eye(shape.sectors)[..., None] * output
        arrays["MAKB"] = arrays["MAKS"] * self.output_tax
        arrays["EVFP"] = self.factors * output
        arrays["EVFB"] = arrays["EVFP"] / self.factor_tax
        arrays["EVOS"] = arrays["EVFB"] * self.random.uniform(0.8, 1.0, shape.regions)
        arrays["VKB"] = arrays["EVFB"][3].sum(0) / self.random.uniform(0.08, 0.14, shape.regions)
        arrays["VDEP"] = 0.04 * arrays["VKB"]
        arrays["SAVE"] = (arrays["VDIP"] + arrays["VMIP"]).sum(0) + trade_balance - arrays["VDEP"]
        arrays["POP"] = self.random.uniform(1, 100, shape.regions)
        for header in ("ESBD", "ESBM"):
            arrays[header] = self.random.choice(shape.elasticities, output.shape)
            # With no substitution in any good, nothing would settle the terms of trade.
            arrays[header][-1] = 4.0
        goods = [f"good{k}" for k in range(shape.sectors)]
        regions = [f"region{k}" for k in range(shape.regions)]
        margins = goods[shape.sectors - shape.modes :]
        return Database({"REG": regions, "COMM": goods, "ACTS": goods, "ENDW": FACTORS, "MARG": margins}, arrays)

    def write(self, folder):
        """Writes the world's files, and returns the sections of a study that name them."""
        data = self.data
        data.write_csv(folder / "gtap")
        plots = [
            f"region{region},good{sector},zone{zone},{self.random.uniform(1, 9):.4f}"
            for sector, region in np.argwhere(data["EVFB"][0] > 0)
            for zone in range(ZONES)
            if zone == (sector + region) % ZONES or self.kept()
        ]
        (folder / "land.csv").write_text("\n".join(["region,sector,zone,rent", *plots, ""]))
        text = f'[data]\ngtap = "gtap"\n{"land = " + repr("land.csv") if plots else ""}\n'
        text += '[sets]\nrural = ["good0", "good1", "good2"]\nland_group = ["good0", "good1"]\n[parameters]\n'
        for axes, names in {
            ("sector", "region"): ["sigma_va", "sigma_cap", "sigma_ic", "sigma_z"],
            ("region",): ["sigma_c", "sigma_kg", "sigma_l"],
        }.items():
            for name in names:
                values = self.random.choice(self.shape.elasticities, [len(data.labels(axis)) for axis in axes])
                data.write_table(folder / f"{name}.csv", axes, values)
                text += f'{name} = "{name}.csv"\n'
        return text
