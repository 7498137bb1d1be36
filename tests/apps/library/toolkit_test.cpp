#include <adversary/toolkit.h>
#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>

#include "lib/base/mix.h"
#include "lib/machine/event.h"
#include "tests/support/generator.h"

using adversary::Lock;
using namespace adversary::toolkit;

namespace {

std::vector<std::string> texts(const Computation& c) {
  std::vector<std::string> all;
  for (const Action& step : c.steps())
    all.push_back(std::to_string(step.process) + " " + step.text);
  return all;
}

// Returns a word for the cases that must be reached.
std::string random_move(Computation& c, adversary::Rng& rng) {
  const auto p = static_cast<Process>(rng.below(c.n()));
  const std::size_t length = c.length();
  try {
    switch (rng.below(24)) {
      case 0: c.take_back(length - rng.below(std::min<std::size_t>(length, 6) + 1)); return "back";
      case 1: c.erase({p}); return c.length() < length ? "erase" : "";
      case 2: c.erase_passages({p}); return "";
      case 3: c.run_through(p, "rem"); return "";
      case 4: c.roll_forward({p, (p + 1) % c.n()}); return "";
      case 5: c.note({"a round"}); return "";
      case 6:
      case 7:
      case 8: c.commit(p); return "commit";
      case 9:
      case 10:
      case 11:
      case 12: c.invoke(p); return "invoke";
      default: break;
    }
    if (const auto choices = c.choices(p); !choices.empty()) {
      c.step(p, choices[rng.below(choices.size())]);
      return "choose";
    }
    const Action poised = c.poised(p);
    Prices total = c.total();
    for (const auto& [measure, price] : c.price(p)) total[measure] += price;
    const Action taken = c.step(p);
    CHECK((taken.text == poised.text && taken.sees == poised.sees && c.total() == total));
    return "";
  } catch (const Refused& refusal) {
    CHECK(c.length() == length);
    return refusal.sighting ? "seen" : "";
  }
}

}  // namespace

TEST_CASE("erasing refuses one who was seen, and says by which read") {
  Computation c(Lock::open("peterson"));
  c.run_through(0, "enter");
  const Computation copy = c;
  CHECK(c.run_through(1, "enter") == Ending::spins);
  CHECK(c.outcome() == "ok");
  try {
    c.erase({0});
    FAIL("p0 was erased");
  } catch (const Refused& refusal) {
    CHECK(refusal.sighting->reader == 1);
    CHECK(c.steps(refusal.sighting->step)[0].text == "read Flag[0] -> true");
  }
  c.erase({1});
  CHECK(texts(c) == texts(copy));
  CHECK(c.sightings().empty());
}

TEST_CASE("writes that overlap keep each other from being erased, with no read") {
  Computation c(Lock::from_text("algorithm t\nshared X: 0..3 = 0\nentry { X := p }\nexit { }"),
                {"safe-overlap"});
  for (const Process p : {0, 1}) {
    c.step(p);
    c.invoke(p);
  }
  c.step(0);
  c.step(1, "3");
  CHECK(c.memory().at("X") == "3");
  CHECK_THROWS_AS(c.erase({0}), Refused);
}

TEST_CASE("rolling forward erases an unseen process in its way, and finds a deadlock") {
  Computation c(Lock::open("burns", {.n = 3}));
  for (const Process p : {0, 1, 2}) c.run_through(p, "write");
  CHECK(c.roll_forward({2}) == Ending::reached);
  CHECK(c.active().empty());
  c.note({"p2 finishes"});
  const std::string witness = c.witness().witness;
  CHECK(witness.find(R"("erased_processes":[0,1],"rolled_forward_processes":[2])") !=
        std::string::npos);
  CHECK(texts(Computation::from_witness(witness)) == texts(c));

  Computation stuck(
      Lock::from_text("algorithm t\nshared F[0..1]: bool = false\nentry { F[p] := true; await not "
                      "F[1 - p] }\nexit { F[p] := false }"));
  for (const Process p : {0, 1}) stuck.run_through(p, "write");
  CHECK(stuck.roll_forward({0, 1}) == Ending::finding);
  CHECK(stuck.witness().confirmed.outcome == "no-progress");
  CHECK_THROWS_AS(stuck.step(0), Refused);
  stuck.take_back(2);
  CHECK(stuck.outcome() == "ok");
}

TEST_CASE("limits, invariants and bad arguments") {
  Computation c(Lock::open("bakery", {.n = 9}), {.limits = {.max_steps = 5}});
  CHECK_THROWS_AS(c.run_through(0, "rem"), adversary::LimitReached);
  CHECK(c.witness().confirmed.outcome == "limit");
  CHECK_THROWS_AS(c.step(9), Refused);
  CHECK_THROWS_AS(c.note({.figures = {{"op", 1}}}), adversary::Error);
  CHECK_THROWS_AS(c.witness("cc-wb", 3), adversary::Error);
  CHECK_THROWS_AS(c.redo({{.process = 1, .op = "enter"}}), adversary::Error);
  CHECK_THROWS_AS(independent_set({{0, 1}, {{0, 1}, {1}}}), adversary::Error);

  Computation watched(Lock::from_text(
      "algorithm t\nshared X: 0..2 = 0\ninvariant X < 2\nentry { X := p + 1 }\nexit { }"));
  for (int again = 0; again < 2; ++again, watched.take_back(1)) {
    CHECK(watched.run_through(1, "enter") == Ending::finding);
    CHECK(watched.witness().confirmed.outcome == "invariant-violated");
  }
}

TEST_CASE("those without a conflict can all step, and see nothing of each other") {
  for (const char* lock : {"lamport-fast", "yang-anderson", "bakery", "test-and-set", "mcs"}) {
    Computation c(Lock::open(lock, {.n = 12}));
    Processes alive(c.n());
    std::iota(alive.begin(), alive.end(), 0);
    while (alive.size() > 1 && c.outcome() == "ok") {
      const Processes kept = independent_set(c.conflicts(alive));
      std::erase_if(alive, [&](Process p) { return std::ranges::count(kept, p) > 0; });
      c.erase(std::exchange(alive, kept));
      for (const Process p : alive) c.step(p);
    }
    CHECK(c.sightings().empty());
    CHECK(c.witness().confirmed.outcome == "ok");
  }
}

TEST_CASE("whatever moves are made on generated locks, the verifier agrees") {
  std::map<std::string, int> seen;
  for (std::uint32_t seed = 0; seed < 70; ++seed) {
    const Lock lock =
        Lock::from_text(adversary::testing::Generator(seed).lock(seed % 3 != 0), {.n = 3});
    const Rules rules{std::string(adversary::memory_names[seed % adversary::memory_names.size()])};
    Computation c(lock, rules);
    adversary::Rng rng(seed);
    for (int i = 0; i < 80 && c.outcome() == "ok"; ++i) ++seen[random_move(c, rng)];
    const adversary::Execution execution = c.witness();
    CHECK(execution.confirmed.outcome == c.outcome());
    CHECK(execution.confirmed.total == c.total());
    ++seen[c.outcome()];
    Computation again(lock, rules);
    again.redo(c.steps());
    CHECK((again.memory() == c.memory() && again.active() == c.active()));
    CHECK(texts(Computation::from_witness(execution.witness)) == texts(c));
  }
  for (const char* kind : {"back", "erase", "seen", "commit", "invoke", "choose", "ok",
                           "exclusion-violated", "no-progress"}) {
    CAPTURE(kind);
    CHECK(seen[kind] > 0);
  }
}
