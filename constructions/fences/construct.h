// Ben-Baruch and Hendler's adversary (section 3.1): under TSO, adaptivity costs fences.
#pragma once

#include <vector>

#include "constructions/erasing/run_record.h"
#include "constructions/erasing/snapshot.h"
#include "constructions/proof/reasoning.h"
#include "constructions/proof/scope.h"

namespace adversary::fences {

using namespace erasing;

inline constexpr TheoremScope scope{LockClass::with_comparisons, Cost::fences, true};

enum class PhaseKind : std::uint8_t { read, write, comparison, regularization };

constexpr std::string_view name(PhaseKind kind) {
  constexpr std::array<std::string_view, 4> names = {"read", "write", "comparison",
                                                     "regularization"};
  return names[static_cast<std::size_t>(kind)];
}

inline constexpr ProofCase read_case{"read",
                                     "Before its fence each process reads a new cell. One that "
                                     "would see an active process, or be seen, may be erased."};
inline constexpr ProofCase low_case{
    "low-contention",
    "The buffered writes go to many different cells, and each cell keeps one writer."};
inline constexpr ProofCase high_case{"high-contention",
                                     "Many buffered writes go to one cell. They are committed in "
                                     "the order of ids, so that only the last can be seen."};
inline constexpr ProofCase comparison_case{
    "comparison",
    "The buffers drain for a comparison, not a fence. The paper leaves this case out."};
inline constexpr ProofCase regularization_case{
    "regularization",
    "The highest id finishes its passage, after which no active process is visible."};
inline constexpr std::array proof_cases = {read_case, low_case, high_case, comparison_case,
                                           regularization_case};

// The cells of each active process's buffered writes, oldest first. It is empty for many processes.
using Buffers = std::vector<std::pair<ProcessId, std::vector<CellId>>>;

struct Phase {
  PhaseKind kind = PhaseKind::read;
  std::size_t active = 0;  // They are counted before the phase.
  std::size_t steps = 0;   // The paper's s, t or m: each is one critical event.
  std::size_t high_contention_steps = 0;
  bool completed_fence = false;  // If a write phase leaves this false, comparisons follow.
  std::size_t erased = 0;
  std::optional<ProcessId> finished;
  std::size_t survivors = 0;
};

// One step of a phase. It is only recorded while few processes are active.
struct PhaseStep {
  enum class Kind : std::uint8_t { read, low_contention, high_contention, erase, roll_forward };

  Kind move = Kind::read;
  AccessSummary accesses;  // This is empty for `erase` and `roll_forward`.
  std::size_t behind = 0;  // An `erase` erases this many, which had not ended the phase.
  std::size_t survivors = 0;
  StageSnapshot snapshot;
};

// A phase, possibly unfinished, or one step of it.
struct Stage {
  std::size_t round = 0;
  Phase phase;
  std::optional<PhaseStep> step;
  Buffers buffers;      // They are as the stage begins.
  Reasoning reasoning;  // A phase has what none of its recorded steps has.
};

// A round leads from H_i to H_i+1. The last one stops once fewer than two processes are active.
using Round = std::vector<Phase>;

// The k-th process to finish knows of none but those before it: its total contention is k.
struct FinishedPassage {
  ProcessId process{};
  std::uint64_t critical = 0;
  std::uint64_t fences = 0;
  std::uint64_t comparisons = 0;

  std::pair<std::uint64_t, std::uint64_t> drains() const { return {fences + comparisons, fences}; }
};

struct Result : RunRecord {
  std::vector<Round> rounds;
  std::vector<Stage> stages;
  std::size_t unlisted_inequalities = 0;  // They held too, late in very long phases.
  std::vector<FinishedPassage> passages;  // This is empty unless the outcome is `ok`.
  std::size_t victim = 0;                 // This is an index into `passages`.

  auto forced() const { return (passages.empty() ? FinishedPassage{} : passages[victim]).drains(); }
};

// The witness is on `tso`, unless a buffered write was replaced in it.
// The lock must be compiled with its fences. Throws InputError if it is outside the class.
Result construct(const ProgramPtr& program, const Request& options = {});

}  // namespace adversary::fences
