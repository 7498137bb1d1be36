#include "lib/math/growth.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <set>

namespace adversary {
namespace {

double evaluate(Growth growth, double n) {
  const double log_n = std::log2(n);
  switch (growth) {
    case Growth::constant: return 1;
    case Growth::log_log: return std::log2(log_n);
    case Growth::log_over_log_log: return log_n / std::log2(log_n);
    case Growth::log: return log_n;
    case Growth::linear: return n;
    case Growth::n_log: return n * log_n;
    case Growth::quadratic: return n * n;
  }
  return 1;
}

// Rounds to a millionth, so that an exact fit has residual 0 and floating-point noise is not shown.
double rounded(double x) { return std::round(x * 1e6) / 1e6 + 0.0; }

Fit fit(Growth growth, const std::vector<Measurement>& points) {
  const auto count = static_cast<Eigen::Index>(points.size());
  Eigen::VectorXd x(count);
  Eigen::VectorXd y(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    x[i] = evaluate(growth, points[i].n);
    y[i] = points[i].value;
  }
  // Centring makes the two columns of the problem orthogonal, so the solution is a projection.
  const Eigen::VectorXd dx = x.array() - x.mean();
  const Eigen::VectorXd dy = y.array() - y.mean();
  const double slope = growth == Growth::constant ? 0 : dx.dot(dy) / dx.squaredNorm();
  return {growth, slope, y.mean() - slope * x.mean(), (dy - slope * dx).norm() / std::sqrt(count)};
}

// A fit is rejected only if its residual is clearly worse than the best: by a factor of 2, and by a
// likelihood ratio of 20, which is that factor to the power of the degrees of freedom. Costs are
// integers, so a residual within rounding noise, 1/sqrt(12), never rejects a fit.
bool is_plausible(const Fit& other, const Fit& best, std::size_t points) {
  const double factor = std::max(2.0, std::pow(20.0, 1.0 / static_cast<double>(points - 2)));
  return other.residual <= std::max(factor * best.residual, 1 / std::sqrt(12.0));
}

}  // namespace

double Fit::at(double n) const { return slope * evaluate(growth, n) + intercept; }

std::vector<Fit> fit_growth(std::vector<Measurement> points) {
  std::erase_if(points, [](const Measurement& point) { return point.n < least_fitted_n; });
  std::set<double> sizes;
  for (const Measurement& point : points) sizes.insert(point.n);
  if (sizes.size() < least_fitted_points) return {};

  std::vector<Fit> fits;
  for (std::size_t i = 0; i < growth_names.size(); ++i) {
    const Fit found = fit(static_cast<Growth>(i), points);
    // Without a positive slope it would be a law of decay, or the constant again.
    if (found.growth == Growth::constant || found.slope > 1e-15) {
      fits.push_back(
          {found.growth, found.slope, rounded(found.intercept), rounded(found.residual)});
    }
  }
  std::ranges::stable_sort(fits, {}, &Fit::residual);
  const Fit best = fits.front();
  if (best.growth == Growth::constant) return {best};
  std::erase_if(fits, [&](const Fit& other) { return !is_plausible(other, best, sizes.size()); });
  return fits;
}

}  // namespace adversary
