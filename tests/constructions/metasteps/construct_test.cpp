#include <set>

#include "constructions/metasteps/decode.h"
#include "constructions/metasteps/encode.h"
#include "constructions/metasteps/linearize.h"
#include "lib/machine/machine.h"
#include "lib/verify/certify.h"
#include "tests/constructions/metasteps/cases.h"
#include "tests/constructions/metasteps/figure_one.h"

namespace adversary::metasteps {
namespace {

using namespace testing;

// What the machine makes of a schedule.
struct Replay {
  using View = std::vector<std::tuple<Op, CellId, Value>>;

  std::vector<View> views;  // By process.
  Order entered;
  std::uint64_t cost = 0;

  Replay(const ProgramPtr& program, const std::vector<Move>& moves) : views(program->n()) {
    Machine machine(program, MemoryModel::atomic);
    for (const Move& move : moves) {
      const Event event = machine.apply(move);
      views[index(move.process)].emplace_back(event.op, event.cell, event.value);
      if (event.op == Op::enter) entered.push_back(index(move.process));
      if (has_cell(event.op) && event.changed_state) ++cost;
    }
  }
};

// Whether the moves are SEQ(m1) SEQ(m2) ... for a total order that extends the partial one.
bool is_linearization(const Construction& construction, const std::vector<Move>& moves) {
  std::vector<std::size_t> rows(construction.chains.size());
  std::vector<bool> done(construction.metasteps.size());
  for (std::size_t i = 0; i < moves.size();) {
    const std::uint32_t first = index(moves[i].process);
    const MetastepId id = construction.chains[first].at(rows[first]);
    const Metastep& metastep = construction.metasteps[id];
    bool ready = !done[id];
    for_each_predecessor(metastep, [&](MetastepId below) { ready = ready && done[below]; });
    if (!ready) return false;

    std::set<ProcessId> hidden, readers;
    for (const JoinedStep& joined : metastep.joined_steps) {
      (joined.op == Op::write ? hidden : readers).insert(joined.process);
    }
    for (std::set<ProcessId> group : {hidden, std::set{metastep.owner}, readers}) {
      for (; !group.empty(); ++i) {
        if (i == moves.size() || group.erase(moves[i].process) == 0) return false;
        ++rows[index(moves[i].process)];
      }
    }
    done[id] = true;
  }
  return std::find(done.begin(), done.end(), false) == done.end();
}

TEST_CASE("the incremental construction is Figure 1's, and the cases reach all of its branches") {
  std::size_t hidden = 0, shared = 0, several_prereads = 0, reads_not_maximal = 0;
  for_each_construction([&](const Construction& construction) {
    const auto& all = construction.metasteps;
    CHECK(all == FigureOne(*construction.program, construction.order).metasteps());
    for (const Metastep& metastep : all) {
      for (const JoinedStep& joined : metastep.joined_steps)
        ++(joined.op == Op::write ? hidden : shared);
      if (metastep.prereads.size() > 1) ++several_prereads;
      if (metastep.prereads.size() != 1) continue;
      const MetastepId preread = metastep.prereads.front();
      for (MetastepId id = 0; id < preread; ++id) {
        if (all[id].op == Op::read && all[id].cell == metastep.cell && !all[id].is_preread &&
            all[id].owner == all[preread].owner) {
          ++reads_not_maximal;
        }
      }
    }
  });
  CHECK(hidden > 0);
  CHECK(shared > 0);
  CHECK(several_prereads > 0);
  CHECK(reads_not_maximal > 0);
}

TEST_CASE("Lemmas 5.2 and 5.3: the order has no cycle, and a register's writes form a chain") {
  for_each_construction([](const Construction& construction) {
    const auto& all = construction.metasteps;
    CHECK(is_linearization(construction, witness_of(construction, {0}).moves));
    std::map<CellId, MetastepId> last_write;
    for (MetastepId id = 0; id < all.size(); ++id) {
      if (all[id].op != Op::write) continue;
      const auto [last, is_first] = last_write.try_emplace(all[id].cell, id);
      if (!is_first) CHECK(down_set(all, id)[std::exchange(last->second, id)]);
    }
  });
}

TEST_CASE("Lemma 5.4: no process can tell whether later ones are there") {
  for_each_construction([](const Construction& whole) {
    const Replay all(whole.program, witness_of(whole, {1}).moves);
    std::uint64_t steps = 0;
    for (std::uint32_t stages = 1; stages <= whole.order.size(); ++stages) {
      steps += whole.chains[whole.order[stages - 1]].size();
      const Construction part = construct(whole.program, whole.order, Budget().with_steps(steps));
      REQUIRE(part.stages == stages);
      const Replay some(whole.program, witness_of(part, {stages + 1}).moves);
      for (std::uint32_t i = 0; i < whole.order.size(); ++i) {
        const std::uint32_t p = whole.order[i];
        CHECK(some.views[p] == (i < stages ? all.views[p] : Replay::View{}));
      }
    }
  });
}

TEST_CASE("Theorem 5.5 and Lemma 6.1: all linearizations enter in order, at one cost") {
  for_each_construction([](const Construction& construction) {
    std::set<Order> schedules;
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
      const std::vector<Move> moves = witness_of(construction, {seed}).moves;
      const Replay replay(construction.program, moves);
      CHECK(replay.entered == construction.order);
      CHECK(replay.cost == construction.cost);
      Order schedule(moves.size());
      std::transform(moves.begin(), moves.end(), schedule.begin(),
                     [](const Move& move) { return index(move.process); });
      schedules.insert(schedule);
    }
    if (construction.order.size() > 1) CHECK(schedules.size() > 1);
  });
}

TEST_CASE("Theorem 7.4: the decoder gives a linearization") {
  for_each_construction([](const Construction& construction) {
    const Decoded decoded = decode(construction.program, encode(construction).table);
    CHECK(is_linearization(construction, decoded.witness.moves));
    CHECK(decoded.order == construction.order);
    CHECK(decoded.cost == construction.cost);
  });
}

TEST_CASE("the test for linearizations refuses another order's") {
  const ProgramPtr program = from_catalogue("yang-anderson", 2);
  CHECK_FALSE(is_linearization(construct(program, {0, 1}),
                               witness_of(construct(program, {1, 0}), {0}).moves));
}

TEST_CASE("known costs") {
  for (const auto& [n, cost] : {std::pair{2U, 19U}, {3, 36}, {4, 58}, {5, 85}}) {
    const ProgramPtr program = from_catalogue("lamport-fast", n);
    Order order = identity(n);
    do {
      CHECK(construct(program, order).cost == cost);
    } while (std::next_permutation(order.begin(), order.end()));
  }
  for (const std::uint32_t log : {2, 4, 6, 8, 12}) {
    const std::uint32_t n = 1U << log;
    CHECK(construct(from_catalogue("yang-anderson", n), random_order(n, 1)).cost == 6 * n * log);
  }
}

TEST_CASE("the lemmas hold for a lock whose cost depends on the order") {
  // Peterson's lock, in which process 0 pays one more write if it finds a rival.
  const ProgramPtr program = testing::from_text(R"(algorithm lopsided
    shared Flag[0..1]: bool = false
    shared Turn: 0..1 = 0
    shared Seen: bool = false
    entry {
      Flag[p] := true
      Turn := p
      if Seen and p == 0 { Seen := true }
      await not Flag[1 - p] or Turn != p
      Seen := true
    }
    exit { Flag[p] := false })",
                                                2);
  std::set<std::uint64_t> costs;
  for (const Order& order : {Order{0, 1}, Order{1, 0}}) {
    const Construction construction = construct(program, order);
    const Replay replay(program, witness_of(construction, {3}).moves);
    CHECK(replay.entered == order);
    CHECK(replay.cost == construction.cost);
    CHECK(decode(program, encode(construction).table).order == order);
    costs.insert(construction.cost);
  }
  CHECK(costs.size() == 2);
}

