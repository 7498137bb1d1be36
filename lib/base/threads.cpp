#include "lib/base/threads.h"

#ifdef ADVERSARY_HAS_TBB
#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#endif

namespace adversary {

#ifdef ADVERSARY_HAS_TBB
namespace {

template <typename Task>
auto in_current_context(const Task& task) {
  return [&task, context = TaskContext::current()](auto... arguments) {
    const TaskContext::Scope scope(context);
    task(arguments...);
  };
}

// Isolation keeps a thread that waits here from stealing a long outer task, such as a sweep's row.
template <typename Partitioner>
void run_partitioned(std::size_t count, const std::function<void(std::size_t)>& call) {
  if (count == 1) return call(0);
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(std::size_t{0}, count, in_current_context(call), Partitioner()); });
}

}  // namespace

void with_threads(std::size_t threads, const std::function<void()>& work) {
  if (threads == 0) return work();
  const std::size_t allowed =
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  tbb::task_arena(static_cast<int>(std::min(threads, allowed))).execute(in_current_context(work));
}

void allow_more_threads_than_cores() {
  constexpr std::size_t least_limit = 256;  // This is also the least of oneTBB's own hard limits.
  static const tbb::global_control raised(tbb::global_control::max_allowed_parallelism,
                                          std::max(least_limit, thread_count()));
}

std::size_t thread_count() { return tbb::this_task_arena::max_concurrency(); }

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& call) {
  run_partitioned<tbb::simple_partitioner>(count, call);
}

void parallel_for_static(std::size_t count, const std::function<void(std::size_t)>& call) {
  run_partitioned<tbb::static_partitioner>(count, call);
}

void on_each_thread(const std::function<void()>& call) {
  const auto task = [&](std::size_t /*thread*/) { call(); };
  tbb::parallel_for(std::size_t{0}, thread_count(), in_current_context(task),
                    tbb::simple_partitioner());
}
#else
void with_threads(std::size_t /*threads*/, const std::function<void()>& work) { work(); }

std::size_t thread_count() { return 1; }

void allow_more_threads_than_cores() {}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& call) {
  for (std::size_t i = 0; i < count; ++i) call(i);
}

void parallel_for_static(std::size_t count, const std::function<void(std::size_t)>& call) {
  parallel_for(count, call);
}

void on_each_thread(const std::function<void()>& call) { call(); }
#endif

}  // namespace adversary
