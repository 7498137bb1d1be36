// Work on several threads. Without oneTBB, which only the library may lack, there is one.
#pragma once

#include <cstddef>
#include <functional>

namespace adversary {

// Runs the work with so many threads for the functions below; 0 is one for each core.
void with_threads(std::size_t threads, const std::function<void()>& work);
std::size_t thread_count();

// Calls the function for each number below the count, in any order and on any threads.
void on_all_threads(std::size_t count, const std::function<void(std::size_t)>& call);
// The same for even shares of short work. A number tends to keep its thread, and so its cache.
void on_same_threads(std::size_t count, const std::function<void(std::size_t)>& call);

}  // namespace adversary
