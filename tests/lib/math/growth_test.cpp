#include "lib/math/growth.h"

#include <doctest/doctest.h>

#include <cmath>

using namespace adversary;

namespace {

void expect_law(Growth growth, double (*law)(double)) {
  CAPTURE(name(growth));
  std::vector<Measurement> points;
  for (int log_n = 1; log_n <= 20; ++log_n) {
    const double n = std::exp2(log_n);
    points.push_back({n, std::round(30 * law(n) + 7)});
  }
  const std::vector<Fit> fits = fit_growth(points);
  REQUIRE(fits.size() == 1);
  CHECK(fits[0].growth == growth);
  CHECK(fits[0].residual < 0.5);
}

}  // namespace

TEST_CASE("each law is recognised") {
  expect_law(Growth::constant, [](double) { return 1.0; });
  expect_law(Growth::log_log, [](double n) { return std::log2(std::log2(n)); });
  expect_law(Growth::log_over_log_log,
             [](double n) { return std::log2(n) / std::log2(std::log2(n)); });
  expect_law(Growth::log, [](double n) { return std::log2(n); });
  expect_law(Growth::linear, [](double n) { return n; });
  expect_law(Growth::n_log, [](double n) { return n * std::log2(n); });
  expect_law(Growth::quadratic, [](double n) { return n * n; });
}

TEST_CASE("points that cannot tell laws apart are not made to") {
  const std::vector<Fit> fits = fit_growth({{4, 10}, {5, 12}, {6, 14}});
  REQUIRE(fits.size() > 1);
  CHECK(fits[0].growth == Growth::linear);
  CHECK(fits[0].slope == doctest::Approx(2));
  CHECK(fits[0].intercept == 2);
  CHECK(fit_growth({{2, 1}, {4, 2}, {8, 3}, {8, 3}}).empty());
}

TEST_CASE("a falling series does not grow") {
  CHECK(fit_growth({{4, 30}, {8, 20}, {16, 10}}).at(0).growth == Growth::constant);
}
