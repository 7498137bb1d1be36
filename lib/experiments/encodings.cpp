// Fan and Lynch's Theorem 7.5 as an experiment: costs, lengths and the count of the orders.
#include <fmt/core.h>

#include <cmath>
#include <set>

#include "constructions/metasteps/bound.h"
#include "constructions/metasteps/compact.h"
#include "constructions/metasteps/decode.h"
#include "constructions/metasteps/encode.h"
#include "constructions/metasteps/linearize.h"
#include "constructions/metasteps/report.h"
#include "lib/experiments/encodings_answer.h"
#include "lib/experiments/order_search.h"
#include "lib/math/permutations.h"
#include "lib/verify/certify.h"

namespace adversary::sweep {
namespace {

using namespace metasteps;
using Kind = Orders::Kind;

std::uint64_t count_of(const Orders& orders, std::uint32_t n) {
  // A run of `longest` is all the orders that begin with one process, or else one climb.
  if (orders.kind == Kind::longest) return orders.is_exhaustive(n) ? n : order_climbs;
  if (orders.kind != Kind::all) return orders.kind == Kind::sampled ? orders.samples : 1;
  if (n > max_n_for_all_orders)
    throw InputError(fmt::format("--all goes up to n = {}; for n = {} use --samples or --longest",
                                 max_n_for_all_orders, n));
  std::uint64_t factorial = 1;
  for (std::uint32_t i = 2; i <= n; ++i) factorial *= i;
  return factorial;
}

Order order_at(const Orders& orders, std::uint32_t n, std::uint64_t i) {
  return orders.kind == Kind::sampled ? random_order(n, orders.seed + i)
                                      : order_of_rank(n, std::to_string(i));
}

// Returns the option that gives `construct metasteps` the same order.
std::string option_for(const Orders& orders, std::uint64_t i) {
  return orders.kind == Kind::sampled ? fmt::format("--seed {}", orders.seed + i)
                                      : fmt::format("--rank {}", i);
}

// Checks Theorem 7.4: the bits alone determine the order and the cost.
bool decodes_to(const ProgramPtr& program, const Encoding& word, const Order& order,
                std::uint64_t cost) {
  try {
    const Decoded decoded =
        decode(program, word.code == BitCode::paper ? from_bits(word.bits, program->n())
                                                    : from_compact(*program, word.bits));
    return decoded.order == order && decoded.cost == cost;
  } catch (const InvalidEncoding&) {
    return false;
  }
}

void compare_with_bounds(Point& point, std::uint32_t n, const Spread& costs, const Spread& bits) {
  const std::uint64_t needed = order_bits(n);
  const double n_log_n = n * std::log2(n);
  point.data["log2_factorial"] = needed;
  point.data["n_log_n"] = n_log_n;
  point.data["guarantee"] = metasteps_guarantee(n, code_length);
  point.data["length_bound"] = code_length.most_bits(costs.greatest, n);
  if (n == 1) return;
  point.data["cost_ratio"] = static_cast<double>(costs.greatest) / n_log_n;
  point.data["bits_ratio"] = static_cast<double>(bits.greatest) / static_cast<double>(needed);
}

// The first release had no compact code, so a row resumed from its file lacks some lengths.
void put_compact(Point& point, std::uint32_t n, const Tally& tally) {
  const auto found = tally.spreads.find("compact");
  if (found == tally.spreads.end() || found->second.count < tally.runs) {
    point.note =
        "The compact columns are empty in the rows that a release without that code began.";
    return;
  }
  point.put("compact", found->second);
  if (n > 1)
    point.data["compact_ratio"] =
        static_cast<double>(found->second.greatest) / static_cast<double>(order_bits(n));
}

// The decoder reads left to right, detects the end of an encoding, and refuses trailing bits. So
// encodings that all decode to their own orders are distinct and prefix-free.
void check_counting(Point& point, const Tally& tally) {
  const KraftSum kraft = kraft_sum(tally.words_by_length);
  point.data["distinct"] = point.data["prefix_free"] = true;
  point.data["kraft_sum"] = fmt::format("{}/2^{}", kraft.numerator, kraft.exponent);
  point.data["kraft_at_most_1"] = kraft.at_most_one;
  if (!kraft.at_most_one) point = {Outcome::invalid, "the encodings are not a prefix-free code"};
}

struct OrderFigures {
  std::uint64_t cost = 0;
  std::uint64_t bits = 0;
  std::uint64_t compact = 0;

