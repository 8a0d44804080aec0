#pragma once

#include <mpi.h>

namespace ecumene {

/// A barrier that gives up after a few seconds. Whether all ranks came.
bool all_arrive(MPI_Comm comm);

}  // namespace ecumene
