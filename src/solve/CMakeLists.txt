ecumene_layer(solve USES algebra PUBLIC MPI::MPI_CXX PRIVATE PkgConfig::PETSC Kinsol Klu spdlog::spdlog SOURCES
  continuation.cpp diagnosis.cpp direct_solver.cpp krylov_solver.cpp newton.cpp ranks.cpp region_preconditioner.cpp
  groups.cpp sparse_lu.cpp stop.cpp substitution.cpp)
ecumene_hot_loops(region_preconditioner.cpp sparse_lu.cpp substitution.cpp)
