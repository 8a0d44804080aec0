ecumene_parallel_test(solver SOURCES solver_test.cpp USES ecumene_study)
