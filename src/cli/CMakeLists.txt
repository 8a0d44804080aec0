add_executable(ecumene aggregate.cpp check.cpp inspect.cpp main.cpp run.cpp synth.cpp variables.cpp)
target_link_libraries(ecumene PRIVATE ecumene_study ecumene_warnings CLI11::CLI11 spdlog::spdlog)
set_target_properties(ecumene PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
ecumene_use_headers(ecumene unoptimised)
