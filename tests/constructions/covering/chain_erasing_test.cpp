#include <doctest/doctest.h>

#include <map>

#include "constructions/covering/writers.h"

using namespace adversary;
using namespace adversary::covering;

namespace {

using Processes = std::vector<ProcessId>;

constexpr ProcessId r(std::uint32_t i) { return ProcessId{60 + i}; }
constexpr std::uint32_t s = 100;

Processes ranges(const std::vector<std::pair<std::uint32_t, std::uint32_t>>& ends,
                 Processes more = {}) {
  for (const auto& [first, last] : ends) {
    for (std::uint32_t p = first; p <= last; ++p) more.push_back(ProcessId{p});
  }
  return more;
}

}  // namespace

TEST_CASE("Figure 7.12, inset by inset") {
  Writers writers(400, 10);
  writers.induction_number = 5;
  const std::vector<Writers::Pair> pairs = {
      writers.select(Processes{r(1), r(2), r(3)}, ranges({{1, 29}, {56, 56}, {s + 1, s + 70}})),
      writers.select(Processes{r(4), r(5), r(6)}, ranges({{30, 38}, {57, 57}, {s + 71, s + 140}})),
      writers.select(Processes{ProcessId{59}, r(7)},
                     ranges({{39, 46}, {s + 141, s + 200}}, {r(1), r(4)})),
      writers.select(Processes{r(8), r(9), r(10), r(11)},
                     ranges({{47, 55}, {58, 59}, {s + 201, s + 279}}))};
  using Inset = std::vector<std::int64_t>;  // |CW|, req and the rank of each pair.
  const auto inset = [&] {
    Inset figures;
    for (const auto pair : pairs) {
      figures.insert(figures.end(), {static_cast<std::int64_t>(writers.covering_writers(pair)),
                                     writers.req(pair), writers.rank(pair)});
    }
    return figures;
  };
  CHECK(inset() == Inset{100, 80, 0, 80, 80, 0, 70, 70, 0, 90, 90, 0});  // (a)

  const Processes choices = {r(1), r(4), ProcessId{59}, r(8)};
  std::size_t chosen = 0;
  Processes order;
  std::map<ProcessId, Inset> after;
  writers.chain_erase(
      ranges({{1, 59}}),
      [&](const std::set<ProcessId>& active) {
        CHECK(active.contains(choices.at(chosen)));
        return choices.at(chosen++);
      },
      [&](ProcessId p) {
        order.push_back(p);
        after[p] = inset();
      });
  CHECK(after[ProcessId{55}] == Inset{71, 80, 9, 71, 80, 9, 62, 70, 8, 81, 90, 9});   // (b)
  CHECK(after[ProcessId{56}] == Inset{70, 80, 10, 71, 80, 9, 62, 70, 8, 81, 90, 9});  // (c)
  CHECK(after[r(1)] == Inset{70, 70, 0, 71, 80, 9, 61, 70, 9, 81, 90, 9});            // (d)
  CHECK(after[ProcessId{57}] == Inset{70, 70, 0, 70, 80, 10, 61, 70, 9, 81, 90, 9});  // (e)
  CHECK(after[ProcessId{59}] == Inset{70, 70, 0, 70, 70, 0, 60, 60, 0, 80, 90, 10});  // (f)
  CHECK(after[r(8)] == Inset{70, 70, 0, 70, 70, 0, 60, 60, 0, 80, 80, 0});            // (g)
  CHECK(after[ProcessId{58}] == Inset{70, 70, 0, 70, 70, 0, 60, 60, 0, 79, 80, 1});   // (h)
  CHECK(Processes(order.begin() + 55, order.end()) ==
        Processes{ProcessId{56}, r(1), ProcessId{57}, r(4), ProcessId{59}, r(8), ProcessId{58}});
}

TEST_CASE("Figure 7.7: a reserve writer takes the place of one that is erased") {
  Writers writers(4, 1);
  writers.select(ranges({{0, 0}}), ranges({{1, 2}}));
  writers.deploy_for(ProcessId{0}, 2);
  CHECK(writers.deployments(ProcessId{0})[0].writer == ProcessId{1});
  writers.erase(ProcessId{1});
  CHECK(writers.deployments(ProcessId{0})[0].writer == ProcessId{2});
  CHECK_THROWS_AS(writers.erase(ProcessId{2}), std::logic_error);
}
