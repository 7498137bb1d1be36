#include "lib/math/growth.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "lib/math/student.h"

namespace adversary {
namespace {

// Costs are whole numbers, so rounding alone can leave this residual.
constexpr double rounding_residual = 0.5;
// A law fits only if it leaves at most this share of the points' scatter, so that R^2 >= 0.99.
constexpr double most_unexplained = 0.1;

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

// The caller sets the result's `growth`.
Fit least_squares(const std::function<double(double)>& law,
                  const std::vector<Measurement>& points) {
  const auto count = static_cast<Eigen::Index>(points.size());
  Eigen::VectorXd x(count);
  Eigen::VectorXd y(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    x[i] = law(points[i].n);
    y[i] = points[i].value;
  }
  // Centring makes the two columns of the problem orthogonal, so the solution is a projection.
  const Eigen::VectorXd dx = x.array() - x.mean();
  const Eigen::VectorXd dy = y.array() - y.mean();
  const double slope = dx.squaredNorm() == 0 ? 0 : dx.dot(dy) / dx.squaredNorm();
  return {.slope = slope,
          .intercept = rounded(y.mean() - slope * x.mean()),
          .residual = rounded((dy - slope * dx).norm() / std::sqrt(count))};
}

Fit fit(Growth growth, const std::vector<Measurement>& points) {
  Fit found = least_squares([&](double n) { return evaluate(growth, n); }, points);
  found.growth = growth;
  return found;
}

// Without a positive slope a fit would be a law of decay, or the constant again.
bool rises(const Fit& fit) { return fit.slope > 1e-15; }

// Costs move in steps, as ceil(log n) does, so the errors at neighbouring n are not independent.
std::size_t independent_points(const std::set<double>& sizes) {
  std::size_t doublings = 0;
  while (std::ldexp(*sizes.begin(), static_cast<int>(doublings) + 1) <= *sizes.rbegin())
    ++doublings;
  return std::min(sizes.size(), doublings + 1);
}

// This is the F test at 95% for one parameter, the choice of the law; its quantile is Student's,
// squared. Many points would let it reject on a slight difference, so a factor of 2 is the least.
double greatest_plausible_residual(const Fit& best, std::size_t points) {
  const std::size_t freedom = points - (least_tested_points - 1);
  const double t = student_95(freedom);
  const double factor = std::max(2.0, std::sqrt(1 + t * t / static_cast<double>(freedom)));
  return std::max(factor * best.residual, rounding_residual);
}

// The best of the named laws is still wrong if the truth lies between them or beyond them.
bool unnamed_law_fits_better(const Fit& best, const std::vector<Measurement>& points) {
  // Each pair has the exponents of n and of log n.
  constexpr std::array<std::pair<double, double>, 6> unnamed = {
      {{0, 2}, {0.5, 0}, {1, 2}, {1.5, 0}, {2, 1}, {3, 0}}};
  return std::ranges::any_of(unnamed, [&](const std::pair<double, double>& exponents) {
    const Fit other = least_squares(
        [&](double n) {
          return std::pow(n, exponents.first) * std::pow(std::log2(n), exponents.second);
        },
        points);
    return rises(other) && other.residual < best.residual;
  });
}

}  // namespace

double Fit::at(double n) const { return slope * evaluate(growth, n) + intercept; }

GrowthVerdict fit_growth(std::vector<Measurement> points) {
  std::erase_if(points, [](const Measurement& point) { return point.n < least_fitted_n; });
  std::set<double> sizes;
  for (const Measurement& point : points) sizes.insert(point.n);
  if (sizes.size() < least_fitted_points) return {};

  const Fit level = fit(Growth::constant, points);
  std::vector<Fit> fits = {level};
  for (std::size_t i = 1; i < growth_names.size(); ++i) {
    if (const Fit found = fit(static_cast<Growth>(i), points); rises(found)) fits.push_back(found);
  }
  std::ranges::stable_sort(fits, {}, &Fit::residual);
  const std::size_t independent = independent_points(sizes);
  if (independent < least_tested_points) return {Doubt::narrow_range, fits, level};

  const Fit best = fits.front();
  const double plausible = greatest_plausible_residual(best, independent);
  std::erase_if(fits, [&](const Fit& other) { return other.residual > plausible; });
  if (fits.size() > 1) return {Doubt::several_fit, fits, level};
  const bool is_poor =
      best.residual > std::max(rounding_residual, most_unexplained * level.residual) ||
      unnamed_law_fits_better(best, points);
  return {is_poor ? Doubt::no_law_fits : Doubt::none, fits, level};
}

}  // namespace adversary
