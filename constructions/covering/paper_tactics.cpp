// Section 7.3.3, as printed. The computation is held as its groups of processes, not as events.
#include <algorithm>
#include <map>

#include "constructions/covering/bound.h"
#include "constructions/covering/induction.h"
#include "constructions/covering/writers.h"
#include "constructions/erasing/conflicts.h"
#include "constructions/erasing/stop.h"
#include "lib/machine/cell_map.h"
#include "lib/verify/covering.h"

namespace adversary::covering {
namespace {

class PaperInduction final : public Induction {
 public:
  PaperInduction(const ProgramPtr& program, SoloRuns& solo_runs, std::uint32_t c)
      : program_(program),
        solo_runs_(solo_runs),
        c_(c),
        writers_(program->n(), c),
        segments_(program->n()) {
    for (std::uint32_t p = 0; p < program->n(); ++p) active_.push_back(ProcessId{p});
    append_segment(1);
  }

  const std::vector<ProcessId>& active() const override { return active_; }
  bool has_enough_events() const override { return writers_.induction_number >= c_; }

  // Lemma D.8
  void extend(Round& round, StageSnapshot* snapshot) override {
    round_ = &round;
    snapshot_ = snapshot;
    const std::uint32_t m = writers_.induction_number;
    const std::size_t exchanges_before = writers_.exchanges();
    const bool reading = keep_readers_or_writers();  // Figure 7.10
    erase_covering_single_writers();                 // Figure 7.11
    keep_apart_from_single_writers();                // Figure 7.13
    round.strategy = reading ? Strategy::readers : settle_writers();

    writers_.induction_number = m + 1;
    round.reasoning.require(
        "(7.19)", {{"greatest rank", writers_.max_rank()}, Relation::at_most, {"zero", 0}},
        "A cell's rank is how many stalled writers it lacks. After the round none lacks any.");
    round.invocations = append_segment(m + 1);
    round.exchanged = writers_.exchanges() - exchanges_before;
    round.promised = covering_survivors(round.active, c_, m);
    round.reasoning.require("Lemma D.8",
                            {{"survivors", active_.size()},
                             Relation::at_least,
                             {"what is left after each loss in turn", *round.promised}},
                            "Enough processes survive, each with one more cell accessed. The "
                            "constants are ours, as our copy of the text lacks its appendix.");
  }

  // (7.11)
  SoloSchedule schedule(const std::vector<ProcessId>& wanted) const override {
    std::map<ProcessId, SoloRun> solos;
    for (std::vector<ProcessId> open = wanted; !open.empty();) {
      const ProcessId p = open.back();
      open.pop_back();
      if (!solos.try_emplace(p, *program_, p).second) continue;
      for (const auto& deployment : writers_.deployments(p)) open.push_back(deployment.writer);
    }
    SoloSchedule scheduled;
    for (std::uint16_t m = 1; m <= writers_.induction_number; ++m) {
      for (auto& [p, solo] : solos) {
        if (segments_[index(p)] < m) continue;
        Step step = solo.poised(*program_, p);
        do {
          scheduled.push_back({p, step.op, m, step.cell});
          solo.take(*program_, p, step);
          step = solo.poised(*program_, p);
        } while (!solo.is_critical(step));
        for (const auto& [segment, q] : writers_.deployments(p)) {
          if (segment == m)
            scheduled.push_back({q, Op::invoke, m, solos.at(q).poised(*program_, q).cell});
        }
      }
    }
    return scheduled;
  }

  void audit(CaseCounts& cases) const override {
    std::vector<ProcessId> participants;
    CoveringClaim claim{.c = c_};
    for (std::uint32_t i = 0; i < program_->n(); ++i) {
      if (writers_.is_erased(ProcessId{i})) continue;
      participants.push_back(ProcessId{i});
      if (writers_.is_covering(ProcessId{i})) claim.covering.insert(ProcessId{i});
    }
    const SoloSchedule scheduled = schedule(participants);
    claim.segment_lengths.resize(writers_.induction_number);
    for (const ScheduledStep& entry : scheduled) ++claim.segment_lengths[entry.segment - 1];
    const auto moves = moves_of(program_, scheduled);
    require(moves.has_value(), "the rule that every process does what it does solo");
    const auto violation = check_covering(program_, *moves, claim, &cases);
    require(!violation, violation.value_or(""));
  }