ProgramPtr two_cell_lock(const std::string& entry, const std::string& exit = "") {
  return testing::from_text("algorithm faulty\nshared X: 0..2 = 0\nshared Y: 0..2 = 0\nentry {\n" +
                                entry + "\n}\nexit {\n" + exit + "\n}\n",
                            2);
}

Construction expect_finding(const ProgramPtr& program, Outcome outcome) {
  Construction construction = construct(program, {0, 1});
  REQUIRE(construction.outcome == outcome);
  CHECK(certify(witness_of(construction)).outcome == outcome);
  return construction;
}

TEST_CASE("a lock that lets a later process in first is a finding") {
  CHECK(expect_finding(two_cell_lock(""), Outcome::exclusion_violated).stages == 1);
  expect_finding(two_cell_lock("X := 1", "X := 0"), Outcome::exclusion_violated);
  expect_finding(two_cell_lock("Y := 1; await X != 2", "Y := 0"), Outcome::exclusion_violated);
}

TEST_CASE("a lock that livelocks is a finding") {
  SUBCASE("no later write, and the present value does not help") {
    CHECK(expect_finding(two_cell_lock("await X == 1"), Outcome::no_progress).stages == 0);
  }
  SUBCASE("the present value would help, but no later write does") {
    CHECK(expect_finding(two_cell_lock("await X == 0; X := 1"), Outcome::no_progress).stages == 1);
  }
  SUBCASE("a spin on two cells") {
    const ProgramPtr lock = two_cell_lock("await X == 0 or Y == 1; X := 1");
    CHECK(expect_finding(lock, Outcome::no_progress).cycle_length == 2);
  }
  SUBCASE("a loop whose state returns before its memory does") {
    const ProgramPtr lock = two_cell_lock("loop { X := (X + 1) % 3 }");
    CHECK(expect_finding(lock, Outcome::no_progress).cycle_length == 6);
  }
  SUBCASE("a write that changes no state") {
    expect_finding(two_cell_lock("loop { X := 1 }"), Outcome::no_progress);
  }
  SUBCASE("in the exit section") {
    expect_finding(two_cell_lock("", "await X == 1"), Outcome::no_progress);
  }
}

