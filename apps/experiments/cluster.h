// The processes that `mpirun` or `srun` started together; or this one alone.
#pragma once

#include <string>
#include <vector>

namespace adversary::sweep {

// These join the others at their first call. They throw InputError if there are others, and this
// build has no MPI.
std::size_t rank();
std::size_t ranks();

// Every rank calls this, and gets what each gave, in the order of the ranks.
std::vector<std::string> exchange(const std::string& own);

// Every rank calls this after its last exchange. One that ends without it takes the others down,
// so that they do not wait for it.
void leave_cluster();

}  // namespace adversary::sweep
