ecumene_test(algebra SOURCES model_test.cpp USES ecumene_algebra ecumene_test_support)
