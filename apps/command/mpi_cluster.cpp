#include "apps/command/mpi_cluster.h"

#include <cstdlib>

#include "lib/base/errors.h"
#include "lib/base/numbers.h"

#ifdef ADVERSARY_HAS_MPI
#include <mpi.h>
#endif

namespace adversary::command {
namespace {

struct MpiWorld {
  int rank = 0;
  int ranks = 1;
  bool allows_threads = true;
};

// Initializing MPI takes most of a second, so a single process skips it.
bool was_launched_with_others() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    const char* size = std::getenv(name);
    if (size != nullptr && decimal<int>(size) > 1) return true;
  }
  return false;
}

MpiWorld join_world() {
  MpiWorld world;
  if (!was_launched_with_others()) return world;
#ifdef ADVERSARY_HAS_MPI
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  world.allows_threads = provided >= MPI_THREAD_FUNNELED;
  MPI_Comm_rank(MPI_COMM_WORLD, &world.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &world.ranks);
  return world;
#else
  throw InputError("this build has no MPI; install libopenmpi-dev and build again");
#endif
}

const MpiWorld& world() {
  static const MpiWorld only = join_world();
  return only;
}

}  // namespace

std::size_t MpiCluster::rank() { return world().rank; }
std::size_t MpiCluster::ranks() { return world().ranks; }

bool MpiCluster::may_use_threads() { return world().allows_threads; }

std::vector<std::string> MpiCluster::exchange(const std::string& own) {
  std::vector<std::string> all(ranks(), own);
#ifdef ADVERSARY_HAS_MPI
  if (ranks() == 1) return all;
  const int size = static_cast<int>(own.size());
  std::vector<int> sizes(ranks());
  MPI_Allgather(&size, 1, MPI_INT, sizes.data(), 1, MPI_INT, MPI_COMM_WORLD);
  std::vector<int> starts = {0};
  for (const int each : sizes) starts.push_back(starts.back() + each);
  std::string joined(starts.back(), '\0');
  MPI_Allgatherv(own.data(), size, MPI_CHAR, joined.data(), sizes.data(), starts.data(), MPI_CHAR,
                 MPI_COMM_WORLD);
  for (std::size_t r = 0; r < all.size(); ++r) all[r] = joined.substr(starts[r], sizes[r]);
#endif
  return all;
}

void MpiCluster::leave() {
#ifdef ADVERSARY_HAS_MPI
  if (was_launched_with_others()) MPI_Finalize();
#endif
}

void MpiCluster::abort([[maybe_unused]] int status) {
#ifdef ADVERSARY_HAS_MPI
  int joined = 0;
  int left = 0;
  MPI_Initialized(&joined);
  MPI_Finalized(&left);
  if (joined != 0 && left == 0) MPI_Abort(MPI_COMM_WORLD, status);
#endif
}

}  // namespace adversary::command
