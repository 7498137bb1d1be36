// Covering on demand. The last event on a cell before any read is an invocation or the reader's own
// write, if there is any. Taking writes out keeps that true, so a process can be erased, or stalled
// in hindsight at a write that it has made, at any time.
#include <algorithm>

#include "constructions/covering/induction.h"
#include "constructions/erasing/stop.h"
#include "lib/machine/cell_map.h"
#include "lib/verify/covering.h"

namespace adversary::covering {
namespace {

class GreedyInduction final : public Induction {
 public:
  GreedyInduction(const ProgramPtr& program, Soloists& soloists)
      : program_(program), soloists_(soloists), processes_(program->n()) {
    for (std::uint32_t p = 0; p < program->n(); ++p) active_.push_back(ProcessId{p});
    Round first;
    extend(first, nullptr);
  }

  const std::vector<ProcessId>& active() const override { return active_; }
  bool has_enough_events() const override { return segment_ == UINT16_MAX; }

  // The segments run in lockstep, reads before writes, so one invocation serves many readers.
  void extend(Round& round, Scene* scene) override {
    round_ = &round;
    scene_ = scene;
    ++segment_;
    struct Rest {
      ProcessId process;
      std::size_t next;
      std::size_t end;
    };
    std::vector<Rest> rests;
    std::vector<Line> lines;
    std::vector<Step> steps;
    for (const ProcessId p : active_) {
      if (soloists_.poised(p).op == Op::enter) continue;  // It waits for a second.
      steps.clear();
      soloists_.run_segment(p, steps);
      rests.push_back({p, lines.size(), lines.size() + steps.size()});
      for (const Step& step : steps) lines.push_back({p, step.op, segment_, step.cell});
    }
    bool writes = false;
    while (!rests.empty()) {
      for (const bool writing : {false, true}) {
        for (const Rest& rest : rests) {
          const Line& line = lines[rest.next];
          if (is_active(rest.process) && (line.op == Op::write) == writing) append(line);
        }
      }
      for (Rest& rest : rests) writes = lines[rest.next++].op == Op::write || writes;
      std::erase_if(rests, [&](const Rest& r) { return r.next == r.end || !is_active(r.process); });
    }
    std::erase_if(active_, [&](ProcessId p) { return !is_active(p); });
    round.strategy = round.stalled > 0            ? Strategy::covering
                     : round.erased > 0 || writes ? Strategy::erasing
                                                  : Strategy::readers;
  }

  Script script(const std::vector<ProcessId>& /*wanted*/) const override {
    Script lines;
    for (std::uint32_t at = 0; at < log_.size(); ++at) {
      if (stands(at)) lines.push_back(log_[at]);
    }
    return lines;
  }

  void audit(Cases& cases) const override {
    const auto moves = realize(program_, script({}));
    require(moves.has_value(), "the rule that every process does what it does solo");
    const auto violation = check_solo_behaviour(program_, *moves, &cases);
    require(!violation, violation.value_or(""));
  }

 private:
  static constexpr std::uint32_t never = UINT32_MAX;

  struct Process {
    std::uint32_t stopped_at = never;  // Its lines from this one on are gone, but an invocation.
  };

  bool is_active(ProcessId p) const { return processes_[index(p)].stopped_at == never; }
  bool stands(std::uint32_t at) const {
    return log_[at].op == Op::invoke || at < processes_[index(log_[at].process)].stopped_at;
  }

  void append(const Line& line) {
    if (line.op == Op::read) hide_others_from(line);
    if (!is_active(line.process)) return;
    if (line.op == Op::write) writes_[line.cell].push_back(log_.size());
    log_.push_back(line);
  }

  // Either way it costs one active process.
  void hide_others_from(const Line& read) {
    std::vector<std::uint32_t>* writes = writes_.find(read.cell);
    if (writes == nullptr) return;
    const auto top = [&](std::size_t below) {  // The place of the last write that stands.
      while (below > 0 && !stands((*writes)[below - 1])) --below;
      return below;
    };
    const auto is_harmless = [&](std::size_t place) {
      if (place == 0) return true;
      const Line& last = log_[(*writes)[place - 1]];
      return last.op == Op::invoke || last.process == read.process;
    };
    writes->resize(top(writes->size()));
    if (is_harmless(writes->size())) return;

    // If one process is all that is in the way, erasing it keeps the witness smaller.
    const ProcessId last = log_[writes->back()].process;
    std::size_t beneath = writes->size();
    while (beneath > 0 && log_[(*writes)[beneath - 1]].process == last) beneath = top(beneath - 1);
    const bool only_two_write = beneath == 0 || (is_harmless(beneath) && top(beneath - 1) == 0);
    if (is_active(last) && only_two_write && is_harmless(beneath)) return erase(last);

    const auto spare = std::find_if(writes->rbegin(), writes->rend(), [&](std::uint32_t at) {
      return is_active(log_[at].process) && log_[at].process != read.process;
    });
    if (spare == writes->rend()) return erase(read.process);
    const std::uint32_t at = *spare;
    writes->push_back(log_.size());
    deploy(log_[at].process, at, read.cell);
  }

  void erase(ProcessId p) {
    processes_[index(p)].stopped_at = 0;
    soloists_.release(p);
    ++round_->erased;
    if (scene_ != nullptr) scene_->erased.push_back(p);
  }

  void deploy(ProcessId q, std::uint32_t write, CellId cell) {
    processes_[index(q)].stopped_at = write;
    soloists_.release(q);
    log_.push_back({q, Op::invoke, segment_, cell});
    ++round_->stalled;
    ++round_->invocations;
    if (scene_ != nullptr) scene_->stalled.push_back(q);
  }

  const ProgramPtr& program_;
  Soloists& soloists_;
  std::vector<ProcessId> active_;
  std::vector<Process> processes_;
  Script log_;
  CellMap<std::vector<std::uint32_t>> writes_;  // Places in the log, invocations included.
  std::uint16_t segment_ = 0;
  Round* round_ = nullptr;
  Scene* scene_ = nullptr;
};

}  // namespace

std::unique_ptr<Induction> greedy_induction(const ProgramPtr& program, Soloists& soloists) {
  return std::make_unique<GreedyInduction>(program, soloists);
}

}  // namespace adversary::covering
