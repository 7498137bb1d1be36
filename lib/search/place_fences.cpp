// Each counterexample names sites of which one needs a fence. The candidates are the minimal sets
// that meet all those constraints, and they grow until each works. A fence can also cause a
// violation, by delaying ghost code, so a constraint applies only to the sets that have the fences
// which its counterexample relies on.
#include "lib/search/place_fences.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/base/errors.h"
#include "lib/language/compiler/compile.h"
#include "lib/math/hitting_sets.h"
#include "lib/search/fence_constraint.h"
#include "lib/search/initial_states.h"

namespace adversary::search {
namespace {

class FenceSearch {
 public:
  FenceSearch(const ProgramPtr& program, const Scope& scope, const Properties& properties,
              std::uint64_t most_states)
      : program_(program),
        scope_(scope),
        properties_(properties),
        most_states_(most_states),
        sites_(*program, {.includes_exit = properties.release}) {}

  Placement all() && {
    Verdict& verdict = result_.verdict;
    try {
      Scope atomic = scope_;
      atomic.memory = MemoryModel::atomic;
      verdict.witness = search(program_, atomic);
      if (!verdict.witness) place();
    } catch (const CutShort& limit) {
      verdict.bounds_touched.emplace(limit.what());
    }
    verdict.conclude();
    return std::move(result_);
  }

 private:
  using Set = HittingSets::Set;

  void place() {
    const auto take_all = [&](const Set& set) { return add_set(set); };
    find_sets({}, take_all);
    if (result_.sets.empty() && sites_.has_ghost_code_after_a_write()) {
      sites_ = FenceSites(*program_, {properties_.release, true});
      violations_.clear();
      find_sets({}, take_all);
    }
    judge_present();
    if (!result_.present) result_.verdict.witness = last_violation_;
  }

  // A bound matters only to a search that finds nothing.
  std::optional<Witness> search(const ProgramPtr& program, const Scope& scope,
                                bool reports_bounds = true) {
    if (result_.verdict.states > most_states_)
      throw CutShort(fmt::format("more than {} states in all searches", most_states_));
    Verdict verdict = check(program, scope, properties_);
    if (!verdict.witness && scope.budget.halted())
      throw CutShort(std::string(reason(scope.budget.halt())));
    ++result_.searches;
    was_complete_ = verdict.is_complete;
    if (verdict.witness || (!reports_bounds && !was_complete_)) verdict.bounds_touched.clear();
    add_coverage(result_.verdict, verdict);
    if (verdict.witness) verdict.witness->made_by = "place-fences";
    return std::move(verdict.witness);
  }

  // Without fences long buffers multiply the states, and most violations need none.
  const std::optional<Witness>& violation_with(const Fencing& fencing) {
    if (const auto known = violations_.find(fencing); known != violations_.end())
      return known->second;
    scope_.budget.show(
        fmt::format("{} searches; {} sets so far", result_.searches, result_.sets.size()));
    const ProgramPtr program =
        compile_again(*program_, program_->configuration(), sites_.text_with(fencing));
    Scope scope = scope_;
    scope.budget = scope_.budget.without_progress();
    scope.max_buffer = std::min(3U, scope_.max_buffer);
    std::optional<Witness> violation =
        search(program, scope, scope.max_buffer == scope_.max_buffer);
    if (!violation && !was_complete_ &&
        std::exchange(scope.max_buffer, scope_.max_buffer) < scope_.max_buffer)
      violation = search(program, scope);
    return violations_[fencing] = std::move(violation);
  }

  // Calls `take` with each minimal set that makes the lock correct together with the kept fences,
  // until it returns false.
  void find_sets(const Set& kept, const std::function<bool(const Set&)>& take) {
    constexpr std::size_t most_candidates = 20'000;
    HittingSets candidates;
    std::set<Set> working;
    while (true) {
      const auto next = std::ranges::find_if(
          candidates.all(), [&](const Set& set) { return !working.contains(set); });
      if (next == candidates.all().end()) return;
      const Set& set = *next;  // It is valid until the candidates change.
      if (const std::optional<Witness>& violation = violation_with({kept, set})) {
        const FenceConstraint constraint = constraint_from(*violation, sites_.sites(), set);
        candidates.require_hit(constraint.one_needed, constraint.premise);
        if (candidates.all().empty()) last_violation_ = violation;
        if (candidates.all().size() > most_candidates)
          throw CutShort(fmt::format("more than {} sets are in question", most_candidates));
      } else if (working.insert(set); !take(set)) {
        return;
      }
    }
  }

  bool add_set(const Set& set) {
    std::vector<Placement::Fence> fences;
    for (const std::uint32_t site : set) {
      Set rest = set;
      rest.erase(site);
      const std::optional<Witness>& violation = violation_with({{}, rest});
      if (!violation) throw CutShort("a bound hid the reason for a fence");
      fences.push_back({sites_.site(site), *violation});
    }
    std::ranges::stable_sort(fences, is_before,
                             [](const Placement::Fence& fence) { return fence.site.after; });
    if (result_.sets.empty()) result_.fenced_text = sites_.tidy_text_with({{}, set});
    result_.sets.push_back(std::move(fences));
    return true;
  }

  // The kept fences with the fewest others that make the lock correct, if any do.
  std::optional<Fencing> completed(const Set& kept) {
    std::optional<Fencing> fencing;
    find_sets(kept, [&](const Set& set) {
      fencing = {kept, set};
      return false;
    });
    return fencing;
  }

  // Keeps each of the file's fences in turn, if the lock can still be made correct with it.
  Fencing completed_without_harmful(std::vector<Position>& harmful) {
    Fencing mended = completed({}).value();
    for (const std::uint32_t fence : sites_.fences()) {
      Set more = mended.kept;
      more.insert(fence);
      if (const std::optional<Fencing> fencing = completed(more)) {
        mended = *fencing;
      } else {
        harmful.push_back(sites_.place_of_fence(fence));
      }
    }
    return mended;
  }

  void judge_present() {
    Placement::Present present{sites_.fences().size()};
    std::optional<Fencing> mended = completed(sites_.fences());
    if (!mended && result_.sets.empty()) return;
    if (!mended) mended = completed_without_harmful(present.harmful);
    if (result_.sets.empty()) result_.fenced_text = sites_.tidy_text_with(*mended);

    for (const std::uint32_t site : mended->after) present.missing.push_back(sites_.site(site));
    for (const std::uint32_t fence : mended->kept) {
      Fencing rest = *mended;
      rest.kept.erase(fence);
      if (!violation_with(rest)) present.redundant.push_back(sites_.place_of_fence(fence));
    }
    result_.present = std::move(present);
  }

  const ProgramPtr& program_;
  const Scope& scope_;
  const Properties& properties_;
  std::uint64_t most_states_;
  FenceSites sites_;
  std::map<Fencing, std::optional<Witness>> violations_;
  std::optional<Witness> last_violation_;  // Why the latest search for sets found none.
  bool was_complete_ = false;
  Placement result_;
};

}  // namespace

Placement place_fences(const ProgramPtr& program, const Scope& scope, const Properties& properties,
                       std::uint64_t most_states_in_all) {
  return FenceSearch(program, scope, properties, most_states_in_all).all();
}

}  // namespace adversary::search
