// The file from which a halted sweep goes on, in the format of this release or of an earlier one.
#pragma once

#include "apps/experiments/sweep.h"

namespace adversary::sweep {

// A tally for each lock and size.
struct Progress {
  std::vector<Tally> tallies;
  std::vector<std::string> notes;  // They say what was not taken over from the file, and why.
};

class ResumeFile {
 public:
  // `locks` has each of the plan's locks at the least size. All three must outlive this.
  ResumeFile(const Experiment& experiment, const Plan& plan, const std::vector<ProgramPtr>& locks)
      : experiment_(experiment), plan_(plan), locks_(locks) {}

  std::string text_of(const std::vector<Tally>& tallies) const;
  // A row begins again if this release might measure it otherwise. Throws InputError if the text is
  // damaged, is of another sweep or a later release, or if one of the user's files has changed.
  Progress read(std::string_view text) const;

 private:
  struct Heading {
    int format = 0;
    int edition = 0;                       // Of the catalogue.
    std::vector<std::string_view> hashes;  // Of the locks' files, in order.
  };

  Heading read_heading(std::string_view line) const;
  std::vector<Tally> read_tallies(std::string_view line) const;
  std::vector<bool> changed_locks(const Heading& heading) const;
  bool is_complete(std::uint32_t n, const Tally& tally) const;
  [[noreturn]] void refuse_damaged() const;

  const Experiment& experiment_;
  const Plan& plan_;
  const std::vector<ProgramPtr>& locks_;
};

}  // namespace adversary::sweep
