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
    synth.cpp
    synth_balance.cpp
    synth_files.cpp
    synth_land.cpp
    synth_parts.cpp
    synth_split.cpp
    synth_world.cpp
    value_table.cpp
  USES io
  PRIVATE
    spdlog::spdlog
)
ecumene_hot_loops(synth_balance.cpp)
# Fused multiply-adds would round differently on some machines, and a seed must give the same files on all.
set_property(SOURCE synth_balance.cpp synth_files.cpp synth_land.cpp synth_parts.cpp synth_split.cpp synth_world.cpp
             APPEND PROPERTY COMPILE_OPTIONS -ffp-contract=off)
