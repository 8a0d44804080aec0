ecumene_layer(models UNOPTIMISED
  SOURCES
    blocks/adjustment.cpp
    blocks/finance.cpp
    blocks/nest.cpp
    blocks/poverty.cpp
    blocks/price_index.cpp
    catalog.cpp
    gtap/decomposition.cpp
    gtap/economy.cpp
    gtap/factors.cpp
    gtap/household.cpp
    gtap/investment.cpp
    gtap/parameters.cpp
    gtap/production.cpp
    gtap/purchases.cpp
    gtap/reports.cpp
    gtap/trade.cpp
    gtap/updated_database.cpp
    gtap/welfare.cpp
    gtap_data.cpp
    miragrodep/benchmark.cpp
    miragrodep/capital.cpp
    miragrodep/demand.cpp
    miragrodep/economy.cpp
    miragrodep/factors.cpp
    miragrodep/income.cpp
    miragrodep/labour.cpp
    miragrodep/land.cpp
    miragrodep/production.cpp
    miragrodep/reports.cpp
    miragrodep/trade.cpp
    miragrodep/welfare.cpp
    miragrodep/world.cpp
    settings.cpp
  USES algebra data
  PRIVATE spdlog::spdlog
)
