#include <doctest/doctest.h>

#include "constructions/fences/bound.h"

using namespace adversary;
using namespace adversary::fences;

TEST_CASE("Theorem 3 holds from its threshold on, and not one process earlier") {
  const Adaptivity linear;
  CHECK(fences_threshold("1", linear).n == "4096");  // (1 * 1! * 4^3)^2
  CHECK(fences_guarantee("4095", linear) == 0);
  CHECK(fences_guarantee("4096", linear) == 1);
  CHECK(fences_threshold("2", linear).n == "72057594037927936");  // (2 * 2! * 4^6)^4
  CHECK(fences_guarantee("72057594037927935", linear) == 1);
  CHECK(fences_guarantee("2^56", linear) == 2);
  CHECK(fences_survivors("2^56", linear, 2) == "2");
  CHECK(fences_guarantee("2^16384", linear) == 7);
  CHECK(fences_threshold("10", linear).n == "(10 * 10! * 4^30)^(2^10)");
}

TEST_CASE("Corollary 2's constant is asymptotic: at N = 256 it says 1, and the theorem 0") {
  CHECK(fences_by_corollary("256", {}).value() == doctest::Approx(1));
  CHECK(fences_guarantee("256", {}) == 0);
  CHECK(fences_by_corollary("2^4096", parse_adaptivity("exponential")).value() ==
        doctest::Approx(2));
}

TEST_CASE("an adaptivity is linear, exponential or listed") {
  CHECK(parse_adaptivity("linear:3")(2) == 6U);
  CHECK(parse_adaptivity("exponential:2")(3) == 64U);
  CHECK(fences_guarantee("10^100", parse_adaptivity("1, 1, 1")) == 3);
  for (const char* text : {"", "0", "3,2", "linear:", "linear:1,2", "cubic"})
    CHECK_THROWS_AS(parse_adaptivity(text), std::invalid_argument);
  CHECK_THROWS_AS(fences_threshold("3", parse_adaptivity("1,2")), std::invalid_argument);
}
