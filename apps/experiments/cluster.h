// The processes that `mpirun` or `srun` started together; or this one alone.
#pragma once

#include <string>
#include <vector>

namespace adversary::sweep {

// These join the others at their first call. They throw InputError if there are others, and this
// build has no MPI.
std::size_t rank();
std::size_t ranks();

// False if the MPI library does not allow threads beside the one that calls it.
bool may_use_threads();

// Every rank calls this, and gets what each gave, in the order of the ranks.
std::vector<std::string> exchange(const std::string& own);

// Every rank calls this after its last exchange.
void leave_cluster();

// For a rank that fails between the two: ends all ranks, so that none waits for it.
void abort_cluster(int status);

}  // namespace adversary::sweep
