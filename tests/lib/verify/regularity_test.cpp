#include "lib/verify/regularity.h"

#include <doctest/doctest.h>

#include "tests/support/programs.h"

using namespace adversary;

namespace {

// The name of the first condition that fails, or "valid".
std::string verdict(const std::string& entry, const std::vector<std::uint32_t>& steps,
                    const std::vector<std::uint32_t>& promoted = {}) {
  const auto program = testing::from_text(
      "algorithm test\nshared X: int = 0\nshared Own[q in 0..N-1]: int = 0 at q\n"
      "entry { " +
          entry + " }\nexit { }\n",
      3);
  std::vector<ProcessId> schedule;
  schedule.reserve(steps.size());
  for (const std::uint32_t p : steps) schedule.push_back(ProcessId{p});
  std::set<ProcessId> rolled;
  for (const std::uint32_t p : promoted) rolled.insert(ProcessId{p});
  const auto violation = check_regularity(program, schedule, rolled).violation;
  return violation ? violation->substr(0, 3) : "valid";
}

}  // namespace

TEST_CASE("RF1 refuses a read from an invisible process") {
  const std::string entry = "if p == 0 { X := 1 } else { var x = X }";
  CHECK(verdict(entry, {0, 1, 0, 1}) == "RF1");
  CHECK(verdict(entry, {0, 1, 0, 1}, {0}) == "valid");
  CHECK(verdict(entry, {0, 1, 0, 0, 0, 0, 1}) == "valid");
}

TEST_CASE("RF2 refuses an access to an active process's local cell") {
  CHECK(verdict("var x = Own[1]", {0, 1, 0}) == "RF2");
  CHECK(verdict("var x = Own[1]", {0, 1, 0}, {1}) == "RF2");
  CHECK(verdict("var x = Own[1]", {0, 1, 0}, {0, 1}) == "valid");
  CHECK(verdict("var x = Own[1]", {0, 0}) == "valid");
}

TEST_CASE("RF3 refuses a shared cell with an invisible last writer") {
  CHECK(verdict("X := p", {0, 1, 0, 1}) == "RF3");
  CHECK(verdict("X := p", {0, 1, 0, 1}, {0}) == "RF3");
  CHECK(verdict("X := p", {0, 1, 0, 1}, {1}) == "valid");
}

TEST_CASE("RF4 refuses an invisible process past its entry section, and a second passage") {
  CHECK(verdict("X := p", {0, 0, 0}) == "RF4");
  CHECK(verdict("X := p", {0, 0, 0}, {0}) == "valid");
  CHECK(verdict("X := p", {0, 0, 0, 0, 0, 0}) == "RF4");
}

TEST_CASE("RF5 refuses a write that is critical only through an invisible process") {
  CHECK(verdict("X := p; X := p", {0, 1, 0, 1, 0}, {0}) == "RF5");
  CHECK(verdict("X := p; X := p", {0, 1, 0, 1, 0}, {0, 1}) == "valid");
}
