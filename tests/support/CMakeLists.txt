add_library(ecumene_test_support STATIC files.cpp)
target_include_directories(ecumene_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_options(ecumene_test_support PRIVATE -O0)
target_link_libraries(ecumene_test_support PUBLIC ecumene_core PRIVATE ecumene_warnings GTest::gtest)
