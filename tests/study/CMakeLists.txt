ecumene_test(study_file SOURCES shock_test.cpp study_file_test.cpp USES ecumene_study ecumene_test_support)
