// Parallel loops. The library may be built without oneTBB, and then they run on one thread.
#pragma once

#include <cstddef>
#include <functional>
#include <utility>

namespace adversary {

// A piece of work may have one object that all its threads share. The functions below make the
// caller's object the current one in each task, whichever thread runs it.
class TaskContext {
 public:
  static TaskContext* current() { return current_; }

  // Makes a context the calling thread's current one, until the scope ends.
  class Scope {
   public:
    explicit Scope(TaskContext* context) : outer_(std::exchange(current_, context)) {}
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() { current_ = outer_; }

   private:
    TaskContext* outer_;
  };

 private:
  static inline constinit thread_local TaskContext* current_ = nullptr;
};

// Runs the work with this many threads for the loops below; 0 means one for each core. It uses
// fewer if the program's limit for oneTBB is lower, and never changes that limit.
void with_threads(std::size_t threads, const std::function<void()>& work);
std::size_t thread_count();
// Raises that limit, so that there may be more threads than cores. Only `main` may call this.
void allow_more_threads_than_cores();

// Calls the function for each number below the count, in any order and on any threads.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& call);
// This variant suits short, equal tasks: an index tends to stay on one thread and in its cache.
void parallel_for_static(std::size_t count, const std::function<void(std::size_t)>& call);
// Calls the function thread_count() times. A thread that is done helps with the others' loops.
void on_each_thread(const std::function<void()>& call);

}  // namespace adversary
