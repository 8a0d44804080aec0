ecumene_parallel_test(results SOURCES results_file_test.cpp USES ecumene_results hdf5::hdf5_hl hdf5::hdf5)
