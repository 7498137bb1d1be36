#include "lib/cost/meter.h"

#include <doctest/doctest.h>

#include "lib/machine/machine.h"
#include "tests/support/programs.h"

using namespace adversary;

namespace {

// A digit for each step after the two `try`s: what it cost.
std::string charges(Cost cost, const std::string& zero, const std::string& one,
                    const std::string& order, MemoryModel model = MemoryModel::atomic) {
  const auto program = testing::from_text(
      "algorithm t\nshared X: int = 0\nshared Own: int = 0 at 0\nprivate r = 0\nentry { if p == 0 "
      "{ " +
          zero + " } else { " + one + " } }\nexit { }",
      2, has_buffers(model));
  Machine machine(program, model);
  Meter meter(*program);
  meter.charge(machine.step(ProcessId{0}));
  meter.charge(machine.step(ProcessId{1}));
  std::string digits;
  for (const char who : order) {  // c: process 0 commits; i: it invokes.
    const Move::Kind kind = who == 'c'   ? Move::Kind::commit
                            : who == 'i' ? Move::Kind::invoke
                                         : Move::Kind::step;
    digits +=
        std::to_string(meter.charge(machine.apply({ProcessId{who == '1' ? 1U : 0U}, kind}))[cost]);
  }
  return digits;
}

}  // namespace

TEST_CASE("the cache models differ on a spinning reader and a comparison that fails") {
  const auto under = [](Cost cost) {
    return charges(cost, "await X == 9", "cas(X, 5, 6); cas(X, 5, 6); X := 1; X := 2", "00110110");
  };
  CHECK(under(Cost::steps) == "11111111");
  CHECK(under(Cost::cc_wb) == "10101101");
  CHECK(under(Cost::cc_wt) == "10111111");
  CHECK(under(Cost::cc_smart) == "10110111");
  CHECK(under(Cost::cc_update) == "10100110");
  CHECK(under(Cost::critical) == "10100100");
  CHECK(under(Cost::state_change) == "00110110");
  CHECK(under(Cost::distinct) == "10100000");
}

TEST_CASE("a local cell is free under dsm and critical, and under no cache model") {
  CHECK(charges(Cost::dsm, "Own := 1", "r := Own", "01") == "01");
  CHECK(charges(Cost::critical, "Own := 1", "r := Own", "01") == "01");
  CHECK(charges(Cost::cc_wb, "Own := 1", "r := Own", "01") == "11");
}

TEST_CASE("a failed comparison is critical again after another's write") {
  CHECK(charges(Cost::critical, "await cas(X, 5, 6) == 5", "X := 1", "00100") == "10110");
}

TEST_CASE("a write is charged where it reaches memory") {
  CHECK(charges(Cost::steps, "X := 1; r := X; fence", "", "00c0", MemoryModel::tso) == "0010");
  CHECK(charges(Cost::fences, "X := 1; r := X; fence", "", "00c0", MemoryModel::tso) == "0001");
  CHECK(charges(Cost::steps, "X := 1", "", "i0", MemoryModel::safe) == "10");
}

TEST_CASE("step time counts an await once, as it ends, and no failed spin") {
  CHECK(charges(Cost::step_time, "await X == 1 or Own == 1", "X := 1", "000010") == "000011");
  CHECK(charges(Cost::step_time, "for i in 0..2 { await X == 0 and Own == 0 }", "", "000000") ==
        "010101");
  CHECK(charges(Cost::step_time, "loop { r := X; if r == 1 { break } }", "X := 1", "0010") ==
        "0011");
  CHECK(charges(Cost::step_time, "while X == 0 { r := Own }", "", "0000") == "1111");
}

TEST_CASE("exit steps are those after the critical section") {
  const auto program = testing::from_catalogue("lamport-fast", 2);
  Machine machine(program, MemoryModel::atomic);
  Meter meter(*program);
  std::string digits;
  for (int i = 0; i < 13; ++i)
    digits += std::to_string(meter.charge(machine.step(ProcessId{0}))[Cost::exit_steps]);
  CHECK(digits == "0000000011000");
}
