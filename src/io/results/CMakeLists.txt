# Apart from the rest of io, so that the layers that only read tables see neither MPI nor HDF5.
add_library(ecumene_results STATIC attributes.cpp draft.cpp hdf5.cpp regrouping.cpp results_file.cpp skeleton.cpp)
target_include_directories(ecumene_results PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/layers/io>)
target_link_libraries(ecumene_results PUBLIC ecumene_core MPI::MPI_CXX PRIVATE hdf5::hdf5_hl hdf5::hdf5 ecumene_warnings)
ecumene_use_headers(ecumene_results optimised)
