// Student's t-distribution.
#pragma once

#include <cstdint>

namespace adversary {

// The t for a two-sided 95% confidence interval, with at least one degree of freedom.
double student_95(std::uint64_t degrees_of_freedom);

}  // namespace adversary
