// How `check` and `hunt` ask for write contention and access contention, and report them.
#pragma once

#include "lib/commands/command.h"
#include "lib/search/contention_peaks.h"

namespace adversary::command {

inline constexpr const char* cell_contention_flag = "--cell-contention";
Option cell_contention_option();

// Verifies both witnesses, counts the contenders at the end of each again, and reports them. The
// witness that the option names becomes the command's. `covers_all` says that no state was missed.
void report_cell_contention(Report& report, search::ContentionPeaks& peaks, bool covers_all,
                            const Arguments& arguments);
// Gives both keys the value null. The theorems say nothing of a lock with a finding.
void report_no_cell_contention(Report& report);

}  // namespace adversary::command
