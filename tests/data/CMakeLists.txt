ecumene_test(database SOURCES gtap_test.cpp land_test.cpp USES ecumene_data ecumene_test_support spdlog::spdlog)
ecumene_test(value_table SOURCES value_table_test.cpp USES ecumene_data ecumene_test_support)
ecumene_test(indicators SOURCES indicators_test.cpp USES ecumene_data ecumene_test_support)
