// What some runs of an experiment came to. Its size does not grow with their number.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "lib/verify/replay.h"

namespace adversary::sweep {

struct Spread {
  std::uint64_t count = 0;
  std::uint64_t least = UINT64_MAX;
  std::uint64_t greatest = 0;
  std::uint64_t sum = 0;
  double sum_of_squares = 0;
  std::vector<std::uint64_t> of_greatest;  // What came with the first value that great.

  void add(std::uint64_t value, std::vector<std::uint64_t> with = {});
  void merge(const Spread& later);

  // There must be a value; for the second, two.
  double mean() const { return static_cast<double>(sum) / static_cast<double>(count); }
  // Half the width of Student's 95% confidence interval for the mean.
  double margin() const;
};

struct Tally {
  std::uint64_t runs = 0;
  std::map<std::string, Spread> spreads;
  std::map<std::uint64_t, std::uint64_t> words_by_length;
  Outcome outcome = Outcome::ok;  // Of the first run that did not end well; none after it counts.
  std::string message;
  bool refused = false;     // The message is that of an InputError.
  std::uint32_t halts = 0;  // How often a run of it was under way when the sweep was halted.

  // Notes a run that did not end well. `which` tells it from the others, if there are any.
  void stop(const Certified& certified, const std::string& which = {});
  void merge(const Tally& later);
};

// For other ranks, and for the file from which a sweep resumes. Nothing if the text is damaged.
std::string to_text(const std::vector<Tally>& tallies);
std::optional<std::vector<Tally>> tallies_from(std::string_view text);

}  // namespace adversary::sweep
