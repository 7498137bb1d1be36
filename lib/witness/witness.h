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

namespace adversary {

enum class Outcome : std::uint8_t {
  ok,
  exclusion_violated,  // Ends with more processes past `enter` than the lock admits.
  no_progress,         // Ends in a fair cycle in which nobody enters or finishes.
  starvation,          // Ends in a fair cycle in which the victim stays in its entry section.
  algorithm_error,     // Ends with the victim at a fault.
  invalid,
  limit,               // A real execution, of work that was cut short.
  order_violated,      // A later process has entered, and the victim ends in a cycle of its entry
                       // section.
  invariant_violated,  // Ends in the first state in which an invariant is false.
  release_violated,  // Ends with an `enter` while another's critical section has a buffered write.
};

inline constexpr std::array<std::string_view, 10> outcome_names = {"ok",
                                                                   "exclusion-violated",
                                                                   "no-progress",
                                                                   "starvation",
                                                                   "algorithm-error",
                                                                   "invalid",
                                                                   "limit",
                                                                   "order-violated",
                                                                   "invariant-violated",
                                                                   "release-violated"};

constexpr std::string_view name(Outcome outcome) {
  return outcome_names[static_cast<std::size_t>(outcome)];
}

constexpr bool is_finding(Outcome outcome) {
  return outcome != Outcome::ok && outcome != Outcome::limit;
}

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