 private:
  CellId next_cell(ProcessId p) const { return solo_runs_.poised(p).cell; }

  void count_erased(ProcessId p) {
    ++(writers_.is_covering(p) ? round_->chain_erased : round_->erased);
    if (snapshot_ != nullptr) snapshot_->erased.push_back(p);
    solo_runs_.release(p);
  }

  template <typename Predicate>
  void erase_active_if(Predicate to_erase) {
    std::erase_if(active_, [&](ProcessId p) {
      if (!to_erase(p)) return false;
      writers_.erase(p);
      count_erased(p);
      return true;
    });
  }

  void keep_independent(ConflictGraph conflicts) {
    ConflictGraph::Solution solution = std::move(conflicts).solve();
    round_->edges += solution.edges;
    if (snapshot_ != nullptr && solution.drawing && solution.edges > 0)
      snapshot_->graphs.push_back(std::move(*solution.drawing));
    erase_active_if([&](ProcessId p) { return !std::ranges::binary_search(solution.kept, p); });
  }

  // K(p)
  std::optional<ProcessId> single_writer_met_by(ProcessId p) const {
    const std::optional<ProcessId>* writer = single_writers_.find(next_cell(p));
    if (writer == nullptr || !*writer || **writer == p || writers_.is_erased(**writer))
      return std::nullopt;
    return *writer;
  }

  bool keep_readers_or_writers() {
    const auto count = [&](Op op) {
      return std::ranges::count_if(active_,
                                   [&](ProcessId p) { return solo_runs_.poised(p).op == op; });
    };
    const Op kept =
        round_->reasoning.test("Figure 7.10",
                               {{"about to read", count(Op::read)},
                                Relation::at_least,
                                {"about to write", count(Op::write)}},
                               "The readers are the majority, so the writers are erased.",
                               "The writers are the majority, so the readers are erased.")
            ? Op::read
            : Op::write;
    erase_active_if([&](ProcessId p) { return solo_runs_.poised(p).op != kept; });
    return kept == Op::read;
  }

  // Lemma D.7
  void erase_covering_single_writers() {
    std::vector<ProcessId> to_erase;  // CE
    for (const ProcessId p : active_) {
      const auto writer = single_writer_met_by(p);
      if (writer && writers_.is_covering(*writer)) to_erase.push_back(*writer);
    }
    writers_.chain_erase(
        to_erase,
        [&](const std::set<ProcessId>& active_writers) {  // Prefer one that is already stalled.
          ++round_->chained;
          const auto stalled = std::ranges::find_if(
              active_writers, [&](ProcessId p) { return writers_.is_covering(p); });
          return stalled == active_writers.end() ? *active_writers.begin() : *stalled;
        },
        [&](ProcessId p) { count_erased(p); });
    const std::size_t lost =
        std::erase_if(active_, [&](ProcessId p) { return writers_.is_erased(p); });
    round_->reasoning.require(
        "(7.22), (7.23)",
        {{"(c - 1) * active processes lost", lost * (c_ - 1)},
         Relation::at_most,
         {"stalled writers that would be seen", to_erase.size()}},
        "Erasing a stalled writer adds at most 1 to the ranks, and erasing an active process takes "
        "c - 1 off, so the chain is short. Here c is log N.");
    round_->reasoning.require("Lemma D.7",
                              {{"greatest rank", writers_.max_rank()}, Relation::less, {"c", c_}},
                              "After the chain of erasures, every covered cell still has nearly "
                              "all its stalled writers.");
  }

