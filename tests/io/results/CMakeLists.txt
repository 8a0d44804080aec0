# One program for all cases, since MPI takes longer to start than they take to run.
add_executable(results_tests results_file_test.cpp)
target_compile_options(results_tests PRIVATE -O0)
target_link_libraries(results_tests PRIVATE ecumene_results ecumene_test_support ecumene_warnings hdf5::hdf5_hl
                                            hdf5::hdf5 GTest::gmock)
foreach(ranks 1 3)
  add_test(NAME ResultsFile.OnRanks${ranks} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks}
                                                    $<TARGET_FILE:results_tests>)
  set_tests_properties(ResultsFile.OnRanks${ranks} PROPERTIES TIMEOUT 120 ENVIRONMENT
    "OMPI_ALLOW_RUN_AS_ROOT=1;OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1;OMPI_MCA_rmaps_base_oversubscribe=1")
endforeach()
