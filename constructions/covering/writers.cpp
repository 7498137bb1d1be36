#include "constructions/covering/writers.h"

#include <algorithm>

#include "constructions/erasing/stop.h"

namespace adversary::covering {

using erasing::require;

Writers::Pair Writers::select(std::span<const ProcessId> active,
                              std::span<const ProcessId> covering) {
  const auto pair = static_cast<Pair>(groups_.size());
  groups_.push_back(
      {{active.begin(), active.end()}, covering.size(), {covering.rbegin(), covering.rend()}});
  for (const ProcessId p : active) covered_[p].pairs.push_back(pair);
  for (const ProcessId q : covering) roles_[index(q)].pair = pair;
  return pair;
}

ProcessId Writers::take_reserve(Pair pair, ProcessId covered) {
  std::vector<ProcessId>& reserve = at(pair).reserve;
  while (!reserve.empty() && is_erased(reserve.back())) reserve.pop_back();
  require(!reserve.empty(), "Lemma D.5: a rank below c leaves a reserve writer");
  const ProcessId q = reserve.back();
  reserve.pop_back();
  roles_[index(q)].covers = covered;
  return q;
}

void Writers::deploy_for(ProcessId p, std::uint32_t segment) {
  const auto own = covered_.find(p);
  if (own == covered_.end()) return;
  for (const Pair pair : own->second.pairs)
    own->second.deployments.push_back({segment, take_reserve(pair, p)});
}

std::span<const Writers::Deployment> Writers::deployments(ProcessId covered) const {
  const auto own = covered_.find(covered);
  if (own == covered_.end()) return {};
  return own->second.deployments;
}

std::int64_t Writers::req(Pair pair) const {
  return c_ * (std::ssize(at(pair).active) + c_ - induction_number);
}

std::int64_t Writers::rank(Pair pair) const {
  if (at(pair).active.empty() || at(pair).covering == 0) return 0;
  return std::max<std::int64_t>(0, req(pair) - static_cast<std::int64_t>(at(pair).covering));
}

std::int64_t Writers::max_rank() const {
  std::int64_t most = 0;
  for (std::uint32_t i = 0; i < groups_.size(); ++i) most = std::max(most, rank(Pair{i}));
  return most;
}

void Writers::erase(ProcessId p) {
  WriterRole& role = roles_[index(p)];
  role.erased = true;
  if (role.pair) --at(*role.pair).covering;
  if (role.pair && role.covers) {  // Lemma D.6
    std::ranges::find(covered_[*role.covers].deployments, p, &Deployment::writer)->writer =
        take_reserve(*role.pair, *role.covers);
    ++exchanges_;
  }
  const auto own = covered_.find(p);
  if (own == covered_.end()) return;
  for (const Pair pair : own->second.pairs) at(pair).active.erase(p);
  for (const Deployment& deployment : own->second.deployments) {
    WriterRole& freed = roles_[index(deployment.writer)];
    freed.covers.reset();
    at(freed.pair.value()).reserve.push_back(deployment.writer);
  }
  covered_.erase(own);
}

// By (7.20) only the pair for which a process covered can gain rank when it is erased.
void Writers::chain_erase(std::span<const ProcessId> to_erase,
                          const std::function<ProcessId(const std::set<ProcessId>&)>& choose,
                          const std::function<void(ProcessId)>& erased) {
  for (ProcessId p : to_erase) {
    while (!is_erased(p)) {
      erase(p);
      erased(p);
      const std::optional<Pair> pair = roles_[index(p)].pair;
      if (pair && rank(*pair) >= c_) p = choose(active_writers(*pair));
    }
  }
}

}  // namespace adversary::covering
