ecumene_test(core SOURCES core_test.cpp USES ecumene_core ecumene_test_support)
