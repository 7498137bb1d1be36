// The checkpoint file from which a halted sweep resumes. Files of earlier releases are read too.
#pragma once

#include "lib/experiments/sweep.h"

namespace adversary::sweep {

struct SweepState {
  std::vector<Tally> tallies;      // There is one for each lock and size.
  std::vector<std::string> notes;  // They say which saved rows were discarded, and why.
};

class ResumeFile {
 public:
  // `locks` holds the plan's locks at the smallest size. The arguments must outlive this object.
  ResumeFile(const Experiment& experiment, const SweepPlan& plan,
             const std::vector<ProgramPtr>& locks)
      : experiment_(experiment), plan_(plan), locks_(locks) {}

  std::string text_of(const std::vector<Tally>& tallies) const;
  // Discards a row if this release might measure it differently. Throws InputError if the text is
  // damaged, belongs to another sweep or a later release, or if a user's lock file has changed.
  SweepState read(std::string_view text) const;

 private:
  struct Heading {
    int format = 0;
    int catalogue_edition = 0;
    std::vector<std::string_view> hashes;  // There is one for each file of each lock, in order.
  };

  Heading read_heading(std::string_view line) const;
  std::vector<bool> changed_locks(const Heading& heading) const;
  bool is_complete(std::uint32_t n, const Tally& tally) const;
  [[noreturn]] void refuse_damaged() const;

  const Experiment& experiment_;
  const SweepPlan& plan_;
  const std::vector<ProgramPtr>& locks_;
};

}  // namespace adversary::sweep