  void keep_apart_from_single_writers() {
    ConflictGraph conflicts;
    for (const ProcessId p : active_) conflicts.add(p);
    for (const ProcessId p : active_) {
      if (const auto writer = single_writer_met_by(p)) conflicts.join(p, *writer);
    }
    keep_independent(std::move(conflicts));
  }

  Strategy settle_writers() {
    CellMap<std::uint32_t> contention;
    for (const ProcessId p : active_) ++contention[next_cell(p)];
    const auto is_high = [&](ProcessId p) { return contention[next_cell(p)] >= 4 * c_ * c_; };
    const bool covers = round_->reasoning.test(
        "erase or cover",
        {{"writers of cells with 4c^2 writers", std::ranges::count_if(active_, is_high)},
         Relation::at_least,
         {"half of the writers", static_cast<double>(active_.size()) / 2}},
        "Most write to crowded cells, so there are enough to stall and cover them (Figure 7.6).",
        "Most write to quiet cells, so each cell keeps a single writer (Figure 7.14).");
    erase_active_if([&](ProcessId p) { return is_high(p) != covers; });
    covers ? select_covering_writers() : make_single_writers();
    return covers ? Strategy::covering : Strategy::erasing;
  }

  // Figure 7.14
  void make_single_writers() {
    CellMap<std::optional<ProcessId>> chosen;
    erase_active_if([&](ProcessId p) {
      std::optional<ProcessId>& writer = chosen[next_cell(p)];
      if (!writer) writer = p;
      return writer != p;
    });
    ConflictGraph conflicts;
    for (const ProcessId p : active_) conflicts.add(p);
    for (const ProcessId p : active_) {
      for (const CellId cell : solo_runs_[p].cells_read()) {
        const std::optional<ProcessId>* writer = chosen.find(cell);
        if (writer != nullptr && *writer) conflicts.join(p, **writer);
      }
    }
    keep_independent(std::move(conflicts));
    for (const ProcessId p : active_) single_writers_[next_cell(p)] = p;
  }

  // Figure 7.6
  void select_covering_writers() {
    std::map<CellId, std::vector<ProcessId>> by_cell;
    for (const ProcessId p : active_) by_cell[next_cell(p)].push_back(p);
    for (const auto& [cell, group] : by_cell) {
      const std::size_t stay = group.size() / (std::size_t{c_} * c_) - 1;  // a(v)
      writers_.select(std::span(group).first(stay), std::span(group).subspan(stay));
    }
    round_->stalled = std::erase_if(active_, [&](ProcessId p) {
      if (!writers_.is_covering(p)) return false;
      if (snapshot_ != nullptr) snapshot_->stalled.push_back(p);
      solo_runs_.release(p);
      return true;
    });
  }

  // Lemma D.9. Returns the number of invocations.
  std::size_t append_segment(std::uint32_t m) {
    std::size_t invocations = 0;
    std::vector<Step> steps;
    for (const ProcessId p : active_) {
      steps.clear();
      solo_runs_.run_segment(p, steps);
      segments_[index(p)] = m;
      const std::size_t before = writers_.deployments(p).size();
      writers_.deploy_for(p, m);
      invocations += writers_.deployments(p).size() - before;
    }
    return invocations;
  }

  const ProgramPtr& program_;
  SoloRuns& solo_runs_;
  std::uint32_t c_;
  Writers writers_;
  std::vector<ProcessId> active_;
  std::vector<std::uint8_t> segments_;  // Each process has run this many segments.
  CellMap<std::optional<ProcessId>> single_writers_;
  Round* round_ = nullptr;
  StageSnapshot* snapshot_ = nullptr;
};

}  // namespace

std::unique_ptr<Induction> paper_induction(const ProgramPtr& program, SoloRuns& solo_runs,
                                           std::uint32_t c) {
  return std::make_unique<PaperInduction>(program, solo_runs, c);
}

}  // namespace adversary::covering
