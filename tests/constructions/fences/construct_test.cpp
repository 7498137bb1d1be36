#include "constructions/fences/construct.h"

#include <doctest/doctest.h>

#include <map>

#include "lib/verify/certify.h"
#include "tests/support/generator.h"
#include "tests/support/programs.h"

using namespace adversary;
using namespace adversary::fences;

namespace {

struct Checked {
  Result result;
  Certified certified;

  std::uint64_t fences() const { return certified.cost[Cost::fences]; }
};

Checked checked(const ProgramPtr& program, Request options = {}) {
  options.audit = program->n() <= 256;
  Result result = construct(program, options);
  const Certified certified = certify(result.witness);
  if (certified.outcome == Outcome::ok) {
    CHECK(certified.cost[Cost::fences] == result.passages[result.victim].fences);
    CHECK(certified.cost[Cost::critical] == result.passages[result.victim].critical);
    CHECK(certified.contention == result.victim + 1);
  }
  return {std::move(result), certified};
}

ProgramPtr lock(const std::string& name, std::uint32_t n) {
  return testing::from_catalogue(name, n, true);
}

ProgramPtr with_entry(const std::string& entry, std::uint32_t n) {
  return testing::from_text(
      "algorithm t\nshared X: int = 0\nshared Y: int = 0\nshared Lock: bool = false\nentry { " +
          entry + " }\nexit { Lock := false }",
      n, true);
}

}  // namespace

TEST_CASE("lamport-fast needs a fourth fence as soon as there is one other process") {
  for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
    const Checked run = checked(lock("lamport-fast", 64), {tactics});
    CHECK(run.fences() == 4);
    CHECK(run.certified.solo.value()[Cost::fences] == 3);
    CHECK(run.certified.contention == 2);
    CHECK(run.result.witness.memory == MemoryModel::tso);
  }
}

TEST_CASE("low contention: a tree halves the active processes, and one finishes") {
  const Checked run = checked(lock("yang-anderson", 1024), {Tactics::paper});
  CHECK(run.fences() == 20);
  const std::vector<std::size_t> active = {1024, 511, 255, 127};
  for (std::size_t i = 0; i < active.size(); ++i) {
    CHECK(run.result.rounds.at(i).front().active == active[i]);
    CHECK(run.result.rounds.at(i).at(1).high_contention_steps == 0);
  }
}

TEST_CASE("high contention: a splitter loses one process a round, the highest") {
  const Checked run = checked(lock("splitter-chain", 12));
  for (std::size_t i = 0; i < 11; ++i) {
    const Round& round = run.result.rounds.at(i);
    REQUIRE(round.size() == 3);
    CHECK(round[1].high_contention_steps == 1);
    CHECK(round[2].finished == static_cast<ProcessId>(11 - i));
    CHECK(round[2].survivors == 11 - i);
  }
  CHECK(run.certified.contention == 12);
  CHECK(run.fences() > 12);
}

TEST_CASE("after i rounds the survivor shows i fences at contention i + 1") {
  const Checked run = checked(lock("splitter-chain", 64), {.rounds = 5});
  CHECK(run.result.ending == EndReason::round_limit);
  CHECK(run.certified.contention == 6);
  CHECK(run.fences() >= 5);
}

TEST_CASE("a write that replaces a buffered one keeps the witness on the paper's buffer") {
  const Checked run = checked(with_entry("X := 1; Y := 1; X := 2; fence; while tas(Lock) { }", 4));
  CHECK(run.result.witness.memory == MemoryModel::tso_coalescing);
}

TEST_CASE("when the top of a pile is erased, the next write counts") {
  const Checked run = checked(
      with_entry(
          "X := p; if p < 14 { Y := p } else { Lock := false }; fence; await X == Y or p > 13\n"
          "while tas(Lock) { }",
          16),
      {.tactics = Tactics::paper, .rounds = 1});
  CHECK(run.certified.outcome == Outcome::ok);
  CHECK(run.result.rounds.at(0).at(1).high_contention_steps == 2);
  CHECK(run.result.passages.at(0).process == ProcessId{13});
}

TEST_CASE("comparisons drain the buffer, and are counted apart") {
  const Checked run = checked(lock("test-and-set", 16));
  CHECK(run.fences() == 1);
  CHECK(run.result.passages[run.result.victim].comparisons == 16);
}

TEST_CASE("too few fences let two in, in a small witness") {
  for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
    const Checked run = checked(lock("peterson-unfenced", 2), {tactics});
    CHECK(run.certified.outcome == Outcome::exclusion_violated);
    CHECK(run.certified.events == 10);
  }
  // The two get there after different numbers of reads.
  const auto uneven = with_entry("if p == 0 { await X == 0 }; await Y == 0", 2);
  CHECK(checked(uneven).certified.outcome == Outcome::exclusion_violated);
}

TEST_CASE("a process that spins on a full buffer gives a fair cycle") {
  CHECK(checked(with_entry("X := 1; await Y == 1", 3)).certified.outcome == Outcome::no_progress);
}

TEST_CASE("limits and classes") {
  CHECK(checked(lock("bakery", 64), {.budget = Budget().with_steps(300)}).certified.outcome ==
        Outcome::limit);
  CHECK_THROWS_AS(construct(lock("ticket", 4)), InputError);
  CHECK_THROWS_AS(construct(testing::from_catalogue("bakery", 4)), InputError);
}

TEST_CASE("generated locks keep every condition, and reach every case") {
  std::map<Outcome, int> outcomes;
  std::map<std::string, int> reached;
  for (std::uint32_t seed = 0; seed < 800; ++seed) {
    const std::string text = testing::Generator(seed, seed % 4 < 2).lock(seed % 2 == 0);
    CAPTURE(text);
    for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
      const Checked run = checked(testing::from_text(text, 4 + seed % 13, true), {tactics, 8});
      ++outcomes[run.certified.outcome];
      if (seed % 4 == 2) CHECK(run.certified.outcome == Outcome::ok);
      for (const Round& round : run.result.rounds) {
        for (const Phase& phase : round) {
          const std::string kind(name(phase.kind));
          if (phase.high_contention_steps > 0) ++reached[kind + " high"];
          if (phase.steps > phase.high_contention_steps) ++reached[kind + " low"];
          if (phase.erased > 0) ++reached[kind + " erases"];
        }
      }
    }
  }
  CHECK(outcomes[Outcome::exclusion_violated] > 0);
  CHECK(outcomes[Outcome::no_progress] > 0);
  CHECK(outcomes[Outcome::limit] == 0);
  CHECK(reached.size() == 10);
}
