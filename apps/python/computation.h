// Binds the toolkit's Computation.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <thread>

#include "adversary/toolkit.h"

namespace adversary::python {

// Lets other Python threads run while it lives.
class ReleasedGil {
 public:
  ReleasedGil() : state_(PyEval_SaveThread()) {}
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  // Once Python is exiting, it ends a daemon thread that asks for the GIL by unwinding its stack.
  // That would abort the program here, so the thread waits for the exit instead.
  ~ReleasedGil() {
    try {
      PyEval_RestoreThread(state_);
    } catch (...) {
      for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
    }
  }

 private:
  PyThreadState* state_;
};
using WithoutGil = pybind11::call_guard<ReleasedGil>;

pybind11::tuple sighting_tuple(const toolkit::Sighting& sighting);
void bind_computation(pybind11::module_& module);

}  // namespace adversary::python
