#include "lib/base/threads.h"

#ifdef ADVERSARY_HAS_TBB
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <optional>
#endif

namespace adversary {

#ifdef ADVERSARY_HAS_TBB
namespace {

// Isolation keeps a thread that waits here from stealing a long outer task, such as a sweep's row.
template <typename Partitioner>
void run_partitioned(std::size_t count, const std::function<void(std::size_t)>& call) {
  if (count == 1) return call(0);
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(std::size_t{0}, count, call, Partitioner()); });
}

}  // namespace

void with_threads(std::size_t threads, const std::function<void()>& work) {
  if (threads == 0) return work();
  // The limit holds in the whole process, so it is only ever raised.
  std::optional<tbb::global_control> more_than_cores;
  if (threads > thread_count())
    more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(static_cast<int>(threads)).execute(work);
}

std::size_t thread_count() { return tbb::this_task_arena::max_concurrency(); }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& call) {
  run_partitioned<tbb::simple_partitioner>(count, call);
}

void parallel_for_static(std::size_t count, const std::function<void(std::size_t)>& call) {
  run_partitioned<tbb::static_partitioner>(count, call);
}
#else
void with_threads(std::size_t /*threads*/, const std::function<void()>& work) { work(); }

std::size_t thread_count() { return 1; }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& call) {
  for (std::size_t i = 0; i < count; ++i) call(i);
}

void parallel_for_static(std::size_t count, const std::function<void(std::size_t)>& call) {
  parallel_for(count, call);
}
#endif

}  // namespace adversary
