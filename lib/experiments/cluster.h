// Communication among the MPI ranks that `mpirun` or `srun` started, or a single rank without them.
#pragma once

#include <string>
#include <vector>

namespace adversary::sweep {

// The first call starts MPI. It throws InputError if there are other ranks but MPI is not built in.
std::size_t rank();
std::size_t ranks();

// Returns false if the MPI library does not support multithreaded programs.
bool may_use_threads();

// An all-gather: every rank calls this, and gets the strings of all ranks in rank order.
std::vector<std::string> exchange(const std::string& own);

// Every rank calls this after its last exchange.
void leave_cluster();

// A rank that fails before leave_cluster calls this to end all ranks, so that none waits for it.
void abort_cluster(int status);

}  // namespace adversary::sweep
