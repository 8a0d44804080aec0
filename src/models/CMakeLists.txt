ecumene_layer(models UNOPTIMISED
  SOURCES
    blocks/nest.cpp
    catalog.cpp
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
    miragrodep/world.cpp
    settings.cpp
  USES algebra data
  PRIVATE spdlog::spdlog
)
