#include "constructions/metasteps/report.h"

#include <fmt/core.h>

#include "constructions/metasteps/bound.h"
#include "constructions/metasteps/code_note.h"
#include "constructions/metasteps/linearize.h"
#include "lib/math/permutations.h"

namespace adversary::metasteps {
namespace {

// Longer orders and tables appear only with --json.
constexpr std::size_t longest_order_shown = 32;
constexpr std::size_t longest_text_shown = 2000;
constexpr std::size_t most_bits_shown = 20000;

// The numbers of accesses, by their role in their metasteps.
struct AccessCounts {
  std::uint64_t winners = 0;
  std::uint64_t hidden_writes = 0;
  std::uint64_t shared_reads = 0;
  std::uint64_t prereads = 0;
  std::uint64_t single_reads = 0;
};

// Returns the counts of each process, followed by their sum.
std::vector<AccessCounts> count_accesses(const Construction& construction) {
  std::vector<AccessCounts> counts(construction.order.size() + 1);
  const auto count = [&](ProcessId p, std::uint64_t AccessCounts::*part) {
    ++(counts[index(p)].*part);
    ++(counts.back().*part);
  };
  for (const Metastep& metastep : construction.metasteps) {
    if (metastep.op == Op::write) count(metastep.owner, &AccessCounts::winners);
    if (metastep.op == Op::read) {
      count(metastep.owner,
            metastep.is_preread ? &AccessCounts::prereads : &AccessCounts::single_reads);
    }
    for (const JoinedStep& joined : metastep.joined_steps) {
      count(joined.process,
            joined.op == Op::write ? &AccessCounts::hidden_writes : &AccessCounts::shared_reads);
    }
  }
  return counts;
}

std::uint64_t guarantee(const Construction& construction) {
  return metasteps_guarantee(construction.program->n(), code_length);
}

void add_stages(JsonObject& json, const Construction& construction,
                const std::vector<AccessCounts>& counts) {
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

// A stage adds one process, and its cases are the parts that the steps of that process play.
std::string describe_cases(JsonObject& json, const Construction& construction,
                           const std::vector<AccessCounts>& counts) {
  constexpr std::array<ProofCase, 5> cases = {
      {{"winning-write", "No later write to the cell could hide it, so it makes a new metastep."},
       {"hidden-write",
        "It goes just before the winning write of an earlier process, and is never seen."},
       {"shared-read",
        "It goes just after a winning write whose value changes the reader's state."},
       {"preread", "It must come before some write of the cell, which is ordered after it."},
       {"single-read", "It reads the value that is there, in a metastep of its own."}}};
  std::vector<Reasoning> stages(construction.stages);
  for (std::size_t i = 0; i < stages.size(); ++i) {
    const auto [winners, hidden, shared, prereads, single] = counts[construction.order[i]];
    const std::array of_case = {winners, hidden, shared, prereads, single};
    for (std::size_t c = 0; c < cases.size(); ++c) {
      if (of_case[c] > 0) stages[i].reach(cases[c].name);
    }
  }
  return describe_reasoning(stages, cases, false, json);
}

ConstructionReport play_and_report(const ProgramPtr& program, const Request& request) {
  const Construction construction =
      construct(program, request.order.empty() ? identity_order(program->n()) : request.order,
                request.budget);
  WitnessOptions options{request.shuffle, request.annotate};
  if (request.annotate && construction.outcome == Outcome::ok)
    options.code = code_note(construction, request.budget);
  ConstructionReport report{.witness = witness_of(construction, options),
                            .summary = describe(construction),
                            .guarantee = guarantee(construction)};
  add_keys(report.keys, construction);
  const std::vector<AccessCounts> counts = count_accesses(construction);
  add_stages(report.keys, construction, counts);
  report.summary += describe_cases(report.keys, construction, counts);
  return report;
}

Bound bound_of(const std::optional<std::string>& /*adaptivity*/) {
  return {.guarantee = [](const std::string& n) { return metasteps_guarantee(n, code_length); },
          .threshold = [](const std::string& k) { return metasteps_threshold(k, code_length); },
          .claim =
              [](const std::string& k) {
                return fmt::format(
                    "Fan and Lynch, Theorem 7.5: in some order of entry, one passage of every "
                    "process has a\n"
                    "total state-change cost of at least {}.\n",
                    k);
              },
          .preface = {.json = JsonObject().add("a", code_length.a).add("b", code_length.b)},
          .add_details =
              [](BoundReport& report, const std::string& n) {
                const std::string bits = order_bits(n);
                report.add_count("log2_factorial", bits);
                report.text += fmt::format(
                    "Telling the N! orders apart takes {} bits; the compact code has at most {} "
                    "for each unit of cost.\n",
                    bits, code_length.a);
              }};
}

}  // namespace

Adversary entry() {
  return {
      .name = "metasteps",
      .scope = scope,
      .theorem = {"Fan and Lynch, Theorem 7.5",
                  "In every lock for n processes that uses only reads and writes, one passage of "
                  "each costs Ω(n log n) state changes in all, for some order of entry. Each of "
                  "the n! orders has an execution that can be encoded in O(1) bits for each unit "
                  "of its cost, 4 in our compact code, and some encoding needs log₂ n! bits.",
                  "state changes",
                  [](const Program& program) {
                    return metasteps_guarantee(program.n(), code_length);
                  }},
      .kind = ConstructionKind::order,
      .play = play_and_report,
      .bound = bound_of,
      .construct_help = {"Force a given entry order, and encode the execution (Fan and Lynch)",
                         "bakery -n 3 --order 2,0,1"},
      .sweep_help = {"Compare total costs and encoding lengths with n log n (Fan and Lynch)",
                     "yang-anderson lamport-fast -n 2..6 --all"},
      .demo = {"sign-in", 3, {2, 0, 1}}};
}

void show_stage(const Budget& budget, const Construction& so_far) {
  budget.show(fmt::format("stage {} of {}, {} steps", so_far.stages + 1, so_far.program->n(),
                          budget.steps_taken()));
}

std::string describe_order(const Order& order, std::size_t most) {
  std::string text;
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (i == most) return text + ",...";
    text += fmt::format("{}{}", i == 0 ? "" : ",", order[i]);
  }
  return text;
}

std::string describe(const Construction& construction) {
  const Program& program = *construction.program;
  std::string text =
      fmt::format("{}, n = {}: Fan and Lynch's metasteps for the order {}\n\n", program.name(),
                  program.n(), describe_order(construction.order, longest_order_shown));
  if (construction.outcome != Outcome::ok) {
    return text + fmt::format("Stage {} of {}, which adds p{}, {}.\n", construction.stages + 1,
                              program.n(), construction.order[construction.stages],
                              construction.outcome == Outcome::limit
                                  ? "reached a limit"
                                  : "showed a fault in the lock");
  }
  const AccessCounts sum = count_accesses(construction).back();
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
  // The paper spells its code as a table, but the compact code has no form other than its bits.
  const bool is_compact = encoding.code == BitCode::compact;
  const std::string text = is_compact ? encoding.bits : to_text(encoding.table);
  const CodeLength length = length_of(encoding.code);
  return fmt::format("bits       {} <= {} = {}; telling the n! orders apart takes {}\n\n{}\n",
                     encoding.bits.size(),
                     length.b == 0 ? fmt::format("{} * cost", length.a)
                                   : fmt::format("{} * cost + {} * n", length.a, length.b),
                     length.most_bits(construction.cost, n), order_bits(n),
                     text.size() <= (is_compact ? most_bits_shown : longest_text_shown)
                         ? text
                         : fmt::format("The {} has {} characters; --json prints it.",
                                       is_compact ? "code" : "table", text.size()));
}

std::string describe(const Decoded& decoded) {
  const Program& program = *decoded.witness.program;
  return fmt::format("{}, n = {}: the encoding of the order {}, which costs {} state changes\n",
                     program.name(), program.n(),
                     describe_order(decoded.order, longest_order_shown), decoded.cost);
}

void add_keys(JsonObject& json, const Construction& construction) {
  json.add("construction", "metasteps")
      .add("order", construction.order)
      .add("total", construction.cost)
      .add("metasteps", construction.metasteps.size())
      .add("guarantee", guarantee(construction));
}

void add_keys(JsonObject& json, const Construction& construction, const Encoding& encoding) {
  json.add("text", to_text(encoding.table))
      .add("bits", encoding.bits)
      .add("length", encoding.bits.size())
      .add("code", name(encoding.code))
      .add("a", length_of(encoding.code).a)
      .add("b", length_of(encoding.code).b)
      .add("length_bound",
           length_of(encoding.code).most_bits(construction.cost, construction.program->n()));
}

}  // namespace adversary::metasteps
