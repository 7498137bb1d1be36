// The active, covering and reserve writers of section 7.3.2, their ranks, and chain erasing.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <functional>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "lib/language/value.h"

namespace adversary::covering {

class Writers {
 public:
  // A segment index and a cell for which covering writers were selected.
  enum class Pair : std::uint32_t {};
  struct Deployment {
    std::uint32_t segment = 0;
    ProcessId writer{};
  };

  Writers(std::uint32_t n, std::uint32_t c) : c_(c), roles_(n) {}

  std::uint32_t induction_number = 1;  // m_H

  Pair select(std::span<const ProcessId> active, std::span<const ProcessId> covering);
  // C(p, m): a reserve writer for each covered cell that p has written (R2).
  void deploy_for(ProcessId p, std::uint32_t segment);

  bool is_erased(ProcessId p) const { return roles_[index(p)].erased; }
  bool is_covering(ProcessId p) const { return roles_[index(p)].pair.has_value(); }
  std::span<const Deployment> deployments(ProcessId covered) const;
  const std::set<ProcessId>& active_writers(Pair pair) const { return at(pair).active; }  // AW
  std::size_t covering_writers(Pair pair) const { return at(pair).covering; }             // |CW|
  std::size_t exchanges() const { return exchanges_; }

  std::int64_t req(Pair pair) const;   // (7.15)
  std::int64_t rank(Pair pair) const;  // (7.16)
  std::int64_t max_rank() const;

  // Returns the covering writers of p to the reserve. If p is itself deployed, a reserve writer
  // takes its place first (Figure 7.7).
  void erase(ProcessId p);

  // Figure 7.11, lines 2 to 7. `choose` is line 6, and `erased` is told of lines 4 and 7.
  void chain_erase(std::span<const ProcessId> to_erase,
                   const std::function<ProcessId(const std::set<ProcessId>&)>& choose,
                   const std::function<void(ProcessId)>& erased);

 private:
  struct WriterGroup {
    std::set<ProcessId> active;
    std::size_t covering = 0;
    std::vector<ProcessId> reserve;  // It may still list erased processes.
  };
  struct WriterRole {
    std::optional<Pair> pair;         // The process is a covering writer of this pair.
    std::optional<ProcessId> covers;  // cp(q)
    bool erased = false;
  };
  struct Covered {
    std::vector<Pair> pairs;
    std::vector<Deployment> deployments;
  };

  const WriterGroup& at(Pair pair) const { return groups_[static_cast<std::size_t>(pair)]; }
  WriterGroup& at(Pair pair) { return groups_[static_cast<std::size_t>(pair)]; }
  ProcessId take_reserve(Pair pair, ProcessId covered);

  std::int64_t c_;
  std::vector<WriterGroup> groups_;
  std::vector<WriterRole> roles_;
  absl::flat_hash_map<ProcessId, Covered> covered_;
  std::size_t exchanges_ = 0;
};

}  // namespace adversary::covering
