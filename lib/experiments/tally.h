// The accumulated results of an experiment's runs, in space independent of their number.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "lib/verify/replay.h"

namespace adversary::sweep {

// Summary statistics of one quantity. Resume files use the member names of this and Tally as keys.
struct Spread {
  std::uint64_t count = 0;
  std::uint64_t least = UINT64_MAX;
  std::uint64_t greatest = 0;
  std::uint64_t sum = 0;
  double sum_of_squares = 0;
  std::vector<std::uint64_t> of_greatest;  // Holds the `with` of the first maximal value.

  void add(std::uint64_t value, std::vector<std::uint64_t> with = {});
  void merge(const Spread& later);

  double mean() const { return static_cast<double>(sum) / static_cast<double>(count); }
  // Returns half the width of Student's 95% confidence interval for the mean. It needs two values.
  double margin() const;
};

struct Tally {
  std::uint64_t runs = 0;
  std::map<std::string, Spread> spreads;
  std::map<std::uint64_t, std::uint64_t> words_by_length;
  Outcome outcome = Outcome::ok;  // The first run that is not `ok` sets it and ends the tally.
  std::string message;
  bool refused = false;     // The message is that of an InputError.
  std::uint32_t halts = 0;  // Counts the halts of the sweep that interrupted a run of this row.

  // Records a run that was not `ok`. `which` is the option that reproduces it, such as "--seed 3".
  void stop(const Certified& certified, const std::string& which = {});
  void merge(const Tally& later);
};

// These serialize tallies for MPI and for resume files. Damaged text gives nothing.
std::string to_text(const std::vector<Tally>& tallies);
std::optional<std::vector<Tally>> tallies_from(std::string_view text);

}  // namespace adversary::sweep
