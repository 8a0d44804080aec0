ecumene_test(models SOURCES nest_test.cpp settings_test.cpp USES ecumene_models ecumene_test_support)
