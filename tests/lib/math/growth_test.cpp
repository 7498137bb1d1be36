#include "lib/math/growth.h"

#include <doctest/doctest.h>

#include <cmath>
#include <random>

using namespace adversary;

namespace {

using Curve = double (*)(double);

std::vector<Measurement> at_powers(int first, int last, Curve curve) {
  std::vector<Measurement> points;
  for (int log_n = first; log_n <= last; ++log_n) {
    const double n = std::exp2(log_n);
    points.push_back({n, std::round(curve(n))});
  }
  return points;
}

std::vector<Measurement> at_each(int first, int last, Curve curve) {
  std::vector<Measurement> points;
  for (int size = first; size <= last; ++size) {
    const double n = size;
    points.push_back({n, std::round(curve(n))});
  }
  return points;
}

std::string_view verdict_on(const std::vector<Measurement>& points) {
  const GrowthVerdict verdict = fit_growth(points);
  return verdict.law() != nullptr ? name(verdict.law()->growth) : name(verdict.doubt);
}

double tree_height(double n) { return std::ceil(std::log2(n)); }

}  // namespace

TEST_CASE("each law is recognised") {
  for (std::size_t i = 0; i < growth_names.size(); ++i) {
    const Fit law{static_cast<Growth>(i), 30, 7};
    std::vector<Measurement> points;
    for (int log_n = 2; log_n <= 20; ++log_n)
      points.push_back({std::exp2(log_n), std::round(law.at(std::exp2(log_n)))});
    CHECK(verdict_on(points) == growth_names[i]);
  }
}

TEST_CASE("a law is recognised in spite of lower terms, and with its constants") {
  CHECK(verdict_on(at_powers(2, 7, [](double n) { return n * n + 5 * n; })) == "n^2");
  CHECK(verdict_on(at_powers(2, 8, [](double n) { return 18 * n * std::log2(n) - 12 * n; })) ==
        "n log n");
  const GrowthVerdict verdict = fit_growth(at_powers(2, 5, [](double n) { return 2 * n + 3; }));
  REQUIRE(verdict.law() != nullptr);
  CHECK(verdict.law()->slope == doctest::Approx(2));
  CHECK(verdict.law()->intercept == 3);
}

TEST_CASE("few points, or points close together, name no law even if one fits exactly") {
  CHECK(verdict_on({{2, 1}, {4, 2}, {8, 3}, {8, 3}}) == "too-few-points");
  CHECK(verdict_on({{4, 48}, {5, 90}, {6, 108}}) == "narrow-range");
  CHECK(verdict_on({{4, 4}, {64, 64}, {1024, 1024}}) == "narrow-range");
  CHECK(verdict_on(at_each(4, 31, [](double) { return 5.0; })) == "narrow-range");
  // A tree's n log n is exactly linear between two powers of 2.
  CHECK(verdict_on(at_each(33, 64, [](double n) { return n * tree_height(n); })) == "narrow-range");
}

TEST_CASE("steps and rounding do not pass for another law") {
  CHECK(verdict_on(at_each(4, 64, [](double n) { return 4 * tree_height(n); })) == "several-fit");
  CHECK(verdict_on(at_powers(2, 6, [](double n) { return std::log2(n); })) == "several-fit");
  CHECK(verdict_on({{4, 4}, {8, 4}, {16, 4}, {32, 4}, {64, 5}}) == "several-fit");
}

TEST_CASE("a series that follows none of the laws gets none") {
  const std::vector<Curve> curves = {[](double n) { return n * n * n; },
                                     [](double n) { return n * n * std::log2(n); },
                                     [](double n) { return n * std::sqrt(n); },
                                     [](double n) { return 20 * std::sqrt(n); },
                                     [](double n) { return 5 * std::log2(n) * std::log2(n); },
                                     [](double n) { return 4096 / n; }};
  for (const Curve curve : curves) {
    for (int last = 5; last <= 14; ++last)
      CHECK(fit_growth(at_powers(2, last, curve)).law() == nullptr);
  }
  CHECK(verdict_on(at_powers(2, 12, curves.front())) == "no-law-fits");
}

TEST_CASE("with noise, a wrong law is named in under 5% of the series") {
  std::mt19937 random(1);
  int right = 0;
  int wrong = 0;
  constexpr int series = 600;
  for (int i = 0; i < series; ++i) {
    const Fit law{static_cast<Growth>(1 + i % 6), 30, 7};
    std::vector<Measurement> points;
    for (int log_n = 2; log_n <= 5 + i / 100; ++log_n) {
      const double error = 1 + (static_cast<double>(random() % 101) - 50) / 1000;
      points.push_back({std::exp2(log_n), std::round(error * law.at(std::exp2(log_n)))});
    }
    const GrowthVerdict verdict = fit_growth(points);
    if (verdict.law() != nullptr) ++(verdict.law()->growth == law.growth ? right : wrong);
  }
  CAPTURE(right);
  CHECK(wrong < series / 20);
  CHECK(right > series / 5);
}
