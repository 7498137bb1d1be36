// The lock-free objects, with the operations that their locks do not use.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "lib/search/search.h"
#include "tests/support/programs.h"

using namespace adversary;

namespace {

Outcome outcome_of(const std::string& object, const std::string& entry, std::uint32_t n) {
  const std::string text = fmt::format(
      "algorithm t\npassages 1\nimport {} as O\nshared Taken[0..N]: 0..2 = 0\nentry {{ {} }}\nexit "
      "{{ }}",
      object, entry);
  return search::check(testing::from_text(text, n), {}, {.exclusion = false}).outcome;
}

}  // namespace

TEST_CASE("the lock-free queue is first in, first out, down to empty") {
  CHECK(outcome_of("cas-queue",
                   "assert O.dequeue() == 0; assert O.dequeue() == 1; assert O.dequeue() == nil; "
                   "O.enqueue(1); assert O.dequeue() == 1",
                   1) == Outcome::ok);
  // Each takes its share of the first items, and then never finds the queue empty after adding.
  CHECK(
      outcome_of("cas-queue",
                 "O.dequeue(); if p == 0 { O.dequeue() }; O.enqueue(p); assert O.dequeue() != nil",
                 2) == Outcome::ok);
  CHECK(outcome_of("cas-queue", "O.dequeue(); assert O.dequeue() != nil", 2) ==
        Outcome::algorithm_error);
}

TEST_CASE("the lock-free stack hands out each pushed item once") {
  const std::string entry =
      "O.push(p); var x = O.pop(); assert x < N and fetch_add(Taken[x], 1) == 0";
  CHECK(outcome_of("cas-stack", entry, 3) == Outcome::ok);
  CHECK(outcome_of("cas-stack", entry + " and x == p", 2) == Outcome::algorithm_error);
}