  bool operator==(const OrderFigures&) const = default;
};

// Verifies the execution and decodes both encodings. If that fails, it stops the tally, with the
// option that gives `construct metasteps` the same order.
std::optional<OrderFigures> verified(const Construction& construction, const Budget& budget,
                                     const std::string& option, Tally& tally) {
  if (!construction.limit.empty()) throw CutShort(construction.limit);
  const Certified certified =
      certify(witness_of(construction, {.annotate = false}), {}, [&] { budget.throw_if_halted(); });
  if (certified.outcome != Outcome::ok) {
    tally.stop(certified, option);
    return std::nullopt;
  }
  const std::uint64_t cost = certified.total[Cost::state_change];
  const Encoding word = encode(construction);
  const Encoding compact = encode(construction, BitCode::compact);
  if (!decodes_to(construction.program, word, construction.order, cost) ||
      !decodes_to(construction.program, compact, construction.order, cost)) {
    tally.stop({{Outcome::invalid}, "the encoding does not decode to its order"}, option);
    return std::nullopt;
  }
  return OrderFigures{cost, word.bits.size(), compact.bits.size()};
}

void measure(const ProgramPtr& program, const Budget& budget, const Orders& orders, std::uint64_t i,
             Tally& tally) {
  const std::optional<OrderFigures> figures =
      verified(construct(program, order_at(orders, program->n(), i), budget), budget,
               option_for(orders, i), tally);
  if (!figures) return;
  tally.spreads["cost"].add(figures->cost, {i});
  tally.spreads["bits"].add(figures->bits);
  tally.spreads["compact"].add(figures->compact);
  if (orders.kind == Kind::all) ++tally.words_by_length[figures->bits];
}

// These figures need no replay and no decoding, which take most of the time.
OrderFigures unverified(const Construction& construction) {
  const Encoding word = encode(construction);
  return {construction.cost, word.bits.size(), compact_length(word.table)};
}

Order record_holder(const Spread& spread) {
  return {spread.of_greatest.begin(), spread.of_greatest.end()};
}

// Only the orders that hold a record are verified, since only their figures are the result.
void measure_longest(const ProgramPtr& program, const Budget& budget, const Orders& orders,
                     std::uint32_t part, Tally& tally) {
  const auto verify = [&](const Construction& construction) {
    const std::optional<OrderFigures> figures = verified(
        construction, budget, "--order " + describe_order(construction.order, SIZE_MAX), tally);
    if (figures && *figures != unverified(construction))
      throw std::logic_error("the search scored an order otherwise than the verifier does");
  };
  const OrderScorer score = [&](const Order& order) -> std::optional<OrderScore> {
    const Construction construction = construct(program, order, budget);
    if (construction.outcome != Outcome::ok) {
      verify(construction);
      return std::nullopt;
    }
    const OrderFigures figures = unverified(construction);
    const std::vector<std::uint64_t> with(order.begin(), order.end());
    tally.spreads["cost"].add(figures.cost, with);
    tally.spreads["bits"].add(figures.bits, with);
    tally.spreads["compact"].add(figures.compact, with);
    OrderScore scored{figures.compact};
    for (const std::vector<MetastepId>& chain : construction.chains) scored.steps += chain.size();
    return scored;
  };
  if (orders.is_exhaustive(program->n())) {
    try_orders_from(program->n(), part, score);
  } else {
    climb_orders(program->n(), part, orders.effort / order_climbs, score);
  }

  std::set<Order> holders;
  for (const auto& [column, spread] : tally.spreads) holders.insert(record_holder(spread));
  for (const Order& order : holders) {
    if (tally.outcome == Outcome::ok) verify(construct(program, order, budget));
  }
  tally.spreads["decoded"].add(holders.size());
}

Point conclude(std::uint32_t n, const Orders& orders, const Tally& tally) {
  const Spread& costs = tally.spreads.at("cost");
  const Spread& bits = tally.spreads.at("bits");
  Point point{.data = {{"orders", costs.count},
                       {"tried", orders_tried(orders, n, costs.count)},
                       {"exact", orders.is_exhaustive(n)}}};
  point.put("cost", costs);
  point.put("bits", bits);
  put_compact(point, n, tally);
  compare_with_bounds(point, n, costs, bits);
  if (orders.kind == Kind::longest) {
    point.data["decoded"] = tally.spreads.at("decoded").sum;
    point.data["worst_order"] = record_holder(costs);
    point.data["longest_order"] = record_holder(tally.spreads.at("compact"));
  } else {
    point.data["decoded"] = costs.count;
    point.data["worst_order"] = order_at(orders, n, costs.of_greatest.at(0));
  }
  // A climb is no fair sample, so its least and mean values would say nothing about the lock.
  if (orders.kind == Kind::longest && !orders.is_exhaustive(n))
    std::erase_if(point.data, [](const auto& cell) {
      return cell.first.ends_with("_min") || cell.first.ends_with("_mean");
    });
  if (orders.kind == Kind::all) check_counting(point, tally);
  return point;
}

}  // namespace

Experiment encodings(const Budget& budget, const Orders& orders) {
  Experiment experiment{
      .name = "metasteps",
      .legend =
          "Encodings are in bits of the compact code. cost: the state changes of all n "
          "passages, in the\ncostliest order tried. --json and -o FILE.csv have more "
          "columns.\n",
      .columns = {"orders", "cost_min", "cost_mean", "cost_max", "n_log_n", "cost_ratio",
                  "bits_min", "bits_mean", "bits_max", "log2_factorial", "bits_ratio", "guarantee",
                  "decoded", "worst_order"},
      .fitted = {"cost_max", "bits_max", "compact_max"},
      .figures = {{.quantity = "bits of the compact encoding",
                   .measured = {"compact_max", orders_charted(orders, "longest")},
                   .references = {{"log2_factorial", "log n!, which some order needs"}},
                   .law = Growth::n_log},
                  {.quantity = "state changes of all passages",
                   .measured = {"cost_max", orders_charted(orders, "costliest")},
                   .references = {{"guarantee", fmt::format("log n! / {}, which some order costs",
                                                            code_length.a)}},
                   .law = Growth::n_log}},
      .validate = [](const Program& program) { scope.require(program); },
      .runs = [=](std::uint32_t n) { return count_of(orders, n); },
      .measure =
          [=](const ProgramPtr& program, std::uint64_t i, Tally& tally) {
            if (orders.kind != Kind::longest) return measure(program, budget, orders, i, tally);
            measure_longest(program, budget, orders, static_cast<std::uint32_t>(i), tally);
          },
      .conclude = [=](std::uint32_t n, const Tally& tally) { return conclude(n, orders, tally); },
      .later_columns = {"tried", "exact", "length_bound"},
      .answer =
          [=](std::span<const Row> rows, std::span<const Trend> trends) {
            return encodings_answer(orders, rows, trends.back().verdict);
          }};
  if (orders.kind == Kind::longest) experiment.later_columns.emplace_back("longest_order");
  if (orders.kind == Kind::all) {
    experiment.columns.insert(experiment.columns.end(),
                              {"distinct", "prefix_free", "kraft_at_most_1", "kraft_sum"});
  }
  experiment.columns.insert(experiment.columns.end(),
                            {"compact_min", "compact_mean", "compact_max", "compact_ratio"});
  return experiment;
}

}  // namespace adversary::sweep
