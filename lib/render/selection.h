// The steps of a trace that a reader asked for, with spins and scans folded.
#pragma once

#include "lib/render/trace.h"

namespace adversary {

struct Filter {
  using Range = std::pair<std::uint64_t, std::uint64_t>;  // Both ends are included.

  std::vector<ProcessId> processes;  // An empty list selects everything.
  std::vector<std::string> cells;    // Each is a name such as "Q[2][5]", or a prefix such as "Q".
  std::optional<Range> rounds;
  std::optional<Range> steps;  // Steps are counted from 1.
  bool only_costly = false;
};

// No range selects every number.
bool in_range(const std::optional<Filter::Range>& range, std::uint64_t number);

// Returns whether a user wrote the notes, in `play` or with the toolkit.
bool has_own_notes(const Trace& trace);

// Returns the indices of the steps that pass. Throws InputError for a cell that is not in the
// trace.
std::vector<std::uint32_t> select_steps(const Trace& trace, const Filter& filter);

struct TraceRow {
  enum class Kind : std::uint8_t { step, ghost, skipped_reads, note, cycle };

  Kind kind = Kind::step;
  // This indexes the note for a note, and otherwise the row's first step.
  std::uint32_t at = 0;
  std::uint32_t more = 0;         // This counts later repeats of the step, or skipped reads.
  std::uint32_t more_costly = 0;  // This counts those of them that are charged.
};

// The rows include the notes that begin rounds and phases, if those have a selected step.
std::vector<TraceRow> rows_of(const Trace& trace, const std::vector<std::uint32_t>& selected,
                              bool folds);

std::string describe(const Trace& trace, const TraceRow& row);
// Returns the processes that have a step among the rows, in ascending order.
std::vector<ProcessId> processes_in(const Trace& trace, const std::vector<TraceRow>& rows);

}  // namespace adversary
