add_subdirectory(results)
ecumene_test(har SOURCES har_test.cpp USES ecumene_io ecumene_test_support)
ecumene_test(table SOURCES table_test.cpp text_file_test.cpp USES ecumene_io ecumene_test_support PkgConfig::LIBZIP)
