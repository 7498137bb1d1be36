#include "lib/commands/cell_contention.h"

#include <fmt/core.h>

#include "lib/verify/cell_contention.h"

namespace adversary::command {
namespace {

using search::CellUse;

std::string contention_key(CellUse use) { return fmt::format("{}_contention", name(use)); }

// The figure is the verifier's. It can be below the search's only if a limit has cut the witness.
void report_peak(Report& report, CellUse use, const search::ContentionPeak& peak, bool covers_all) {
  const Program& program = *peak.witness.program;
  const CellContention recounted = contention_at_end(peak.witness);
  const auto& [cell, processes] = use == CellUse::write ? recounted.writers : recounted.accessors;
  const bool is_whole = peak.witness.outcome == Outcome::ok;
  if (is_whole &&
      (processes.size() < peak.processes || (covers_all && processes.size() > peak.processes)))
    throw std::logic_error(fmt::format("the witness shows a {} contention of {}, not {}", name(use),
                                       processes.size(), peak.processes));

  const bool is_exact = (covers_all && is_whole) || processes.size() == program.n();
  const auto cell_name = cell ? std::optional(program.cell_name(*cell)) : std::nullopt;
  report.json.add(contention_key(use), JsonObject()
                                           .add("count", processes.size())
                                           .add("exact", is_exact)
                                           .add("cell", cell_name)
                                           .add("processes", processes)
                                           .add("events", peak.witness.moves.size()));
  report.text += fmt::format("The {} contention is {} {}", name(use),
                             is_exact ? "exactly" : "at least", processes.size());
  if (cell_name)
    report.text += fmt::format(": after {} verified step{}, that many are enabled to {} {}",
                               peak.witness.moves.size(), peak.witness.moves.size() == 1 ? "" : "s",
                               name(use), *cell_name);
  report.text += ".\n";
}

}  // namespace

Option cell_contention_option() {
  return choice_option(cell_contention_flag,
                       "Find the write and the access contention; the witness shows the one that "
                       "is named: write or access",
                       search::cell_use_names);
}

void report_cell_contention(Report& report, search::ContentionPeaks& peaks, bool covers_all,
                            const Arguments& arguments) {
  const CellUse shown = arguments.choice(cell_contention_flag, CellUse::write);
  const CellUse other = shown == CellUse::write ? CellUse::access : CellUse::write;
  const Outcome searched = report.outcome;
  report.omits_costs = true;
  if (is_finding(report_witness(report, peaks[shown].witness, arguments).outcome))
    return report_no_cell_contention(report);
  if (searched != Outcome::ok) report.outcome = searched;
  deliver_witness(report, arguments, {fmt::format("witness-{}-contention.jsonl", name(other))},
                  peaks[other].witness, arguments.limits);

  report.text += '\n';
  for (const CellUse use : search::cell_uses) report_peak(report, use, peaks[use], covers_all);
  if (covers_all) report.text += "Every state was searched, for this N and number of passages.\n";
  report.text += fmt::format("The witness shows the {} contention; {} {} gives the other.\n",
                             name(shown), cell_contention_flag, name(other));
}

void report_no_cell_contention(Report& report) {
  for (const CellUse use : search::cell_uses) report.json.add_raw(contention_key(use), "null");
}

}  // namespace adversary::command
