// Replays the steps of a witness from the initial state, and then judges its claims.
#pragma once

#include <set>

#include "lib/base/errors.h"
#include "lib/machine/machine.h"
#include "lib/machine/monitor.h"
#include "lib/verify/activity.h"
#include "lib/verify/recount.h"
#include "lib/verify/release.h"
#include "lib/witness/file.h"

namespace adversary {

// Claims that have been confirmed, and what else the replay showed.
struct Certified : Claims {
  std::string finding;  // For a person, with all that it assumes; empty unless the outcome is one.
  std::vector<ProcessId> crashed;
  Cost measure = Cost::cc_wb;
  bool unbounded = false;  // Every further turn of its cycle adds to the victim's passage.

  // By today's rules. The claims differ only in a witness of version 1.
  CostCounts passage;
  std::optional<CostCounts> alone;
  CostCounts all;

  Contention met;              // By the victim, in that passage.
  std::uint64_t passages = 0;  // Begun, by all.
  std::uint64_t response_time = 0;
  std::uint64_t cells_touched = 0;
  std::uint64_t covered = 0;  // The cells that somebody is poised to write at the end.
  std::optional<std::uint64_t> cells_declared;  // Nothing if they have no bound.

  std::optional<std::uint64_t>
      unreleased;     // For a violated release, the step whose write is missed, from 0.
  std::string limit;  // From certify(): Witness::limit, of the part that was verified.
  // Only from a replay that tolerates it: why the cycle is not known to repeat. The outcome is then
  // just the file's claim, and neither `finding` nor `unbounded` is set.
  std::string warning;

  bool was_overcounted() const { return all.costs != total || (alone && alone->costs != solo); }
};

// Both member functions throw InvalidWitness.
class Replay {
 public:
  explicit Replay(Header header);

  const Header& header() const { return header_; }
  const Machine& machine() const { return machine_; }
  // What the ghost code of the last step did.
  std::span<const GhostChange> ghost_changes() const {
    return monitor_ ? monitor_->ghost_changes() : std::span<const GhostChange>();
  }
  // Earlier releases wrote witnesses whose cycle an assumption forbids. Their steps are real, so
  // they can still be shown, with a warning.
  void tolerate_forbidden_cycle() { tolerates_forbidden_cycle_ = true; }
  std::pair<Event, Costs> take(const StepLine& line);
  // For a witness that is never written down.
  std::pair<Event, Costs> take(const Move& move);
  Certified judge(const LastLine& last, const Pace& pace = {});  // Only once.

 private:
  struct Cycle {
    Machine start;
    std::set<ProcessId> stepped;
    std::set<std::pair<ProcessId, CellId>> committed;
    std::set<ProcessId> entered;
    std::set<ProcessId> finished;
    std::vector<Event> events;             // Kept only if it is to show a cost.
    std::optional<Machine> watched_start;  // These two only if an assumption depends on a ghost.
    std::vector<Move> moves;
  };

  struct Passage {
    CostCounts counted;
    Contention met;
  };

  static void insist(bool holds, const char* otherwise) {
    if (!holds) throw InvalidWitness(otherwise);
  }
  // A search for these need not have been asked about exclusion.
  static bool shows_another_fault(Outcome outcome) {
    return is_finding(outcome) && outcome != Outcome::exclusion_violated;
  }

  std::uint64_t measured(const Passage& passage) const;
  std::uint32_t place_in_buffer(ProcessId p, const std::optional<std::string>& var) const;
  Event apply(const Move& move);
  std::optional<std::string> judge_breach() const;
  void watch_order(const Event& event);
  void judge_costs(Certified& certified, const Pace& pace) const;
  void add_unclaimed(Certified& certified) const;
  void judge_crashes() const;
  void judge_growth();
  void judge_repetition(const Pace& pace);
  std::string assumptions() const;
  std::vector<ProcessId> judge_fairness() const;
  std::string judge_release() const;
  std::string judge_outcome() const;

  Header header_;
  Machine machine_;
  Recount recount_;
  Activity activity_;
  ReleaseCheck release_;
  std::optional<Monitor> monitor_;
  std::optional<ProcessId> last_mover_;
  std::uint64_t events_ = 0;
  std::uint64_t passages_ = 0;
  bool flipped_ = false;
  bool tolerates_forbidden_cycle_ = false;
  CostCounts total_;
  std::vector<Passage> victim_passages_;
  std::set<ProcessId> participants_;
  std::set<ProcessId> inside_;
  std::optional<Cycle> cycle_;
  std::set<ProcessId> latecomers_;  // They began while the victim was past its doorway.
  std::optional<ProcessId> overtaker_;
};

}  // namespace adversary
