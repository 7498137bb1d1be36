#include "constructions/sweep/sweep.h"

#include <doctest/doctest.h>

#include "algorithms/catalogue.h"
#include "constructions/sweep/code_book.h"
#include "constructions/sweep/render.h"
#include "constructions/sweep/sizes.h"

using namespace adversary;
using namespace adversary::sweep;

namespace {

CodeProperties examine(std::initializer_list<std::string_view> words) {
  CodeBook book;
  for (const std::string_view word : words) book.add(word);
  return book.examine();
}

// At n = 4, 5, ... it has these outcomes, and costs 3n, or a wild amount if it stopped.
Result sweep_with(const std::vector<Outcome>& outcomes) {
  const Experiment experiment{
      .columns = {"cost"}, .fitted = {"cost"}, .measure = [&](const ProgramPtr& program) {
        const Outcome outcome = outcomes[program->n() - 4];
        const std::uint64_t cost = outcome == Outcome::ok ? 3 * program->n() : 1000;
        return Point{outcome, "", {{"cost", cost}}};
      }};
  Plan plan{.locks = {find_in_catalogue("lamport-fast").value()}};
  for (std::size_t i = 0; i < outcomes.size(); ++i) plan.sizes.push_back(4 + i);
  return run(experiment, plan);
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

TEST_CASE("a code with a repeat or a prefix is told from a good one") {
  CHECK(examine({"11", "0", "10"}).prefix_free);
  const CodeProperties prefix = examine({"0110", "1", "00", "01"});
  CHECK(prefix.distinct);
  CHECK_FALSE(prefix.prefix_free);
  CHECK_FALSE(prefix.kraft.at_most_one);
  CHECK_FALSE(examine({"010", "1", "010"}).distinct);
}

TEST_CASE("a finding outweighs a limit, and neither is fitted") {
  using enum Outcome;
  CHECK(sweep_with({ok, limit, ok}).outcome == limit);
  const Result result = sweep_with({ok, limit, no_progress, ok, limit, exclusion_violated, ok});
  CHECK(result.outcome == no_progress);
  const Fit& fit = result.trends.at(0).fits.at(0);
  CHECK(fit.growth == Growth::linear);
  CHECK(fit.residual == 0);
}

TEST_CASE("text stays text in CSV") {
  const Result result{.rows = {{"-a1", 2, {Outcome::algorithm_error, "=\"x\",\ny"}}}};
  CHECK(to_csv({.columns = {"cost"}}, result) ==
        "algorithm,n,outcome,cost,message\r\n"
        "\"'-a1\",2,algorithm-error,,\"'=\"\"x\"\",\ny\"\r\n");
}