TEST_CASE("a loop that ends by way of memory is no livelock") {
  const ProgramPtr lock = testing::from_text(
      "algorithm counting\nshared X: int = 0\nentry { while X < 50 { X := X + 1 } }\nexit { }\n",
      1);
  CHECK(construct(lock, {0}).outcome == Outcome::ok);
}

TEST_CASE("an algorithm error is a finding") {
  CHECK(expect_finding(two_cell_lock("X := 1; Y := X + 2 * p"), Outcome::algorithm_error).stages ==
        1);
}

TEST_CASE("a loop that never repeats meets the limit") {
  const ProgramPtr lock = testing::from_text(
      "algorithm endless\nshared X: int = 0\nentry { loop { X := X + 1 } }\nexit { }\n", 2);
  const Construction construction = construct(lock, {0, 1}, Budget().with_steps(100));
  const Certified certified = certify(witness_of(construction));
  CHECK(certified.outcome == Outcome::limit);
  CHECK(certified.events == 100);
}

TEST_CASE("other locks, and lists that are no order, are refused") {
  CHECK_THROWS_WITH_AS(construct(two_cell_lock("await swap(X, 1) == 0"), {0, 1}),
                       doctest::Contains("test.alg:5:"), InputError);
  CHECK_THROWS_AS(construct(from_catalogue("bakery", 2, true), {0, 1}), InputError);
  for (const Order& order : {Order{0}, Order{0, 0}, Order{0, 2}, Order{0, 1, 2}}) {
    CHECK_THROWS_AS(construct(from_catalogue("bakery", 2), order), InputError);
  }
}

}  // namespace
}  // namespace adversary::metasteps
