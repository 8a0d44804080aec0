ecumene_layer(cli UNOPTIMISED
  SOURCES
    aggregate.cpp
    check.cpp
    command_line.cpp
    inspect.cpp
    run.cpp
    synth.cpp
    variables.cpp
  USES study
  PRIVATE CLI11::CLI11 spdlog::spdlog
)

add_executable(ecumene main.cpp)
target_link_libraries(ecumene PRIVATE ecumene_cli ecumene_warnings)
set_target_properties(ecumene PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
ecumene_use_headers(ecumene unoptimised)
