#include <doctest/doctest.h>

#include "lib/render/drawing.h"
#include "lib/render/exports.h"
#include "lib/render/terminal.h"
#include "lib/schedule/run.h"
#include "tests/support/programs.h"

using namespace adversary;

namespace {

// A digit is a step of that process; a and b are commits, and x and y invocations, of 0 and 1.
Trace traced(const std::string& entry, const std::string& turns,
             MemoryModel memory = MemoryModel::atomic) {
  Witness witness{
      testing::from_text(
          "algorithm t\nadmits 2\nshared X: int = 0\nshared A[0..99]: int = 0\nentry {\n" + entry +
              "\n}\nexit { }",
          2, has_buffers(memory)),
      memory};
  for (const char turn : turns) {
    const char first = turn >= 'x' ? 'x' : turn >= 'a' ? 'a' : '0';
    witness.moves.push_back({static_cast<ProcessId>(turn - first), first == 'x' ? Move::Kind::invoke
                                                                   : first == 'a'
                                                                       ? Move::Kind::commit
                                                                       : Move::Kind::step});
  }
  return trace_of(witness);
}

std::vector<std::string> rows(const Trace& trace, const Filter& filter = {}) {
  std::vector<std::string> texts;
  for (const TraceRow& row : rows_of(trace, select_steps(trace, filter), true))
    texts.push_back(describe(trace, row));
  return texts;
}

}  // namespace

TEST_CASE("a miss names the step that is to blame") {
  const Trace trace = traced("var x = X; x := X; X := 1; X := 2", "010111001");
  CHECK(trace.why(trace.steps[2]) == "first access");
  CHECK(trace.why(trace.steps[4]).empty());
  CHECK(trace.why(trace.steps[5]) == "it has only a shared copy");
  CHECK(trace.why(trace.steps[6]) == "p1's write (step 6) invalidated its copy");
  CHECK(trace.why(trace.steps[8]) == "no exclusive copy since p0's read (step 7)");
  CHECK(trace.steps[6].from == 5);
}

TEST_CASE("a write is joined to its commit, and an invocation to its end") {
  const std::string twice = "X := 1; X := 2; var x = X";
  const Trace x86 = traced(twice, "0000aa", MemoryModel::tso);
  CHECK(x86.steps[3].from == 2);
  CHECK(x86.steps[4].from == 1);
  const Trace paper = traced(twice, "0000a", MemoryModel::tso_coalescing);
  CHECK(paper.steps[1].until == 2);
  CHECK(paper.steps[4].from == 2);

  const Trace safe = traced("var x = X; X := 1", "010x10", MemoryModel::safe);
  CHECK(safe.steps[3].until == 5);
  CHECK(safe.why(safe.steps[4]) == "first access; during p0's invoke (step 4)");
}

TEST_CASE("spins and scans are folded, and filters choose steps") {
  using Rows = std::vector<std::string>;
  const Trace spin = traced("await X == 1", "01010100");
  CHECK(rows(spin) == Rows{"try", "try", "read X -> 0 [+3 more]", "read X -> 0 [+1 more]"});
  CHECK(rows(spin, {.processes = {ProcessId{1}}, .only_costly = true}) == Rows{"read X -> 0"});
  CHECK(rows(spin, {.steps = {{2, 2}}}) == Rows{"try"});

  const Trace scan = traced("for i in 0..49 { X := A[i] + A[i + 50] }", "0000");
  CHECK(rows(scan, {.cells = {"A[50]", "X"}}) == Rows{"read A[50] -> 0", "write X := 0"});
  CHECK_THROWS_AS(rows(scan, {.cells = {"B"}}), InputError);
  CHECK(rows(traced("for i in 0..49 { await A[i] == 0 }", std::string(51, '0'))).at(4) ==
        "... 46 more reads, 46 costly");
}

TEST_CASE("only colour that was asked for reaches the terminal") {
  const Trace trace = traced("X := 1 # \033[2J", "00");
  const auto text = [&](bool colour) {
    return steps_as_text(trace, rows_of(trace, select_steps(trace, {}), true), colour);
  };
  CHECK(text(false).find('\033') == std::string::npos);
  CHECK(text(true).find("\033[31m") != std::string::npos);
  CHECK(text(true).find("[2J") == std::string::npos);
}

TEST_CASE("text stays text in every format") {
  Drawing drawing{"<&>"};
  drawing.label({}, "<b>\\input{x}$");
  CHECK(to_svg(drawing).find("<b>") == std::string::npos);
  CHECK(to_tikz(drawing).find("\\input{x}") == std::string::npos);
  CHECK(csv_text("=1+1") == "\"'=1+1\"");
}
