ecumene_layer(data
  SOURCES
    gtap.cpp
    gtap_check.cpp
    gtap_csv.cpp
    gtap_csv_writer.cpp
    gtap_har.cpp
    gtap_layout.cpp
    income_elasticities.cpp
    land.cpp
    value_table.cpp
  USES io
  PRIVATE
    spdlog::spdlog
)
