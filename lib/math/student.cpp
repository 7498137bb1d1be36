#include "lib/math/student.h"

#include <boost/math/distributions/students_t.hpp>

namespace adversary {

double student_95(std::uint64_t degrees_of_freedom) {
  return quantile(boost::math::students_t(static_cast<double>(degrees_of_freedom)), 0.975);
}

}  // namespace adversary
