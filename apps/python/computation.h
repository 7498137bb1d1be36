// Binds the toolkit's Computation.
#pragma once

#include <pybind11/pybind11.h>

#include "adversary/toolkit.h"

namespace adversary::python {

using WithoutGil = pybind11::call_guard<pybind11::gil_scoped_release>;

pybind11::tuple sighting_tuple(const toolkit::Sighting& sighting);
void bind_computation(pybind11::module_& module);

}  // namespace adversary::python
