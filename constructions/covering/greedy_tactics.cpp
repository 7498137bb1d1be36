// These tactics cover a cell only when a read needs it. The last event on a cell before a read, if
// there is one, is an invocation or the reader's own write. Removing writes keeps that true, so at
// any time a process can be erased, or stalled retroactively at a write that it has made.
#include <algorithm>

#include "constructions/covering/induction.h"
#include "constructions/erasing/stop.h"
#include "lib/machine/cell_map.h"
#include "lib/verify/covering.h"

namespace adversary::covering {
namespace {

class GreedyInduction final : public Induction {
 public:
  GreedyInduction(const ProgramPtr& program, SoloRuns& solo_runs)
      : program_(program), solo_runs_(solo_runs), stopped_at_(program->n(), never) {
    for (std::uint32_t p = 0; p < program->n(); ++p) active_.push_back(ProcessId{p});
    Round first;
    extend(first, nullptr);
  }

  const std::vector<ProcessId>& active() const override { return active_; }
  bool has_enough_events() const override { return segment_ == UINT16_MAX; }

  // The segments run in lockstep, reads before writes, so one invocation serves many readers.
  void extend(Round& round, StageSnapshot* snapshot) override {
    round_ = &round;
    snapshot_ = snapshot;
    ++segment_;
    struct SegmentCursor {
      ProcessId process;
      std::size_t next;
      std::size_t end;
    };
    std::vector<SegmentCursor> cursors;
    std::vector<ScheduledStep> scheduled;
    std::vector<Step> steps;
    for (const ProcessId p : active_) {
      if (solo_runs_.poised(p).op == Op::enter) continue;  // It waits for a second one to enter.
      steps.clear();
      solo_runs_.run_segment(p, steps);
      cursors.push_back({p, scheduled.size(), scheduled.size() + steps.size()});
      for (const Step& step : steps) scheduled.push_back({p, step.op, segment_, step.cell});
    }
    bool writes = false;
    while (!cursors.empty()) {
      for (const bool writing : {false, true}) {
        for (const SegmentCursor& cursor : cursors) {
          const ScheduledStep& entry = scheduled[cursor.next];
          if (is_active(cursor.process) && (entry.op == Op::write) == writing) append(entry);
        }
      }
      for (SegmentCursor& cursor : cursors)
        writes = scheduled[cursor.next++].op == Op::write || writes;
      std::erase_if(cursors, [&](const SegmentCursor& r) {
        return r.next == r.end || !is_active(r.process);
      });
    }
    std::erase_if(active_, [&](ProcessId p) { return !is_active(p); });
    round.strategy = round.stalled > 0            ? Strategy::covering
                     : round.erased > 0 || writes ? Strategy::erasing
                                                  : Strategy::readers;
  }

  SoloSchedule schedule(const std::vector<ProcessId>& /*wanted*/) const override {
    SoloSchedule scheduled;
    for (std::uint32_t at = 0; at < log_.size(); ++at) {
      if (is_kept(at)) scheduled.push_back(log_[at]);
    }
    return scheduled;
  }

  void audit(CaseCounts& cases) const override {
    const auto moves = moves_of(program_, schedule({}));
    require(moves.has_value(), "the rule that every process does what it does solo");
    const auto violation = check_solo_behaviour(program_, *moves, &cases);
    require(!violation, violation.value_or(""));
  }

 private:
  static constexpr std::uint32_t never = UINT32_MAX;

  bool is_active(ProcessId p) const { return stopped_at_[index(p)] == never; }
  bool is_kept(std::uint32_t at) const {
    return log_[at].op == Op::invoke || at < stopped_at_[index(log_[at].process)];
  }

  void append(const ScheduledStep& entry) {
    if (entry.op == Op::read) hide_others_from(entry);
    if (!is_active(entry.process)) return;
    if (entry.op == Op::write) writes_[entry.cell].push_back(log_.size());
    log_.push_back(entry);
  }

  // Erases or stalls one active process if the read would otherwise see another's write.
  void hide_others_from(const ScheduledStep& read) {
    std::vector<std::uint32_t>* writes = writes_.find(read.cell);
    if (writes == nullptr) return;
    const auto top = [&](std::size_t below) {  // Skips the writes that were removed.
      while (below > 0 && !is_kept((*writes)[below - 1])) --below;
      return below;
    };
    const auto is_harmless = [&](std::size_t place) {
      if (place == 0) return true;
      const ScheduledStep& last = log_[(*writes)[place - 1]];
      return last.op == Op::invoke || last.process == read.process;
    };
    writes->resize(top(writes->size()));
    if (is_harmless(writes->size())) return;

    // If only one process is in the way, erasing it keeps the witness smaller.
    const ProcessId last = log_[writes->back()].process;
    std::size_t beneath = writes->size();
    while (beneath > 0 && log_[(*writes)[beneath - 1]].process == last) beneath = top(beneath - 1);
    const bool only_two_write = beneath == 0 || (is_harmless(beneath) && top(beneath - 1) == 0);
    if (is_active(last) && only_two_write) return erase(last);

    const auto spare = std::find_if(writes->rbegin(), writes->rend(), [&](std::uint32_t at) {
      return is_active(log_[at].process) && log_[at].process != read.process;
    });
    if (spare == writes->rend()) return erase(read.process);
    const std::uint32_t at = *spare;
    writes->push_back(log_.size());
    deploy(log_[at].process, at, read.cell);
  }

  void erase(ProcessId p) {
    stopped_at_[index(p)] = 0;
    solo_runs_.release(p);
    ++round_->erased;
    if (snapshot_ != nullptr) snapshot_->erased.push_back(p);
  }

  void deploy(ProcessId q, std::uint32_t write, CellId cell) {
    stopped_at_[index(q)] = write;
    solo_runs_.release(q);
    log_.push_back({q, Op::invoke, segment_, cell});
    ++round_->stalled;
    ++round_->invocations;
    if (snapshot_ == nullptr) return;
    snapshot_->stalled.push_back(q);
    snapshot_->covers.emplace_back(q, cell);
    // Its later steps are taken back, so it is poised at that write again.
    const auto next = std::ranges::find(snapshot_->next, q, &StageSnapshot::NextEvent::process);
    if (next != snapshot_->next.end()) *next = {q, Op::write, cell};
  }

  const ProgramPtr& program_;
  SoloRuns& solo_runs_;
  std::vector<ProcessId> active_;
  // From this index of log_ on, a process's steps are removed, except for an invocation.
  std::vector<std::uint32_t> stopped_at_;
  SoloSchedule log_;
  CellMap<std::vector<std::uint32_t>> writes_;  // These index log_, and include invocations.
  std::uint16_t segment_ = 0;
  Round* round_ = nullptr;
  StageSnapshot* snapshot_ = nullptr;
};

}  // namespace

std::unique_ptr<Induction> greedy_induction(const ProgramPtr& program, SoloRuns& solo_runs) {
  return std::make_unique<GreedyInduction>(program, solo_runs);
}

}  // namespace adversary::covering
