// One quantity of a lock, measured in one setting, with the command that shows it again.
#pragma once

#include "algorithms/claims.h"
#include "lib/base/budget.h"
#include "lib/witness/witness.h"

namespace adversary::growth {

inline constexpr std::uint64_t usual_effort = 10'000'000;
// With less, hunts are so weak that any cost levels off.
inline constexpr std::uint64_t least_telling_effort = 1'000'000;

struct Options {
  std::uint64_t effort = usual_effort;  // For each point.
  std::map<std::string, Value> params;
  Budget budget;
};

struct Setting {
  std::uint32_t n = 2;
  std::map<std::string, Value> params;
  Crowd crowd;
  std::uint64_t efforts = 1;  // How many times the usual effort a hunt gets.
};

struct Reading {
  double value = 0;
  bool is_unbounded = false;
  bool is_capped = false;         // The effort ended the execution, so the value says little.
  Outcome outcome = Outcome::ok;  // A finding, or `limit`.
  std::string command;
  bool is_assumed = false;  // An assumption of the lock ruled out some executions.
};

class Probe {
 public:
  // `title` is the lock as a command names it.
  Probe(std::string title, Source lock, const Options& options)
      : title_(std::move(title)), lock_(std::move(lock)), options_(options) {}

  bool is_strong_for(Quantity quantity) const {
    return quantity.kind == Quantity::Kind::space || options_.effort >= least_telling_effort;
  }
  // Throws InputError if the lock does not compile in that setting.
  ProgramPtr program(const Setting& setting) const;
  // Every witness is verified. A reading is made once, however many claims ask for it.
  const Reading& read(Quantity quantity, const Setting& setting);

 private:
  std::string command(std::string_view name, const Setting& setting) const;
  Reading hunted(Cost measure, const Setting& setting) const;
  Reading of_runs(Quantity quantity, const Setting& setting) const;
  Reading declared(const Setting& setting) const;

  std::string title_;
  Source lock_;
  const Options& options_;
  std::map<std::string, Reading> readings_;
};

}  // namespace adversary::growth
