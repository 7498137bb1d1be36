// Compares the costs that a lock claims with the costs that can be forced on it.
#pragma once

#include "lib/experiments/growth_axes.h"

namespace adversary::growth {

// The measurements along one axis.
struct Series {
  std::string letter;
  std::string fixed;
  std::vector<Measurement> points;
  bool is_unbounded = false;  // The cost is unbounded at the last point.
  bool is_assumed = false;    // An assumption ruled out executions at some point.
  std::optional<Rate> fit;
  Judgement judgement = Judgement::undecided;
  Outcome outcome = Outcome::ok;  // A finding or a limit ends the series.
  std::string ending;             // Explains why points are missing, if any are.
  std::string command;            // This command reproduces the last witness.
};

struct ClaimRow {
  std::string algorithm;
  CostClaim claim;
  std::vector<Series> series;
  std::optional<Judgement> judgement;     // It is the worst of any series, if there is a claim.
  bool has_other_initial_states = false;  // They were not tried.

  // Returns the series that met a finding or a limit, or else the first with the worst judgement.
  const Series& decisive() const;
};

enum class Claims : std::uint8_t { all, cited };

// Returns a row for each claim of the lock, or for each standard cost if it claims none. `lock` is
// the source's name or path on a command line. After a halt no more rows are added. Throws
// InputError.
std::vector<ClaimRow> measure_claims(const std::string& lock, const Source& source, Claims which,
                                     const Options& options);

}  // namespace adversary::growth
