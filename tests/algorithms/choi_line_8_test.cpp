// The schedule that defeats Choi's line 8 takes 17 passages, which is beyond a search.
#include <doctest/doctest.h>

#include "algorithms/catalogue.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/compound.h"
#include "lib/machine/machine.h"
#include "lib/verify/certify.h"

using namespace adversary;

namespace {

class Script {
 public:
  explicit Script(const std::string& printed)
      : witness_{.program =
                     compile(find_source("choi"),
                             {4, {{"K", Value::integer(3)}, {"PRINTED", symbol_named(printed)}}}),
                 .made_by = "script"},
        machine_(witness_.program, MemoryModel::atomic) {}

  void step(ProcessId p) {
    machine_.step(p);
    witness_.moves.push_back({p});
  }

  // Whether it got there, running alone.
  bool run_to(ProcessId p, Op op) {
    for (int i = 0; i < 100 && machine_.poised(p).op != op; ++i) step(p);
    return machine_.poised(p).op == op;
  }

  // Up to its next attempt on the cell of the tokens 4, 10 and 16, or to the end of its passage.
  void run_to_attempt(ProcessId p) {
    for (Step next = machine_.poised(p); next.op != Op::rem; next = machine_.poised(p)) {
      if (next.op == Op::cas && witness_.program->cell_name(next.cell) == "A[1][1]") return;
      step(p);
    }
  }

  void finish(ProcessId p, int passages = 1) {
    for (int i = 0; i < passages; ++i) {
      REQUIRE(run_to(p, Op::rem));
      step(p);
    }
  }

  Witness& witness() { return witness_; }

 private:
  Witness witness_;
  Machine machine_;
};

constexpr ProcessId runner{0};
constexpr ProcessId exit_4{1};
constexpr ProcessId exit_10{2};
constexpr ProcessId exit_16{3};

// Leaves tokens 14 and 15 inside, so there is room for one more.
void defeat_both_attempts(Script& script) {
  script.finish(runner);
  script.run_to_attempt(exit_4);
  script.finish(runner, 5);
  script.run_to_attempt(exit_10);
  script.finish(runner, 5);
  script.run_to_attempt(exit_16);
  script.finish(exit_4);
  script.step(exit_16);
  script.run_to_attempt(exit_16);
  script.finish(exit_10);
  script.finish(exit_16);
  REQUIRE(script.run_to(exit_4, Op::exit));
  REQUIRE(script.run_to(exit_10, Op::exit));
}

}  // namespace

TEST_CASE("token 16 starves under Choi's line 8 as printed, and enters under the repair") {
  Script repaired("nothing");
  defeat_both_attempts(repaired);
  CHECK(repaired.run_to(runner, Op::enter));

  Script printed("line_8");
  defeat_both_attempts(printed);
  REQUIRE_FALSE(printed.run_to(runner, Op::enter));
  Witness& witness = printed.witness();
  witness.outcome = Outcome::no_progress;
  witness.cycle_start = witness.moves.size() - 2;
  witness.crashed = {exit_4, exit_10};
  CHECK(certify(witness).outcome == Outcome::no_progress);
}
