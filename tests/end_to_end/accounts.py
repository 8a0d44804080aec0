"""What MIRAGRODEP's results must satisfy, worked out from the database and from accounting alone."""

import numpy as np
from support import assert_close, assert_walras


def benchmark_trade(data):
    """Exports at the producer's price, which is the one that is 1."""
    before_tax, after_tax = data["MAKS"].sum(1), data["MAKB"].sum(1)
    return data["VXSB"] * np.divide(before_tax, after_tax, out=np.ones_like(after_tax), where=after_tax > 0)[..., None]


def assert_replicates(results, data, tolerance):
    first = results.isel(year=0)
    for axis in ("region", "source", "destination", "sector", "commodity"):
        assert list(first[axis].values) == data.labels(axis)

    output = data.purchases("F", "P").sum(0) + data["EVFP"].sum(0)
    spending = {buyer: data.purchases(buyer, "P").sum(0) for buyer in "PGI"}
    cif = data["VFOB"] + data["VTWR"].sum(0)
    exports, imports = data["VFOB"].sum((0, 2)) + data["VST"].sum(0), cif.sum((0, 1))
    gdp = sum(spending.values()) + exports - imports
    pay = dict(zip(map(str.lower, data.labels("factor")), data["EVFB"], strict=True))
    expected = {
        "output": output,
        "producer_price": 1.0 * (output > 0),
        "consumer_price_index": 1.0,
        "consumption": data.purchases("P", "B"),
        "government_consumption": data.purchases("G", "B"),
        "capital_goods": data.purchases("I", "B"),
        "household_budget": spending["P"],
        "government_budget": spending["G"],
        "investment": spending["I"],
        "unskilled_labour": pay["unsklab"],
        "skilled_labour": pay["sklab"],
        "capital": data["VKB"] * pay["capital"] / pay["capital"].sum(0),
        "trade": benchmark_trade(data),
        "trade_value": cif,
        "export_value": exports,
        "import_value": imports,
        "population": data["POP"],
        "gdp": gdp,
        "real_gdp": gdp,
    }
    for name, values in expected.items():
        assert_close(first[name], values, tolerance)
    assert_close(first.zone_land.sum("zone"), pay["land"], tolerance)
    assert_close(first.tariff * data["VCIF"], data["VMSB"] - data["VCIF"], tolerance, scale=data["VCIF"])
    assert_close(first.household_saving + first.government_saving, data["SAVE"] + data["VDEP"], tolerance, scale=gdp)


def assert_accounts_close(results):
    """Identities that the model does not solve for, so that they hold only if all the rest is right."""
    assert_walras(results)
    for name, variable in results.items():
        assert np.isfinite(variable.values).all(), name
    gdp = results.gdp
    spending = results.household_budget + results.government_budget + results.investment * results.investment_price
    assert_close(spending + results.export_value - results.import_value, gdp, 1e-8)
    assert_close(results.national_current_account, results.current_account, 1e-8, scale=gdp)
    assert_close(results.current_account.sum("region"), 0.0, scale=gdp.sum("region"))
    assert_close(results.zone_output.sum("zone"), results.output.where(results.zone_land.sum("zone") > 0, 0.0))
