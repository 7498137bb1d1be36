// Fan and Lynch's Theorem 7.5 as an experiment: costs, lengths and the count of the orders.
#include <fmt/core.h>

#include <cmath>

#include "constructions/metasteps/bound.h"
#include "constructions/metasteps/compact.h"
#include "constructions/metasteps/decode.h"
#include "constructions/metasteps/encode.h"
#include "constructions/metasteps/linearize.h"
#include "lib/experiments/experiments.h"
#include "lib/math/permutations.h"
#include "lib/verify/certify.h"

namespace adversary::sweep {
namespace {

using namespace metasteps;
using Kind = Orders::Kind;

std::uint64_t count_of(const Orders& orders, std::uint32_t n) {
  if (orders.kind != Kind::all) return orders.kind == Kind::sampled ? orders.samples : 1;
  if (n > max_n_for_all_orders)
    throw InputError(
        fmt::format("--all goes up to n = {}; for n = {} use --samples", max_n_for_all_orders, n));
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

void measure(const ProgramPtr& program, const Budget& budget, const Orders& orders, std::uint64_t i,
             Tally& tally) {
  const Order order = order_at(orders, program->n(), i);
  const Construction construction = construct(program, order, budget);
  if (!construction.limit.empty()) throw CutShort(construction.limit);
  const Certified certified =
      certify(witness_of(construction, {.annotate = false}), {}, [&] { budget.throw_if_halted(); });
  if (certified.outcome != Outcome::ok) return tally.stop(certified, option_for(orders, i));

  const std::uint64_t cost = certified.total[Cost::state_change];
  const Encoding word = encode(construction);
  const Encoding compact = encode(construction, BitCode::compact);
  if (!decodes_to(program, word, order, cost) || !decodes_to(program, compact, order, cost))
    return tally.stop({{Outcome::invalid}, "the encoding does not decode to its order"},
                      option_for(orders, i));
  tally.spreads["cost"].add(cost, {i});
  tally.spreads["bits"].add(word.bits.size());
  tally.spreads["compact"].add(compact.bits.size());
  if (orders.kind == Kind::all) ++tally.words_by_length[word.bits.size()];
}

Point conclude(std::uint32_t n, const Orders& orders, const Tally& tally) {
  const Spread& costs = tally.spreads.at("cost");
  const Spread& bits = tally.spreads.at("bits");
  Point point{.data = {{"orders", tally.runs},
                       {"decoded", costs.count},
                       {"worst_order", order_at(orders, n, costs.of_greatest.at(0))}}};
  point.put("cost", costs);
  point.put("bits", bits);
  put_compact(point, n, tally);
  compare_with_bounds(point, n, costs, bits);
  if (orders.kind == Kind::all) check_counting(point, tally);
  return point;
}

}  // namespace

Experiment encodings(const Budget& budget, const Orders& orders) {
  Experiment experiment{
      .name = "metasteps",
      .legend = fmt::format(
          "cost: state changes of all processes. bits, compact: the length in the paper's code, "
          "and in the compact one.\n"
          "cost_ratio = cost_max / n_log_n. bits_ratio and compact_ratio are over log2_factorial.\n"
          "guarantee: what some order must cost, as compact <= {} cost.\n",
          code_length.a),
      .columns = {"orders", "cost_min", "cost_mean", "cost_max", "n_log_n", "cost_ratio",
                  "bits_min", "bits_mean", "bits_max", "log2_factorial", "bits_ratio", "guarantee",
                  "decoded", "worst_order"},
      .fitted = {"cost_max", "bits_max"},
      .figures = {{.quantity = "state changes of all passages",
                   .measured = {"cost_max", "costliest order"},
                   .references = {{"n_log_n", "n log n"}, {"guarantee", "guaranteed"}},
                   .law = Growth::n_log},
                  {.quantity = "bits of the longest encoding",
                   .measured = {"compact_max", "compact code"},
                   .baselines = {{"bits_max", "the paper's code"}},
                   .references = {{"n_log_n", "n log n"},
                                  {"log2_factorial", "log n!, which some order needs"}},
                   .law = Growth::n_log}},
      .validate = [](const Program& program) { scope.require(program); },
      .runs = [=](std::uint32_t n) { return count_of(orders, n); },
      .measure = [=](const ProgramPtr& program, std::uint64_t i,
                     Tally& tally) { measure(program, budget, orders, i, tally); },
      .conclude = [=](std::uint32_t n, const Tally& tally) { return conclude(n, orders, tally); }};
  if (orders.kind == Kind::all) {
    experiment.columns.insert(experiment.columns.end(),
                              {"distinct", "prefix_free", "kraft_at_most_1", "kraft_sum"});
  }
  experiment.columns.insert(experiment.columns.end(),
                            {"compact_min", "compact_mean", "compact_max", "compact_ratio"});
  return experiment;
}

}  // namespace adversary::sweep
