// The steps of a trace that a reader asked for, with spins and scans folded.
#pragma once

#include "lib/render/trace.h"

namespace adversary {

struct Filter {
  using Range = std::pair<std::uint64_t, std::uint64_t>;  // Inclusive.

  std::vector<ProcessId> processes;  // Each list may be empty, for all.
  std::vector<std::string> cells;    // "Q[2][5]", or a beginning such as "Q[2]" or "Q".
  std::optional<Range> rounds;
  std::optional<Range> steps;  // Counted from 1.
  bool only_costly = false;
};

// The places of the steps that pass. Throws InputError for a cell that the trace does not have.
std::vector<std::uint32_t> select_steps(const Trace& trace, const Filter& filter);

struct TraceRow {
  enum class Kind : std::uint8_t { step, ghost, skipped_reads, note, cycle };

  Kind kind = Kind::step;
  // The step, the step that the ghost code runs with, the first of those skipped, or the note.
  std::uint32_t at = 0;
  std::uint32_t more = 0;         // Later repeats of the step, or the reads that are skipped,
  std::uint32_t more_costly = 0;  // and how many of those are charged.
};

// With the notes that begin rounds and phases, where they have a step in the selection.
std::vector<TraceRow> rows_of(const Trace& trace, const std::vector<std::uint32_t>& selected,
                              bool folds);

// A step's action with its repeats, or what was skipped.
std::string describe(const Trace& trace, const TraceRow& row);
// Those with a step among the rows, ascending.
std::vector<ProcessId> processes_in(const Trace& trace, const std::vector<TraceRow>& rows);

}  // namespace adversary
