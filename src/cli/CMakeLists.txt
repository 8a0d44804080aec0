add_executable(ecumene check.cpp main.cpp run.cpp variables.cpp)
target_link_libraries(ecumene PRIVATE ecumene_study ecumene_warnings CLI11::CLI11 spdlog::spdlog)
set_target_properties(ecumene PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Optimising CLI11 is slow and gains nothing.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
