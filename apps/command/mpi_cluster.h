// The MPI ranks that `mpirun` or `srun` started, or a single rank without them.
#pragma once

#include "lib/experiments/cluster.h"

namespace adversary::command {

// The first question starts MPI. It throws InputError if there are other ranks but MPI is not built
// in.
class MpiCluster : public sweep::Cluster {
 public:
  std::size_t rank() override;
  std::size_t ranks() override;
  bool may_use_threads() override;
  std::vector<std::string> exchange(const std::string& own) override;
  void leave() override;

  // A rank that fails before leave() calls this to end all ranks, so that none waits for it.
  static void abort(int status);
};

}  // namespace adversary::command
