// The costs that a lock claims, held against what can be forced from it.
#pragma once

#include "apps/experiments/growth_axes.h"

namespace adversary::growth {

// What was measured on one axis.
struct Series {
  std::string letter;
  std::string fixed;
  std::vector<Measurement> points;
  bool is_unbounded = false;  // At the last point.
  bool is_assumed = false;    // At some point.
  std::optional<Rate> fit;
  Judgement judgement = Judgement::undecided;
  Outcome outcome = Outcome::ok;  // A finding or a limit, at the size after the last point.
  std::string ending;             // Why it stops before its axis does, if it does.
  std::string command;            // That gives the last witness.
};

struct Row {
  std::string algorithm;
  CostClaim claim;
  std::vector<Series> series;
  std::optional<Judgement> judgement;  // The worst of theirs; nothing if no law is claimed.

  // The first with that judgement.
  const Series& decisive() const;
};

enum class Claims : std::uint8_t { all, cited };

// A row for each claim of the lock, which is a name or a path; or, if it makes none, for each of
// the usual costs. A halt ends the rows. Throws InputError.
std::vector<Row> measure_claims(const std::string& lock, Claims which, const Options& options);

}  // namespace adversary::growth
