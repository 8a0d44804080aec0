#pragma once

#include "job_script.hpp"

namespace ecumene::cli {

/// Runs `command`, an `sbatch --parsable`, without a shell, and returns the job's number. Its messages go to standard
/// error.
std::string queue_job(Words command);

}  // namespace ecumene::cli
