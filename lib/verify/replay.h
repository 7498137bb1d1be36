// Replays the steps of a witness from the initial state, and then judges its claims.
#pragma once

#include <set>

#include "lib/machine/machine.h"
#include "lib/verify/recount.h"
#include "lib/witness/file.h"

namespace adversary {

// Claims that have been confirmed.
struct Certified : Claims {
  std::string finding;  // For a person; empty unless the outcome is a finding.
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
  Certified judge(const LastLine& last) const;

 private:
  struct Cycle {
    Machine start;
    std::set<ProcessId> stepped;
    std::set<ProcessId> committed;
    std::set<ProcessId> entered;
    std::set<ProcessId> finished;
    Costs of_victim;
  };

  void watch_order(const Event& event);
  void judge_costs() const;
  std::vector<ProcessId> judge_fairness() const;
  std::string judge_outcome() const;

  Header header_;
  Machine machine_;
  Recount recount_;
  std::uint64_t events_ = 0;
  Costs total_;
  std::vector<Costs> victim_passages_;
  std::set<ProcessId> participants_;
  std::set<ProcessId> inside_;
  std::optional<Cycle> cycle_;
  std::set<ProcessId> latecomers_;  // They began while the victim was past its doorway.
  std::optional<ProcessId> overtaker_;
};

}  // namespace adversary
