// An execution with its claims, as a construction, a schedule or a search hands it over.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "lib/base/errors.h"
#include "lib/cost/costs.h"
#include "lib/language/program.h"
#include "lib/machine/event.h"
#include "lib/machine/outcome.h"

namespace adversary {

// A line of the witness file that is no step.
struct Annotation {
  std::size_t before = 0;  // The move that it precedes; never less than the last annotation's.
  std::string json;        // One object, with a key "note" that names its kind, and no key "op".
};

struct Witness {
  ProgramPtr program;
  MemoryModel memory = MemoryModel::atomic;
  std::string made_by;  // "run", "rmr", "check", ...
  std::vector<Move> moves;
  std::vector<Annotation> annotations;

  Outcome outcome = Outcome::ok;
  Cost measure = Cost::cc_wb;
  // If not given, the process with the costliest passage in `measure`, of those who suffer from the
  // finding if there is one; the lowest id of equals.
  std::optional<ProcessId> victim;
  // The moves from this one on lead back to the state before it. With outcome `ok` they show that
  // the victim's passage can cost without bound.
  std::optional<std::size_t> cycle_start;
  std::vector<ProcessId> crashed;  // Fairness owes these no step.

  bool skips_solo = false;  // Only with the outcome `limit`: a passage alone may be long.
  std::string limit;        // Of the product, if one of those ended it. It is no part of the file.
  std::string assumption;   // The place of the `assume`, if that is what `limit` speaks of.

  // Records that the step after the last move could not be made.
  void end_at(const CutShort& cause) {
    outcome = Outcome::limit;
    limit = cause.what();
    assumption = assumption_in(cause);
  }
};

}  // namespace adversary
