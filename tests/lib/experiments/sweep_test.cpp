#include "lib/experiments/sweep.h"

#include <doctest/doctest.h>

#include <filesystem>

#include "algorithms/catalogue.h"
#include "lib/base/budget.h"
#include "lib/experiments/render.h"
#include "lib/experiments/sizes.h"

using namespace adversary;
using namespace adversary::sweep;

namespace {

Cluster alone;

Experiment counting(std::uint64_t runs,
                    std::function<void(const ProgramPtr&, std::uint64_t, Tally&)> measure) {
  return {.columns = {"cost"},
          .fitted = {"cost"},
          .runs = [=](std::uint32_t) { return runs; },
          .measure = std::move(measure),
          .conclude =
              [](std::uint32_t, const Tally& tally) {
                return Point{.data = {{"cost", tally.spreads.at("cost").sum}}};
              }};
}

// At n = 4, 5, ... it has these outcomes, and costs 3n, or a wild amount if it stopped.
Result sweep_with(const std::vector<Outcome>& outcomes) {
  const Experiment experiment =
      counting(1, [&](const ProgramPtr& program, std::uint64_t, Tally& tally) {
        tally.outcome = outcomes[program->n() - 4];
        tally.spreads["cost"].add(tally.outcome == Outcome::ok ? 3 * program->n() : 1000);
      });
  SweepPlan plan{.locks = {find_in_catalogue("lamport-fast").value()}};
  for (std::size_t i = 0; i < outcomes.size(); ++i) plan.sizes.push_back(4 + i);
  return run(experiment, plan, alone);
}

}  // namespace

TEST_CASE("sizes are lists, ranges and powers") {
  using Sizes = std::vector<std::uint32_t>;
  CHECK(parse_sizes("16,4,2..4,2^10") == Sizes{2, 3, 4, 16, 1024});
  CHECK(parse_sizes("2^2..2^5") == Sizes{4, 8, 16, 32});
  CHECK(parse_sizes("6..2^3") == Sizes{6, 7, 8});
  for (const char* text : {"", "0", ",", "8..2", "2..", "2..3..4", "x", "-1", "2^27",
                           "2^4000000000", "1^4000000000", "1..2^26", "99999999999999999999"}) {
    CHECK_THROWS_AS(parse_sizes(text), InputError);
  }
}

TEST_CASE("a halted sweep goes on where it stopped, and counts each run once") {
  constexpr std::uint64_t runs = 5000;
  std::atomic<std::uint64_t> made = 0;
  const Budget budget(Budget::Limits{});
  const Experiment experiment =
      counting(runs, [&](const ProgramPtr&, std::uint64_t i, Tally& tally) {
        if (++made == 3000) budget.interrupt();
        tally.spreads["cost"].add(i);
      });
  SweepPlan plan{.locks = {find_source("burns")},
                 .sizes = {2},
                 .threads = 2,
                 .resume_file = "sweep-test.resume",
                 .budget = budget};
  CHECK(run(experiment, plan, alone).can_resume);
  plan.budget = {};

  plan.signature = "another";
  CHECK_THROWS_AS(run(experiment, plan, alone), InputError);
  plan.signature.clear();
  CHECK(std::get<std::uint64_t>(run(experiment, plan, alone).rows.at(0).point["cost"]) ==
        runs * (runs - 1) / 2);
  CHECK(made < runs + 2500);
  CHECK(std::filesystem::remove(
      plan.resume_file));  // It stays until the caller has saved the result.
}

TEST_CASE("the first run that fails is the one reported, on any number of threads") {
  const Experiment experiment =
      counting(5000, [](const ProgramPtr&, std::uint64_t i, Tally& tally) {
        if (i % 700 == 699) tally.stop({{Outcome::no_progress}, "stuck"}, std::to_string(i));
      });
  for (const std::size_t threads : {1, 4})
    CHECK(
        run(experiment, {.locks = {find_source("burns")}, .sizes = {2}, .threads = threads}, alone)
            .rows.at(0)
            .point.message == "with 699: stuck");
}

TEST_CASE("the margin is Student's") {
  Spread spread;
  for (const std::uint64_t value : {1, 2, 3, 4, 5}) spread.add(value);
  CHECK(spread.margin() == doctest::Approx(1.9632).epsilon(0.001));
}

TEST_CASE("a finding outweighs a limit, and neither is fitted") {
  using enum Outcome;
  CHECK(sweep_with({ok, limit, ok}).outcome == limit);
  const Result result = sweep_with({ok, limit, no_progress, ok, limit, exclusion_violated, ok});
  CHECK(result.outcome == no_progress);
  const Fit& fit = result.trends.at(0).verdict.candidates.at(0);
  CHECK(fit.growth == Growth::linear);
  CHECK(fit.residual == 0);
}

TEST_CASE("text stays text in CSV") {
  const Result result{.rows = {{"-a1", 2, {Outcome::algorithm_error, "=\"x\",\ny"}}}};
  CHECK(to_csv({.columns = {"cost"}}, result) ==
        "algorithm,n,outcome,cost,message\r\n"
        "\"'-a1\",2,algorithm-error,,\"'=\"\"x\"\",\ny\"\r\n");
}
