// Parallel loops. The library may be built without oneTBB, and then they run on one thread.
#pragma once

#include <cstddef>
#include <functional>

namespace adversary {

// Runs the work with this many threads for the loops below; 0 means one for each core.
void with_threads(std::size_t threads, const std::function<void()>& work);
std::size_t thread_count();

// Calls the function for each number below the count, in any order and on any threads.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& call);
// This variant suits short, equal tasks: an index tends to stay on one thread and in its cache.
void parallel_for_static(std::size_t count, const std::function<void(std::size_t)>& call);

}  // namespace adversary
