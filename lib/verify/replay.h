// Replays the steps of a witness from the initial state, and then judges its claims.
#pragma once

#include <set>

#include "lib/machine/machine.h"
#include "lib/verify/recount.h"
#include "lib/witness/file.h"

namespace adversary {

// Claims that have been confirmed, and what else the replay showed.
struct Certified : Claims {
  std::string finding;  // For a person, with all that it assumes; empty unless the outcome is one.
  std::vector<ProcessId> crashed;
  Cost measure = Cost::cc_wb;
  bool unbounded = false;  // Every further turn of its cycle adds to the victim's passage.

  // By today's rules. The claims differ only in a witness of version 1.
  Counted passage;
  std::optional<Counted> alone;
  Counted all;

  bool was_overcounted() const { return all.costs != total || (alone && alone->costs != solo); }
};

// Both member functions throw InvalidWitness.
class Replay {
 public:
  explicit Replay(Header header);

  const Header& header() const { return header_; }
  const Machine& machine() const { return machine_; }
  std::pair<Event, Costs> take(const StepLine& line);
  // For a witness that is never written down.
  std::pair<Event, Costs> take(const Move& move);
  Certified judge(const LastLine& last, const Pace& pace = {});  // Only once.

 private:
  struct Cycle {
    Machine start;
    std::set<ProcessId> stepped;
    std::set<ProcessId> committed;
    std::set<ProcessId> entered;
    std::set<ProcessId> finished;
    std::vector<Event> events;  // Kept only if it is to show a cost.
  };

  std::uint64_t measured(const Counted& counted) const;
  void watch_order(const Event& event);
  void judge_costs(Certified& certified, const Pace& pace) const;
  void judge_crashes() const;
  void judge_growth();
  std::string assumptions() const;
  std::vector<ProcessId> judge_fairness() const;
  std::string judge_outcome() const;

  Header header_;
  Machine machine_;
  Recount recount_;
  std::uint64_t events_ = 0;
  bool flipped_ = false;
  Counted total_;
  std::vector<Counted> victim_passages_;
  std::set<ProcessId> participants_;
  std::set<ProcessId> inside_;
  std::optional<Cycle> cycle_;
  std::set<ProcessId> latecomers_;  // They began while the victim was past its doorway.
  std::optional<ProcessId> overtaker_;
};

}  // namespace adversary
