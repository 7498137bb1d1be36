// All that `report` finds out about one lock.
#pragma once

#include <memory>

#include "algorithms/claims.h"
#include "apps/report/properties.h"
#include "constructions/proof/adversary.h"
#include "lib/render/trace.h"
#include "lib/search/fence_sites.h"

namespace adversary::report {

inline constexpr std::uint64_t usual_effort = 10'000'000;
inline constexpr std::uint32_t usual_greatest_n = 32;

inline constexpr const char* under_assumption = "it holds under the lock's assumption";

struct ReportOptions {
  std::string lock;  // As a command line names it.
  Source source;
  std::map<std::string, Value> params;
  std::uint64_t effort = usual_effort;  // The steps of one hunt. All other limits follow from it.
  std::uint32_t greatest_n = usual_greatest_n;
  Budget budget;
};

// What stands behind one statement.
struct Evidence {
  std::string command;                       // That repeats it.
  std::optional<Certified> certified;        // If there is a witness.
  std::shared_ptr<const Trace> trace;        // The same, if it is short enough for the page.
  MemoryModel memory = MemoryModel::atomic;  // Of the witness.
  std::string message;                       // Why it does not apply, or what cut it short.
  bool cycle_flips_coins = false;

  bool shows_fault() const { return certified && is_finding(certified->outcome); }
};

// A verified execution of the lock, as it is written, that violates a property.
struct Finding {
  std::string by;  // The subcommand that found it.
  std::uint32_t n = 0;
  Evidence evidence;
};

// What is known of one property on one memory model.
struct PropertyVerdict {
  std::uint32_t holds_up_to = 0;          // The greatest N, with any number of passages.
  std::uint32_t holds_bounded_up_to = 0;  // The greatest N, with at most `passages` each.
  std::uint32_t passages = 0;
  bool is_assumed = false;
  bool has_overlaps = false;      // Under `safe`, one write closed another.
  Evidence searched;              // The largest search that was complete, and why the next was not.
  std::vector<Finding> findings;  // The one with the least N comes first.

  std::uint32_t searched_up_to() const { return std::max(holds_up_to, holds_bounded_up_to); }
  const Finding* first_finding() const { return findings.empty() ? nullptr : &findings.front(); }
};

struct MemoryVerdicts {
  MemoryModel memory = MemoryModel::atomic;
  std::array<PropertyVerdict, properties.size()> verdicts;
  // Packed lines that no whole search reached; nothing if none was whole.
  std::optional<std::vector<std::uint32_t>> unreached;
};

struct Fences {
  struct Needed {
    search::FenceSite site;
    Evidence without;

    std::uint32_t line() const { return site.after.line; }
  };

  MemoryModel memory = MemoryModel::tso;
  bool is_bounded = false;  // To one passage.
  Evidence evidence;        // With a witness if no fences help.
  std::size_t sets = 0;     // Minimal ones.
  std::vector<Needed> smallest;
  // The witnesses above may be of the lock with other fences, so its own failure is kept apart.
  std::optional<Finding> finding;
  std::optional<std::size_t> missing;  // From those that the file has.
  std::size_t harmful = 0;             // Of those, as they delay ghost code.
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
  bool is_assumed = false;  // An assumption of the lock kept executions out of the search.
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
  // The lock is written for two processes but lacks `sides 2`, so it was analyzed at N = 2 only.
  bool lacks_sides = false;
  Halt halt = Halt::none;                   // The limit that cut the report short, if any.
  std::vector<MemoryVerdicts> correctness;  // Atomic memory comes first.
  std::vector<Fences> fences;
  std::vector<std::uint32_t> sizes;
  std::vector<MeasureCosts> costs;
  std::vector<ProofCosts> proofs;
  std::vector<std::optional<std::uint64_t>> cells;  // Declared, by size; nothing if unbounded.
};

// On the caller's threads, whose number does not change it. Throws InputError if the lock does not
// compile.
Results analyze(const ReportOptions& options);

}  // namespace adversary::report
