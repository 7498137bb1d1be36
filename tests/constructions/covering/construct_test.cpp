#include "constructions/covering/construct.h"

#include <doctest/doctest.h>

#include <map>

#include "constructions/covering/bound.h"
#include "lib/machine/machine.h"
#include "lib/verify/certify.h"
#include "tests/support/generator.h"
#include "tests/support/programs.h"

using namespace adversary;
using namespace adversary::covering;
using testing::from_catalogue;

namespace {

struct Checked {
  Result result;
  Certified certified;
};

Checked checked(const ProgramPtr& program, Request options = {},
                std::optional<std::uint32_t> c = std::nullopt) {
  options.audit = program->n() <= 5000;
  Result result = construct(program, options, c);
  const Certified certified = certify(result.witness);
  return {std::move(result), certified};
}

ProgramPtr with_entry(const std::string& entry, std::uint32_t n) {
  return testing::from_text("algorithm t\nshared X: int = 0\nshared B[0..N-1]: int = 0\nentry { " +
                                entry + " }\nexit { }",
                            n);
}

}  // namespace

TEST_CASE("lamport-fast: two read their own ids from X while a third is writing it") {
  for (const auto& [tactics, n] : {std::pair(Tactics::greedy, 3U), std::pair(Tactics::greedy, 16U),
                                   std::pair(Tactics::paper, 1U << 20)}) {
    const Checked run = checked(from_catalogue("lamport-fast", n), {tactics});
    CHECK(run.certified.outcome == Outcome::exclusion_violated);
    CHECK(run.certified.contention == 3);

    Machine machine(run.result.witness.program, MemoryModel::safe);
    int covered_reads = 0;
    for (const Move& move : run.result.witness.moves) {
      const bool covered = !machine.choices(move.process).empty();
      const Event e = machine.apply(move);
      if (!covered) continue;
      ++covered_reads;
      CHECK(machine.program().cell_name(e.cell) == "X");
      CHECK(e.value == Value::integer(index(e.process)));
    }
    CHECK(covered_reads == 2);
  }
}

TEST_CASE("a lock that is safe gives a process that touches many cells alone") {
  for (const std::string lock : {"burns", "bakery"}) {
    for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
      const Checked run = checked(from_catalogue(lock, 40), {tactics});
      CHECK(run.certified.outcome == Outcome::ok);
      CHECK(run.certified.contention == 1);
      CHECK(run.result.distinct >= 40);
      CHECK(run.result.distinct >= covering_guarantee("40"));
    }
  }
}

TEST_CASE("the paper's three cases, at its own threshold") {
  const Checked run = checked(from_catalogue("lamport-fast", 4096), {Tactics::paper});
  const std::vector<Round>& rounds = run.result.rounds;
  REQUIRE(rounds.size() >= 4);
  CHECK(rounds[0].strategy == Strategy::erasing);
  CHECK(rounds[1].strategy == Strategy::covering);
  CHECK(rounds[1].survivors == 4096 / (12 * 12) - 1);
  CHECK(rounds[2].strategy == Strategy::readers);
  CHECK(rounds[2].invocations == rounds[2].survivors);
}

TEST_CASE("reading the cells of covering writers erases them, deployed or not") {
  // The first 20 stay active, and the next 20 are deployed to cover them.
  const auto program = with_entry("B[p] := 1; X := p; var b = B[(p + 20) % N]; b := X", 21 * 25);
  const Round round = checked(program, {Tactics::paper}, 5).result.rounds.at(2);
  CHECK(round.chain_erased == 20);
  CHECK(round.exchanged > 0);
  CHECK(round.survivors == 20);
}

TEST_CASE("both conflict graphs have edges") {
  const auto edges = [](const std::string& entry) {
    return checked(with_entry(entry, 64), {Tactics::paper}).result.rounds.at(1).edges;
  };
  CHECK(edges("B[p] := 1; var b = B[(p + 1) % N]") == 64);
  CHECK(edges("var b = B[(p + 1) % N]; B[p] := 1") == 64);
}

TEST_CASE("a fault of a solo computation is a finding, and a limit says so") {
  CHECK(checked(with_entry("await X == 1", 4)).certified.outcome == Outcome::no_progress);
  CHECK(checked(with_entry("B[p + 1] := 1", 4)).certified.outcome == Outcome::algorithm_error);
  CHECK(checked(with_entry("loop { X := X + 1 }", 4), {.budget = Budget().with_steps(500)})
            .certified.outcome == Outcome::limit);
  CHECK_THROWS_AS(construct(from_catalogue("test-and-set", 4)), InputError);
}

TEST_CASE("generated locks keep R1-R4 and their solo behaviour, and reach every case") {
  std::map<Outcome, int> outcomes;
  std::map<std::pair<Tactics, Strategy>, int> cases;
  std::size_t chain_erased = 0;
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    const bool sound = seed % 3 == 0;
    const std::string text = testing::Generator(seed, false).lock(sound);
    CAPTURE(text);
    for (const Tactics tactics : {Tactics::greedy, Tactics::paper}) {
      const std::uint32_t n = tactics == Tactics::paper ? 300 + seed : 3 + seed % 20;
      const Checked run = checked(testing::from_text(text, n), {tactics, 12}, 6);
      ++outcomes[run.certified.outcome];
      if (sound) CHECK(run.certified.outcome == Outcome::ok);
      for (const Round& round : run.result.rounds) {
        ++cases[{run.result.tactics, round.strategy}];
        chain_erased += round.chain_erased;
      }
    }
  }
  CHECK(outcomes[Outcome::exclusion_violated] > 0);
  CHECK(outcomes[Outcome::no_progress] > 0);
  CHECK(cases.size() == 6);
  CHECK(chain_erased > 0);
}
