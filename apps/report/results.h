// All that `report` finds out about one lock.
#pragma once

#include <memory>

#include "algorithms/claims.h"
#include "constructions/proof/adversary.h"
#include "lib/render/trace.h"

namespace adversary::report {

inline constexpr std::uint64_t usual_effort = 10'000'000;

struct ReportOptions {
  std::string lock;  // As a command line names it.
  Source source;
  std::map<std::string, Value> params;
  std::uint64_t effort = usual_effort;  // The steps of one hunt. All other limits follow from it.
  Budget budget;
};

// What stands behind one statement.
struct Evidence {
  std::string command;                       // That repeats it.
  std::optional<Certified> certified;        // If there is a witness.
  std::shared_ptr<const Trace> trace;        // The same, if it is short enough for the page.
  MemoryModel memory = MemoryModel::atomic;  // Of the witness.
  std::string message;                       // Why it does not apply, or what cut it short.

  bool shows_fault() const { return certified && is_finding(certified->outcome); }
};

// The properties of `check`, and then what it always looks for.
inline constexpr std::array<std::string_view, 5> concerns = {"exclusion", "progress", "starvation",
                                                             "order", "errors"};

// One concern on one memory.
struct PropertyVerdict {
  std::uint32_t holds_up_to = 0;          // It holds up to this N, with any number of passages,
  std::uint32_t holds_bounded_up_to = 0;  // and up to this one,
  std::uint32_t passages = 0;             // with so many.
  bool is_assumed = false;
  bool has_overlaps = false;  // Under `safe`, one write closed another.
  Evidence searched;          // The largest search that was whole, and why the next was not.
  std::uint32_t fails_at = 0;
  Evidence fault;
};

struct MemoryVerdicts {
  MemoryModel memory = MemoryModel::atomic;
  std::array<PropertyVerdict, concerns.size()> verdicts;
  // Packed lines that no whole search reached; nothing if none was whole.
  std::optional<std::vector<std::uint32_t>> unreached;
};

struct Fences {
  struct Needed {
    std::uint32_t line = 0;
    Evidence without;
  };

  MemoryModel memory = MemoryModel::tso;
  bool is_bounded = false;  // To one passage.
  Evidence evidence;        // With a witness if no fences help.
  std::size_t sets = 0;     // Minimal ones.
  std::vector<Needed> smallest;
  std::optional<std::size_t> missing;  // From those that the file has.
};

// One figure, at one N.
struct CostEntry {
  std::uint32_t n = 0;
  Evidence evidence;
  std::optional<std::uint64_t> value;
  std::optional<std::uint64_t> alone;
  std::optional<std::uint64_t> guarantee;
  bool is_unbounded = false;
  bool is_capped = false;
};

struct MeasureCosts {
  Cost measure = Cost::cc_wb;
  std::vector<CostEntry> hunted;
  std::vector<CostEntry> exact;
};

struct ProofCosts {
  const Adversary* adversary = nullptr;
  std::string refusal;  // If the lock is outside its theorem.
  std::vector<CostEntry> forced;
};

struct Results {
  ProgramPtr program;  // At the least N at which it compiles.
  LockClaims claims;
  std::string growth_command;
  std::uint64_t effort = 0;
  std::vector<MemoryVerdicts> correctness;
  std::vector<Fences> fences;
  std::vector<std::uint32_t> sizes;
  std::vector<MeasureCosts> costs;
  std::vector<ProofCosts> proofs;
  std::vector<std::optional<std::uint64_t>> cells;  // Declared, by size; nothing if unbounded.

  // A fault that any lock should be without, or one that goes against the lock's own claims.
  const Evidence* decisive_finding() const;
};

// On the caller's threads, whose number does not change it. Throws InputError if the lock does not
// compile.
Results analyze(const ReportOptions& options);

}  // namespace adversary::report
