// Checks a witness file line by line, keeping the state and not the steps.
#pragma once

#include "lib/verify/replay.h"
#include "lib/witness/json_splitter.h"

namespace adversary {

// feed() and finish() throw InvalidWitness, as "name:line: reason".
class Verifier {
 public:
  explicit Verifier(std::string name, std::string lock_path = {})
      : name_(std::move(name)), lock_path_(std::move(lock_path)) {}

  // If set, these are called for each confirmed step and for each annotation.
  std::function<void(const Event&, const Costs&)> on_step;
  std::function<void(std::string_view)> on_note;

  Heartbeat heartbeat;  // This applies to the victim's solo passage, which is not in the file.
  bool tolerates_forbidden_cycle = false;  // See Replay::judge().

  void feed(std::string_view line);
  Certified finish() const;
  // These may only be called once the first line has been fed.
  const Header& header() const { return replay_->header(); }
  const Machine& machine() const { return replay_->machine(); }
  std::span<const GhostChange> ghost_changes() const { return replay_->ghost_changes(); }

 private:
  void take(std::string_view line);

  std::string name_;
  std::string lock_path_;
  std::uint64_t line_number_ = 0;
  JsonSplitter splitter_;
  std::optional<Replay> replay_;
  std::optional<Certified> certified_;
};

}  // namespace adversary
