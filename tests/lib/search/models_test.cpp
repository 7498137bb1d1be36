// Litmus tests of the memory models, through the search.
#include <doctest/doctest.h>
#include <fmt/core.h>

#include "lib/schedule/run.h"
#include "lib/search/search.h"
#include "lib/verify/certify.h"
#include "tests/support/generator.h"
#include "tests/support/programs.h"

using namespace adversary;

namespace {

// The models in which the two threads can bring about the condition, once both are done.
std::string models_with(const std::string& zero, const std::string& one,
                        const std::string& condition) {
  const std::string text = fmt::format(
      "algorithm t\nadmits 2\npassages 1\nshared X: 0..3 = 0\nshared Y: 0..3 = 0\nprivate a = "
      "0\nprivate b = 0\nconst P = 0\nconst Q = 1\n"
      "entry {{ if p == 0 {{ {} }} else {{ {} }}; fence }}\nexit {{ }}\ninvariant not (P@critical "
      "and Q@critical and {})",
      zero, one, condition);
  std::string names;
  for (std::size_t i = 0; i < memory_names.size(); ++i) {
    const auto memory = static_cast<MemoryModel>(i);
    const search::Verdict verdict = search::check(testing::from_text(text, 2, has_buffers(memory)),
                                                  {.memory = memory}, {.progress = false});
    if (!verdict.witness) continue;
    CHECK(certify(*verdict.witness).outcome == Outcome::invariant_violated);
    names += fmt::format("{}{}", names.empty() ? "" : " ", name(memory));
  }
  return names;
}

}  // namespace

TEST_CASE("each model allows its own anomalies, and no others") {
  CHECK(models_with("X := 1; a := Y", "Y := 1; a := X", "P.a == 0 and Q.a == 0") ==
        "tso tso-coalescing pso pso-relaxed");
  CHECK(models_with("X := 1; Y := 1", "a := Y; b := X", "Q.a == 1 and Q.b == 0") ==
        "pso pso-relaxed");
  CHECK(models_with("X := 1; fence; Y := 1", "a := Y; b := X", "Q.a == 1 and Q.b == 0").empty());
  CHECK(models_with("X := 1; swap(Y, 1)", "a := Y; b := X", "Q.a == 1 and Q.b == 0") ==
        "pso-relaxed");
  CHECK(
      models_with("X := 1; fence; swap(Y, 1)", "a := Y; b := X", "Q.a == 1 and Q.b == 0").empty());
  CHECK(models_with("X := 1; Y := 1; Y := 2; a := swap(Y, 3)", "", "(P.a != 2 or Y != 3)").empty());
  CHECK(models_with("X := 1; X := 2", "", "X == 1").empty());
  // New, then old; a value that nobody wrote, seen and left behind.
  CHECK(models_with("X := 1", "a := X; b := X", "Q.a == 1 and Q.b == 0") ==
        "safe regular safe-overlap");
  CHECK(models_with("X := 1", "a := X", "Q.a == 3") == "safe safe-overlap");
  CHECK(models_with("X := 1", "X := 2", "X == 3") == "safe-overlap");
  CHECK(models_with("X := 1; Y := 1", "await Y == 1; X := 2", "X != 2") == "pso pso-relaxed");
  // A write that has responded is seen again, from a write that is still open.
  CHECK(models_with("X := 1", "X := 2; a := X; b := X", "Q.a == 1 and Q.b == 2 and X == 2") ==
        "regular safe-overlap");
}

TEST_CASE("under PSO a buffer is not starved by another of the same process") {
  const auto program = testing::from_text(
      "algorithm t\nshared A: bool = false\nshared B: bool = false\nshared Done: bool = "
      "false\nshared Here: bool = false\nadmits 2\npassages 1\n"
      "entry { if p == 1 { Here := true; await B; Done := true } else if Here { B := true; while "
      "not Done { A := true } } else { B := true } }\nexit { }",
      2, true);
  // Process 1 waits in vain only if process 0 never begins.
  const search::Verdict verdict =
      search::check(program, {.memory = MemoryModel::pso, .max_buffer = 4},
                    {.progress = false, .starvation = true});
  CHECK(verdict.witness.value().victim == ProcessId{1});
  CHECK(certify(run(program, {.memory = MemoryModel::pso})).outcome == Outcome::ok);
}

TEST_CASE("on generated locks, a run finds nothing that the search misses, in any model") {
  std::set<std::pair<MemoryModel, Outcome>> seen;
  for (std::uint32_t seed = 0; seed < 30 * memory_names.size(); ++seed) {
    const auto memory = static_cast<MemoryModel>(seed % memory_names.size());
    const std::uint32_t turn = seed / memory_names.size();
    const std::string text = testing::Generator(seed, turn % 3 == 0).lock(turn % 2 == 0);
    CAPTURE(text);
    const auto program = testing::from_text(text, 2, has_buffers(memory));
    const search::Verdict verdict =
        search::check(program, {.memory = memory, .passages = 1, .max_states = 5000}, {});
    if (verdict.witness) CHECK(certify(*verdict.witness).outcome == verdict.outcome);
    const Outcome ran = certify(run(program, {.schedule = Schedule::random,
                                              .memory = memory,
                                              .seed = seed,
                                              .budget = Budget().with_steps(20'000)}))
                            .outcome;
    CHECK((verdict.outcome != Outcome::ok || ran == Outcome::ok));
    seen.emplace(memory, ran);
  }
  for (const MemoryModel memory : {MemoryModel::pso, MemoryModel::pso_relaxed, MemoryModel::regular,
                                   MemoryModel::safe_overlap}) {
    CHECK(seen.contains({memory, Outcome::ok}));
    CHECK(seen.contains({memory, Outcome::no_progress}));
  }
}
