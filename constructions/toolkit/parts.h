// What lies behind a public Computation.
#pragma once

#include "adversary/toolkit.h"
#include "constructions/toolkit/bridge.h"
#include "constructions/toolkit/recording.h"
#include "lib/cost/meter.h"
#include "lib/render/trace.h"

namespace adversary::toolkit {

inline constexpr std::uint64_t usual_steps = 10'000'000;

// The costs of a tape, which are brought up to date when somebody asks. A copy begins anew.
class Bill {
 public:
  struct Counts {
    Meter meter;
    std::size_t steps = 0;
    Costs total;
    absl::flat_hash_map<ProcessId, Costs> passages;
  };

  Bill() = default;
  Bill(const Bill& /*other*/) noexcept {}
  Bill& operator=(const Bill&) = delete;

  Counts& of(const Recording& recording);
  void forget() { counts_.reset(); }

 private:
  std::optional<Counts> counts_;
};

// What befell a process, for the note of its round.
struct Mark {
  enum class Kind : std::uint8_t { erased, rolled_forward };

  Kind kind = Kind::erased;
  ProcessId process{};
  std::size_t length = 0;  // Of the tape at the time.
  std::size_t round = 0;   // The notes before it.
};

struct Round {
  Annotation annotation;
  std::size_t end = 0;
};

struct Computation::Parts {
  Parts(const ProgramPtr& program, MemoryModel memory, Allowance given);
  // With the first steps of a witness.
  Parts(const Trace& trace, std::size_t steps, Allowance given);

  const Program& program() const { return *recording.program(); }
  const Machine& machine() const { return recording.machine(); }
  ProcessId id(Process p) const;

  Action action_of(const Recording::Frame& frame) const;
  // Its poised step. A free coin falls as false.
  Move step_of(ProcessId p) const;
  // Whether that waits for its buffer.
  bool is_blocked(ProcessId p) const { return machine().awaited_commit(p).has_value(); }

  // With all the checks of a user's move.
  void make(const Move& move);
  Action take(const Move& move);
  void take_back(std::size_t length);
  void mark(Mark::Kind kind, ProcessId p) {
    marks.push_back({kind, p, recording.size(), rounds.size()});
  }
  // From each of these places on, that process's steps go.
  void erase(const absl::flat_hash_map<ProcessId, Recording::StepIndex>& from);
  // The last steps form a cycle. It is a finding if it is fair, and makes no progress. If only an
  // assumption keeps it from being one, `must_end` says whether to repeat it up to there.
  Ending judge_cycle(std::size_t start, bool must_end);
  Witness witness(Cost measure) const;

  Recording recording;
  Allowance allowance;
  Bill bill;
  std::map<ProcessId, std::size_t> crashed;  // With the length at the time.
  std::vector<Mark> marks;
  std::vector<Round> rounds;
  std::optional<std::string>
      limit;  // Once one was reached. It has words if it was not the budget's.
};

}  // namespace adversary::toolkit
