#include "constructions/metasteps/report.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/math/counting.h"

namespace adversary::metasteps {
namespace {

// Longer ones are left to --json.
constexpr std::size_t longest_order_shown = 32;
constexpr std::size_t longest_text_shown = 2000;

// Accesses, by the part that they play in their metasteps.
struct Census {
  std::uint64_t winners = 0;
  std::uint64_t hidden_writes = 0;
  std::uint64_t shared_reads = 0;
  std::uint64_t prereads = 0;
  std::uint64_t single_reads = 0;
};

// By process; the last is the sum.
std::vector<Census> census(const Construction& construction) {
  std::vector<Census> counts(construction.order.size() + 1);
  const auto count = [&](ProcessId p, std::uint64_t Census::*part) {
    ++(counts[index(p)].*part);
    ++(counts.back().*part);
  };
  for (const Metastep& metastep : construction.metasteps) {
    if (metastep.op == Op::write) count(metastep.owner, &Census::winners);
    if (metastep.op == Op::read) {
      count(metastep.owner, metastep.is_preread ? &Census::prereads : &Census::single_reads);
    }
    for (const Guest& guest : metastep.guests) {
      count(guest.process, guest.op == Op::write ? &Census::hidden_writes : &Census::shared_reads);
    }
  }
  return counts;
}

std::string describe_order(const Order& order) {
  std::string text;
  for (std::size_t i = 0; i < std::min(order.size(), longest_order_shown); ++i) {
    text += fmt::format("{}{}", i == 0 ? "" : ",", order[i]);
  }
  return order.size() > longest_order_shown ? text + ",..." : text;
}

std::uint64_t guarantee(const Construction& construction) {
  return metasteps_guarantee(construction.program->n(), {bits_per_cost, bits_per_process});
}

}  // namespace

std::string describe(const Construction& construction) {
  const Program& program = *construction.program;
  std::string text = fmt::format("{}, n = {}: Fan and Lynch's metasteps for the order {}\n\n",
                                 program.name(), program.n(), describe_order(construction.order));
  if (construction.outcome != Outcome::ok) {
    return text + fmt::format("Stage {} of {}, which adds p{}, {}.\n", construction.stages + 1,
                              program.n(), construction.order[construction.stages],
                              construction.outcome == Outcome::limit
                                  ? "reached a limit"
                                  : "showed a fault in the lock");
  }
  const Census sum = census(construction).back();
  return text + fmt::format(
                    "metasteps  {}\n"
                    "writes     {} winning, {} hidden\n"
                    "reads      {} shared, {} prereads, {} single\n"
                    "cost       {} state changes; Theorem 7.5 promises {} for some order\n",
                    construction.metasteps.size(), sum.winners, sum.hidden_writes, sum.shared_reads,
                    sum.prereads, sum.single_reads, construction.cost, guarantee(construction));
}

std::string describe(const Construction& construction, const Encoding& encoding) {
  const std::uint32_t n = construction.program->n();
  const std::string text = to_text(encoding.table);
  return fmt::format(
      "bits       {} <= {} * cost + {} * n = {}; telling the n! orders apart takes {}\n\n{}\n",
      encoding.bits.size(), bits_per_cost, bits_per_process, most_bits(construction.cost, n),
      order_bits(n),
      text.size() <= longest_text_shown
          ? text
          : fmt::format("The table has {} characters; --json prints it.", text.size()));
}

std::string describe(const Decoded& decoded) {
  const Program& program = *decoded.witness.program;
  return fmt::format("{}, n = {}: the encoding of the order {}, which costs {} state changes\n",
                     program.name(), program.n(), describe_order(decoded.order), decoded.cost);
}

void add_keys(JsonObject& json, const Construction& construction) {
  json.add("construction", "metasteps")
      .add("order", construction.order)
      .add("total", construction.cost)
      .add("metasteps", construction.metasteps.size())
      .add("guarantee", guarantee(construction));
}

void add_stages(JsonObject& json, const Construction& construction) {
  const std::vector<Census> counts = census(construction);
  std::vector<JsonObject> stages(construction.stages);
  for (std::size_t i = 0; i < stages.size(); ++i) {
    const std::uint32_t p = construction.order[i];
    stages[i]
        .add("round", i + 1)
        .add("process", p)
        .add("winning_writes", counts[p].winners)
        .add("hidden_writes", counts[p].hidden_writes)
        .add("shared_reads", counts[p].shared_reads)
        .add("prereads", counts[p].prereads)
        .add("single_reads", counts[p].single_reads);
  }
  json.add("rounds", stages);
}

void add_keys(JsonObject& json, const Construction& construction, const Encoding& encoding) {
  json.add("text", to_text(encoding.table))
      .add("bits", encoding.bits)
      .add("length", encoding.bits.size())
      .add("a", bits_per_cost)
      .add("b", bits_per_process)
      .add("length_bound", most_bits(construction.cost, construction.program->n()));
}

}  // namespace adversary::metasteps
