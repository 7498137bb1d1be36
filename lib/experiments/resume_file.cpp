// The first line is `adversary-sweep FORMAT "SIGNATURE" EDITION HASH...`, and the second has the
// tallies. Formats 1 and 2 lack the edition, which is then the same number as the format. Format 1
// repeats the hashes for each size, as N:HASH.
#include "lib/experiments/resume_file.h"

#include <fmt/core.h>

#include "algorithms/catalogue.h"
#include "lib/base/json.h"
#include "lib/base/numbers.h"
#include "lib/base/text_encoding.h"

namespace adversary::sweep {
namespace {

constexpr std::string_view resume_magic = "adversary-sweep ";
constexpr int resume_format = 3;

// This is MurmurHash64A, with the seed that makes it equal to libstdc++'s std::hash, which wrote
// the first resume files. Other standard libraries hash differently.
std::string hash_of(const Source& file) {
  constexpr std::uint64_t seed = 0xc70f6907;
  constexpr std::uint64_t factor = 0xc6a4a7935bd1e995;
  const auto shift_mix = [](std::uint64_t word) { return word ^ word >> 47; };
  std::uint64_t hash = seed ^ file.text.size() * factor;
  for (std::size_t start = 0; start < file.text.size(); start += 8) {
    const std::string_view bytes = std::string_view(file.text).substr(start, 8);
    std::uint64_t word = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i)
      word |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << 8 * i;
    hash = (hash ^ (bytes.size() == 8 ? shift_mix(word * factor) * factor : word)) * factor;
  }
  return fmt::format("{:x}", shift_mix(shift_mix(hash) * factor));
}

}  // namespace

std::string ResumeFile::text_of(const std::vector<Tally>& tallies) const {
  std::string text = fmt::format("{}{} {} {}", resume_magic, resume_format,
                                 adversary::to_json(plan_.signature), catalogue_edition());
  for (const ProgramPtr& lock : locks_) {
    for (const Source& file : lock->files()) (text += ' ') += hash_of(file);
  }
  return fmt::format("{}\n{}\n", text, to_text(tallies));
}

SweepState ResumeFile::read(std::string_view text) const {
  const std::string plain = as_plain_text(text);
  const std::size_t end = plain.find('\n');
  if (end == std::string::npos) refuse_damaged();
  const Heading heading = read_heading(std::string_view(plain).substr(0, end));
  std::optional<std::vector<Tally>> tallies = tallies_from(std::string_view(plain).substr(end));
  if (!tallies || tallies->size() != locks_.size() * plan_.sizes.size()) refuse_damaged();
  SweepState progress{std::move(*tallies)};
  const std::vector<bool> has_changed = changed_locks(heading);

  std::size_t row = 0;
  std::size_t outdated = 0;
  for (std::size_t lock = 0; lock < locks_.size(); ++lock) {
    if (has_changed[lock])
      progress.notes.push_back(
          fmt::format("The catalogue has changed {} since {} was saved, so its rows began again.",
                      locks_[lock]->name(), plan_.resume_file));
    for (const std::uint32_t n : plan_.sizes) {
      Tally& tally = progress.tallies[row++];
      if (has_changed[lock]) tally = {};
      // Earlier releases reported some false findings, so those rows are measured again.
      if (heading.format < resume_format && tally.runs > 0 &&
          (is_finding(tally.outcome) ||
           (experiment_.is_outdated && experiment_.is_outdated(heading.format, tally)))) {
        tally = {};
        ++outdated;
      }
      if (!is_complete(n, tally)) refuse_damaged();
    }
  }
  if (outdated > 0)
    progress.notes.push_back(fmt::format(
        "{} is from an earlier release. Rows whose results may have been corrected since began "
        "again: {} of {}.",
        plan_.resume_file, outdated, row));
  return progress;
}

ResumeFile::Heading ResumeFile::read_heading(std::string_view line) const {
  const std::size_t open = line.find(" \"");
  const std::size_t close = line.rfind('"');
  if (!line.starts_with(resume_magic) || open == std::string_view::npos || close == open + 1)
    refuse_damaged();
  const int format =
      decimal<int>(line.substr(resume_magic.size(), open - resume_magic.size())).value_or(0);
  if (format < 1) refuse_damaged();
  if (format > resume_format)
    throw InputError(
        fmt::format("{} is from a later release; go on with that release", plan_.resume_file));
  const std::string_view signature = line.substr(open + 1, close - open);
  if (signature != adversary::to_json(plan_.signature))
    throw InputError(
        fmt::format("{} is the state of another sweep, {}; finish that one, or choose another -o",
                    plan_.resume_file, signature));

  Heading heading{format, format, list_items(line.substr(close + 1))};
  if (heading.hashes.empty()) refuse_damaged();
  if (format >= 3) {
    heading.catalogue_edition = decimal<int>(heading.hashes.front()).value_or(0);
    heading.hashes.erase(heading.hashes.begin());
  }
  if (heading.catalogue_edition < 1) refuse_damaged();
  if (heading.catalogue_edition > catalogue_edition())
    throw InputError(fmt::format("{} was saved with a later catalogue; go on with that release",
                                 plan_.resume_file));
  for (std::string_view& hash : heading.hashes) hash.remove_prefix(hash.find(':') + 1);
  return heading;
}

// Built-in locks are compared by edition and not by hash, since a new comment changes the hash.
std::vector<bool> ResumeFile::changed_locks(const Heading& heading) const {
  std::vector<bool> has_changed(locks_.size());
  auto next = heading.hashes.begin();
  for (std::size_t lock = 0; lock < locks_.size(); ++lock) {
    const std::string given_as = lock < plan_.names.size() ? plan_.names[lock] : "";
    for (const Source& file : locks_[lock]->files()) {
      const std::string& key = &file == &locks_[lock]->files().front() ? given_as : file.name;
      if (find_in_catalogue(key)) {
        if (has_changed_since(key, heading.catalogue_edition)) has_changed[lock] = true;
      } else if (key != tournament_file) {
        next = std::find(next, heading.hashes.end(), hash_of(file));
        if (next == heading.hashes.end())
          throw InputError(fmt::format(
              "{} has changed since {} was saved; restore it to go on, or choose another -o",
              file.name, plan_.resume_file));
        ++next;
      }
    }
  }
  return has_changed;
}

// A tally is complete if it has all that the experiment will look up in it.
bool ResumeFile::is_complete(std::uint32_t n, const Tally& tally) const {
  if (static_cast<std::size_t>(tally.outcome) >= outcome_names.size()) return false;
  if (tally.outcome != Outcome::ok || tally.runs == 0) return true;
  if (tally.runs > experiment_.runs(n)) return false;
  try {
    experiment_.conclude(n, tally);
  } catch (const std::out_of_range&) {
    return false;
  }
  return true;
}

void ResumeFile::refuse_damaged() const {
  throw InputError(fmt::format("{} is damaged; remove it to begin again", plan_.resume_file));
}

}  // namespace adversary::sweep
