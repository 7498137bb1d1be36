// Ghosts, invariants, assumptions and open initial values, in the search and in the verifier.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "lib/base/errors.h"
#include "lib/schedule/run.h"
#include "lib/search/search.h"
#include "lib/verify/certify.h"
#include "lib/verify/verifier.h"
#include "lib/witness/breach.h"
#include "tests/support/generator.h"
#include "tests/support/programs.h"

using namespace adversary;
using testing::from_text;

namespace {

std::string spin_lock(const std::string& declarations, const std::string& inside = "",
                      const std::string& leaving = "") {
  return fmt::format(
      "algorithm t\nshared L: bool = false\n{}\nentry {{\n1: await not tas(L)\n{}\n}}\nexit "
      "{{\n{}\n2: swap(L, false)\n}}\n",
      declarations, inside, leaving);
}

std::string finding_in(const std::string& text, MemoryModel memory = MemoryModel::atomic) {
  const search::Verdict verdict =
      search::check(from_text(text, 2, has_buffers(memory)), {.memory = memory}, {});
  return verdict.witness ? certify(*verdict.witness).finding : std::string(name(verdict.outcome));
}

bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

// Without the gate of certify().
std::string refusal_of(const Witness& witness) {
  try {
    Verifier verifier("w");
    write_witness(witness, [&](std::string_view line) { verifier.feed(line); });
    verifier.finish();
  } catch (const InvalidWitness& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace

TEST_CASE("ghost code runs with the step before it, in every model") {
  const std::string counting =
      "ghost In: 0..2 = 0\ninvariant (In == 1) == (exists q in process: q@{entry, critical} and "
      "not q@1)";
  for (const MemoryModel memory :
       {MemoryModel::atomic, MemoryModel::tso, MemoryModel::pso, MemoryModel::regular})
    CHECK(finding_in(
              spin_lock(counting, "fetch_add(In, 1)", "var old = In; if old > 0 { In := old - 1 }"),
              memory) == "ok");
  CHECK(has(finding_in(spin_lock(counting, "In := 1")), "the invariant is false"));
  CHECK(
      has(finding_in(spin_lock("ghost G: 0..2 = 0", "G := G + 1")), "the value 3 is outside 0..2"));
  CHECK(has(finding_in(spin_lock("ghost G: 0..1 = 0", "assert G == 0; G := 1")),
            "the assertion fails"));
}

TEST_CASE("ghosts and invariants change no step and no cost") {
  const auto costs = [](const std::string& text) {
    const Certified certified =
        certify(run(from_text(text, 3, true),
                    {.schedule = Schedule::random, .memory = MemoryModel::tso, .passages = 3}));
    return std::tuple(certified.total, certified.events, certified.cells_declared);
  };
  CHECK(costs(spin_lock("", "var x = L; await L")) ==
        costs(spin_lock("ghost G[process]: bool = false\ninvariant p.x != 7",
                        "var x = L; await L; G[p] := x")));
}

TEST_CASE("an invariant sees places and variables") {
  const std::string body = "3: note(p + 5)\nmid: for i in 0..1 { 4: await L }\nlast: await L";
  const auto with = [&](const std::string& invariant) {
    return finding_in(spin_lock(
        "private seen[0..1] = 0\nprocedure note(v) { seen[1] := v; await L }\ninvariant " +
            invariant,
        body));
  };
  CHECK(with("p@3 => p.v == p + 5 and p.seen[1] == p + 5 and p.i == nil") == "ok");
  CHECK(with("p@mid == (p.i != nil) and p@{3..4} == p@{3, mid, last}") == "ok");
  CHECK(with("forall q, r in process: q@{3..2} and r@{critical, 3..2} => q == r") == "ok");
  CHECK(has(with("Late: p@4 => p.i == 0 or p == 0"), "the invariant Late is false for p = 1"));
  CHECK(has(with("not p@last"), "is false"));
  CHECK(has(with("p@entry"), "in the initial state"));
  CHECK(has(finding_in(spin_lock("private x = 1 / p\ninvariant p@remainder")), "division by zero"));
  CHECK(has(with("p.i < 2"), "has no value: expected an integer, found nil"));
  CHECK(has(with("(p + 1)@remainder"), "2 is no process"));
}

TEST_CASE("the verifier refuses a witness that hides a breach, or claims one") {
  Witness witness = run(from_text(spin_lock("invariant not p@2"), 2), {});
  CHECK(has(refusal_of(witness), "goes on after an invariant"));
  witness = cut_at_breach(witness).value();
  CHECK(refusal_of(witness) == "accepted");
  witness.outcome = Outcome::ok;
  CHECK(has(refusal_of(witness), "the outcome does not say so"));
  witness.outcome = Outcome::invariant_violated;
  witness.moves.pop_back();
  CHECK(has(refusal_of(witness), "every invariant holds"));

  witness = run(from_text(spin_lock("ghost G: int = 0", "G := G + 1; assume G < 2"), 2), {});
  CHECK(has(refusal_of(witness), "breaks an assumption"));
  CHECK(certify(witness).outcome == Outcome::limit);
}

TEST_CASE("an assumption cuts a search off without a deadlock, and hides no fault before it") {
  const std::string counter = "shared C: 0..3 = 0";
  const search::Verdict verdict = search::check(
      from_text(spin_lock(counter, "var c = C; assume c < 3; C := c + 1"), 2), {}, {});
  CHECK(verdict.outcome == Outcome::ok);
  CHECK(verdict.assumed == std::set<std::string>{"test.alg:6:12"});
  CHECK(has(finding_in(spin_lock(counter, "var c = C; assume c < 4; C := c + 1")), "outside 0..3"));
  CHECK(finding_in(spin_lock("ghost G: int = 0", "G := G + 1; assume G < 5")) == "ok");
}

TEST_CASE("the search tries each initial value, and the witness says which") {
  const std::string text = spin_lock("shared S[0..1]: 0..3 = {0, 2}", "assert S[0] + S[1] < 4");
  CHECK(has(finding_in(text), "S[0] starts as 2, and that S[1] starts as 2"));
  CHECK(certify(run(from_text(text, 2), {})).outcome == Outcome::ok);
  CHECK(
      search::worst(from_text(spin_lock("shared S: 0..3 = {0, 2}", "for i in 1..S { await L }"), 1),
                    {.passages = 1}, Cost::steps)
          .maximum == 5);
  Witness forged = run(from_text(text, 2), {});
  forged.program = forged.program->starting_with({{"S[0]", Value::integer(1)}});
  CHECK(has(refusal_of(forged), "S[0] cannot start as 1"));
}

// The search walks a tree of past looks, and the monitor tests only what is stale.
TEST_CASE("on generated locks, search and monitor agree on invariants") {
  std::set<Outcome> seen;
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    const std::string text =
        testing::Generator(seed).lock(true) + "invariant p@critical => A[0] + Own[p] + p.x < 3\n";
    CAPTURE(text);
    const ProgramPtr program = from_text(text, 2);
    const search::Verdict verdict = search::check(program, {.passages = 2}, {.progress = false});
    if (verdict.witness) CHECK(refusal_of(*verdict.witness) == "accepted");
    const Outcome ran =
        certify(run(program, {.schedule = Schedule::random, .seed = seed, .passages = 2})).outcome;
    CHECK((verdict.witness || ran == Outcome::ok));
    seen.insert(ran);
  }
  CHECK(seen == std::set{Outcome::ok, Outcome::invariant_violated});
}
