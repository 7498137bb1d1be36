// The x86 litmus shapes, and safe registers.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include <set>

#include "lib/language/code.h"
#include "lib/machine/machine.h"
#include "tests/support/programs.h"

using namespace adversary;

namespace {

// What each process read, in order, then the final X and Y: "0|1|11".
void collect(const Machine& machine, const std::vector<std::string>& reads,
             std::set<std::string>& outcomes) {
  bool done = true;
  for (std::uint32_t p = 0; p < reads.size(); ++p) {
    for (const Move::Kind kind : {Move::Kind::step, Move::Kind::commit}) {
      const Move move{ProcessId{p}, kind};
      if (machine.refusal(move) ||
          (kind == Move::Kind::step && machine.poised(move.process).op == Op::enter))
        continue;
      done = false;
      Machine next = machine;
      std::vector<std::string> seen = reads;
      if (const Event e = next.apply(move); e.op == Op::read) seen[p] += to_string(e.value);
      collect(next, seen, outcomes);
    }
  }
  if (!done) return;
  std::string outcome;
  for (const std::string& own : reads) outcome += own + "|";
  for (const std::uint64_t variable : {0U, 1U})
    outcome += to_string(machine.value(CellId{variable << cell_offset_bits}));
  outcomes.insert(outcome);
}

Machine started(MemoryModel model, const std::vector<std::string>& threads) {
  std::string entry;
  for (std::size_t p = 0; p < threads.size(); ++p)
    entry += fmt::format("if p == {} {{ {} }}\n", p, threads[p]);
  Machine machine(
      testing::from_text(
          "algorithm litmus\nshared X: 0..2 = 0\nshared Y: 0..2 = 0\nprivate r = 0\nentry {\n" +
              entry + "}\nexit { }",
          threads.size(), has_buffers(model)),
      model);
  for (std::uint32_t p = 0; p < threads.size(); ++p) machine.step(ProcessId{p});
  return machine;
}

bool allows(MemoryModel model, const std::vector<std::string>& threads,
            const std::string& outcome) {
  std::set<std::string> outcomes;
  collect(started(model, threads), std::vector<std::string>(threads.size()), outcomes);
  REQUIRE(outcomes.size() > 1);
  REQUIRE(outcomes.begin()->size() == outcome.size());
  return outcomes.contains(outcome);
}

}  // namespace

TEST_CASE("TSO allows SB, R and RWC, which atomic memory forbids") {
  for (const MemoryModel model : {MemoryModel::atomic, MemoryModel::tso}) {
    const bool tso = model == MemoryModel::tso;
    CHECK(allows(model, {"X := 1; r := Y", "Y := 1; r := X"}, "0|0|11") == tso);
    CHECK(allows(model, {"X := 1; Y := 1", "Y := 2; r := X"}, "|0|12") == tso);
    CHECK(allows(model, {"X := 1", "r := X; r := Y", "Y := 1; r := X"}, "|10|0|11") == tso);
  }
}

TEST_CASE("TSO forbids fenced SB, MP, LB, 2+2W, S, WRC and IRIW") {
  const MemoryModel tso = MemoryModel::tso;
  CHECK_FALSE(allows(tso, {"X := 1; fence; r := Y", "Y := 1; fence; r := X"}, "0|0|11"));
  CHECK_FALSE(allows(tso, {"X := 1; Y := 1", "r := Y; r := X"}, "|10|11"));
  CHECK_FALSE(allows(tso, {"r := X; Y := 1", "r := Y; X := 1"}, "1|1|11"));
  CHECK_FALSE(allows(tso, {"X := 1; Y := 2", "Y := 1; X := 2"}, "||11"));
  CHECK_FALSE(allows(tso, {"X := 2; Y := 1", "r := Y; X := 1"}, "|1|21"));
  CHECK_FALSE(allows(tso, {"X := 1", "r := X; Y := 1", "r := Y; r := X"}, "|1|10|11"));
  CHECK_FALSE(allows(tso, {"X := 1", "Y := 1", "r := X; r := Y", "r := Y; r := X"}, "||10|10|11"));
}

TEST_CASE("only the coalescing buffer lets a later write overtake an earlier one") {
  const std::vector<std::string> threads = {"X := 1; Y := 1; X := 2", "r := X; r := Y"};
  CHECK(allows(MemoryModel::tso_coalescing, threads, "|20|21"));
  CHECK_FALSE(allows(MemoryModel::tso, threads, "|20|21"));
}

TEST_CASE("a read sees its own buffer first") {
  Machine machine = started(MemoryModel::tso, {"X := 2; r := X"});
  machine.step(ProcessId{0});
  const Event read = machine.step(ProcessId{0});
  CHECK(read.buffered);
  CHECK(read.value == Value::integer(2));
}

TEST_CASE("a read of a safe register returns anything just while a write is open") {
  Machine machine = started(MemoryModel::safe, {"X := 1", "r := X; r := X", "X := 0"});
  const Move wild{ProcessId{1}, Move::Kind::step, 0, Value::integer(2)};
  CHECK(machine.refusal(wild));
  machine.apply({ProcessId{0}, Move::Kind::invoke});
  CHECK(machine.refusal({ProcessId{1}, Move::Kind::step, 0, Value::integer(3)}));
  REQUIRE_FALSE(machine.refusal(wild));
  CHECK(machine.apply(wild).value == Value::integer(2));

  SUBCASE("it closes with its response") {
    CHECK(machine.step(ProcessId{0}).op == Op::respond);
    CHECK(machine.refusal(wild));
    CHECK(machine.step(ProcessId{1}).value == Value::integer(1));
  }
  SUBCASE("it closes at another's write") {
    machine.step(ProcessId{2});
    CHECK(machine.refusal(wild));
    machine.step(ProcessId{0});
    CHECK(machine.step(ProcessId{1}).value == Value::integer(0));
  }
}
