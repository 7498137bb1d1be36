// The parts of a report that the commands share.
#include <fmt/core.h>

#include "lib/commands/command.h"
#include "lib/render/assumptions.h"
#include "lib/render/table.h"
#include "lib/viewer/viewer.h"

namespace adversary::command {
namespace {

using Table = std::vector<std::vector<std::string>>;

Table cost_columns(const Certified& certified, std::size_t first, std::size_t end) {
  Table rows = {
      {fmt::format("p{}'s passage", index(*certified.victim))}, {"in the witness"}, {"alone"}};
  for (std::size_t i = first; i < end; ++i) {
    rows[0].emplace_back(cost_names[i]);
    rows[1].push_back(std::to_string(certified.cost.counts[i]));
    rows[2].push_back(certified.solo ? std::to_string(certified.solo->counts[i]) : "-");
  }
  return rows;
}

std::string cost_table(const Certified& certified) {
  Table more = cost_columns(certified, original_cost_count, cost_names.size());
  more[0].insert(more[0].end(), {"point contention", "interval contention"});
  more[1].insert(more[1].end(),
                 {std::to_string(certified.met.point), std::to_string(certified.met.interval)});
  more[2].insert(more[2].end(), 2, certified.solo ? "1" : "-");
  return fmt::format(
      "{}\n{}\nCells: {} declared, {} touched. Longest response time: {} round{}.\n",
      text_table(cost_columns(certified, 0, original_cost_count)), text_table(more),
      certified.cells_declared ? std::to_string(*certified.cells_declared) : "infinitely many",
      certified.cells_touched, certified.response_time, certified.response_time == 1 ? "" : "s");
}

void report_correction(Report& report, const Certified& certified) {
  const auto alone = certified.alone ? std::optional(certified.alone->costs) : std::nullopt;
  report.json.add("corrected", JsonObject()
                                   .add("cost", certified.passage.costs)
                                   .add("solo", alone)
                                   .add("total_cost", certified.all.costs));
  report.text += fmt::format(
      "\nThis witness has format version 1, which took a read after the process's own primitive "
      "for a\ncritical event. Corrected, `critical` is {} in the witness, {} alone and {} in "
      "all.\n",
      certified.passage.costs[Cost::critical],
      alone ? std::to_string((*alone)[Cost::critical]) : "-", certified.all.costs[Cost::critical]);
}

// A finding names its initial values itself.
void report_initial_state(Report& report, const Program& program, const Certified& certified) {
  if (!program.has_several_initial_states()) return;
  const bool is_default = program.configuration().initial.empty();
  JsonObject initial;
  for (const auto& [cell, value] : program.configuration().initial) initial.add(cell, value);
  report.json.add("initial", initial).add("first_initial_state_only", is_default);
  if (is_default) {
    report.text += fmt::format("{}\n", least_initial_state_only);
  } else if (!is_finding(certified.outcome)) {
    report.text += fmt::format("The witness starts with {}.\n", initial_values_in_words(program));
  }
}

}  // namespace

std::string subject_in_words(const Program& program, MemoryModel memory) {
  return fmt::format("{}, N = {}, {} memory", program.name(), program.n(), name(memory));
}

void add_subject(JsonObject& json, const Program& program, MemoryModel memory) {
  json.add("algorithm", program.name()).add("n", program.n()).add("memory", name(memory));
}

void report_certified(Report& report, const Certified& certified) {
  report.outcome = certified.outcome;
  report.certified = certified;
  report.json.add("victim", certified.victim)
      .add("cost", certified.cost)
      .add("solo", certified.solo)
      .add("total_cost", certified.total)
      .add("contention", certified.contention)
      .add("events", certified.events)
      .add("crashed", certified.crashed)
      .add("unbounded", certified.unbounded)
      .add("point_contention", certified.met.point)
      .add("interval_contention", certified.met.interval)
      .add("response_time", certified.response_time)
      .add("space", JsonObject()
                        .add("declared", certified.cells_declared)
                        .add("touched", certified.cells_touched));
  if (!certified.warning.empty()) {
    report.json.add("warning", certified.warning);
    report.text +=
        fmt::format("\nThe {} steps are real, but {}.\n", certified.events, certified.warning);
    return;
  }
  if (!certified.finding.empty()) {
    report.json.add("message", certified.finding);
    report.text += fmt::format("\n{}\n", certified.finding);
  } else if (certified.victim && !report.omits_costs) {
    report.text += fmt::format("\n{}", cost_table(certified));
  }
  if (certified.unbounded)
    report.text += fmt::format(
        "\nThe witness ends in a cycle, and every turn of it adds to p{}'s passage: its {} cost is "
        "unbounded.\n",
        index(*certified.victim), name(certified.measure));
  if (certified.was_overcounted()) report_correction(report, certified);
  if (certified.outcome == Outcome::limit) {
    report.text +=
        "\nA limit cut the work short; the witness holds only what was done before it.\n";
  }
  report.text += fmt::format("\nWitness verified: {} steps by {} process{}.\n", certified.events,
                             certified.contention, certified.contention == 1 ? "" : "es");
}

Certified report_witness(Report& report, Witness& witness, const Arguments& arguments) {
  arguments.limits.show(fmt::format("verifying {} steps", witness.moves.size()));
  const std::string path = arguments.text("-o");
  const bool is_page = path.ends_with(".html");
  const bool had_finding = is_finding(witness.outcome);
  Certified certified = deliver_witness(report, arguments, {witness_file, is_page ? "" : path},
                                        witness, arguments.limits);
  if (is_page)
    deliver(report, arguments, {page_file, path},
            [&](std::ostream& out) { write_viewer(out, std::array{trace_of(witness)}); });
  if (!witness.limit.empty()) {
    report.json.add("message", witness.limit);
    report.text += fmt::format("\n{}\n", witness.limit);
    if (had_finding) report.text += no_finding_after_all;
  }
  report_initial_state(report, *witness.program, certified);
  add_subject(report.json, *witness.program, witness.memory);
  report_certified(report, certified);
  if (!report.failure.empty() || (path.empty() && arguments.wanted.files)) return certified;
  report.text += arguments.has("-o")
                     ? fmt::format("Saved as {}; {}.\n", path,
                                   is_page ? "open it in a browser"
                                           : "`adversary trace` and `adversary view` show it")
                     : "Add -o FILE to keep it, or -o FILE.html to see it.\n";
  return certified;
}

}  // namespace adversary::command
