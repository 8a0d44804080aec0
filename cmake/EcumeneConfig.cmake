# Read by find_package(Ecumene). Link to Ecumene::Ecumene.
if(TARGET Ecumene::Ecumene)
  return()
endif()

# MPI and HDF5 are found with the C compiler.
enable_language(C)
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/EcumeneTargets.cmake)
