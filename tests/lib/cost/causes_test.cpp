#include "lib/cost/causes.h"

#include <doctest/doctest.h>

#include <sstream>

using namespace adversary;

namespace {

// Takes accesses to one remote cell, such as "r0 w1 r0": a read, a write or a failed comparison,
// and its process. Returns for each the number of the step that caused its charge, or "-".
std::string causes_of(Cost measure, const std::string& accesses,
                      std::optional<ProcessId> payer = {}) {
  Causes causes(measure, payer);
  std::istringstream words(accesses);
  std::string found;
  for (std::string word; words >> word;) {
    Event event{.process = ProcessId{static_cast<std::uint32_t>(word[1] - '0')},
                .op = word[0] == 'r'   ? Op::read
                      : word[0] == 'w' ? Op::write
                                       : Op::cas};
    event.stored = word[0] == 'w';
    const auto cause = causes.observe(found.size(), event, false);
    found += cause ? std::to_string(*cause) : "-";
  }
  return found;
}

}  // namespace

TEST_CASE("the cause of a miss is the step that took the copy, and not the last write") {
  CHECK(causes_of(Cost::cc_wb, "r0 w1 w2 r0") == "---1");
  CHECK(causes_of(Cost::cc_wb, "r0 w1 r0 r0 w2 r0") == "--1--4");
}

TEST_CASE("a charge that would be made anyway has no cause") {
  CHECK(causes_of(Cost::cc_wb, "w1 r0") == "--");
  CHECK(causes_of(Cost::cc_wb, "r0 w1 w0") == "---");
  CHECK(causes_of(Cost::cc_wt, "w0 w1 w0") == "---");
  CHECK(causes_of(Cost::dsm, "r0 w1 r0") == "---");
}

TEST_CASE("what can be a cause depends on the measure") {
  CHECK(causes_of(Cost::cc_wb, "w0 r1 w0") == "--1");
  CHECK(causes_of(Cost::cc_wt, "r0 f1 r0") == "--1");
  CHECK(causes_of(Cost::cc_smart, "r0 f1 r0 w1 r0") == "----3");
  CHECK(causes_of(Cost::critical, "w0 r1 w0 w1 w0") == "----3");
}

TEST_CASE("with a payer, only its charges have causes") {
  CHECK(causes_of(Cost::cc_wb, "r0 r1 w2 r0 r1") == "---22");
  CHECK(causes_of(Cost::cc_wb, "r0 r1 w2 r0 r1", ProcessId{1}) == "----2");
}
