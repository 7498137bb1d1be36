// Student's t-distribution.
#pragma once

#include <cstdint>

namespace adversary {

// Returns t for a two-sided 95% confidence interval. It needs at least one degree of freedom.
double student_95(std::uint64_t degrees_of_freedom);

}  // namespace adversary
