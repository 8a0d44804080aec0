find_package(GTest REQUIRED)
include(GoogleTest)

# ecumene_test(NAME SOURCES ... USES libraries): one GoogleTest program, NAME_tests.
function(ecumene_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES" ${ARGN})
  add_executable(${name}_tests ${ARG_SOURCES})
  target_include_directories(${name}_tests PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(${name}_tests PRIVATE ECUMENE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  # Test bodies compile several times faster unoptimised, and the time goes into the libraries anyway.
  target_compile_options(${name}_tests PRIVATE -O0)
  target_link_libraries(${name}_tests PRIVATE ${ARG_USES} ecumene_warnings GTest::gmock GTest::gtest_main)
  gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

foreach(folder support core algebra solve io data models study)
  add_subdirectory(${folder})
endforeach()
