#include "constructions/covering/solo.h"

#include "constructions/erasing/stop.h"
#include "lib/machine/spin.h"

namespace adversary::covering {

using erasing::EarlyStop;
namespace {

constexpr std::size_t most_scanned = 16;
constexpr std::uint64_t unwatched_steps = 16;

}  // namespace

std::size_t SoloRun::index_of(CellId cell) const {
  if (index_.empty()) return std::ranges::find(cells_, cell, &AccessedCell::cell) - cells_.begin();
  const auto found = index_.front().find(cell);
  return found == index_.front().end() ? cells_.size() : found->second;
}

bool SoloRun::is_critical(const Step& step) const {
  if (!has_cell(step.op)) return step.op != Op::flip;
  const std::size_t place = index_of(step.cell);
  return place == cells_.size() ||
         !(step.op == Op::read ? cells_[place].read : cells_[place].written);
}

Value SoloRun::take(const Program& program, ProcessId p, const Step& step) {
  Value value = step.operand;
  if (has_cell(step.op)) {
    const std::size_t place = index_of(step.cell);
    if (place == cells_.size()) {
      const Value initial = program.initial_value(step.cell);
      cells_.push_back({step.cell, initial.number, initial.kind});
      if (cells_.size() > most_scanned) index_.resize(1);
      for (Index& index : index_) {
        while (index.size() < cells_.size()) index.emplace(cells_[index.size()].cell, index.size());
      }
    }
    AccessedCell& accessed = cells_[place];
    if (step.op == Op::write) {
      accessed = {step.cell, value.number, value.kind, accessed.read, true};
    } else {
      accessed.read = true;
      value = {accessed.number, accessed.kind};
    }
  }
  advance(program, p, state_, value);
  ++steps_;
  return value;
}

std::vector<CellId> SoloRun::cells_read() const {
  std::vector<CellId> cells;
  for (const AccessedCell& accessed : cells_) {
    if (accessed.read) cells.push_back(accessed.cell);
  }
  return cells;
}

SoloRuns::SoloRuns(const Program& program, const Budget& budget)
    : program_(program),
      budget_(budget.with_steps(std::min<std::uint64_t>(budget.most_steps(), UINT32_MAX))) {
  solos_.reserve(program.n());
  for (std::uint32_t p = 0; p < program.n(); ++p) {
    budget_.throw_if_halted();
    solos_.emplace_back(program, ProcessId{p});
  }
}

void SoloRuns::run_segment(ProcessId p, std::vector<Step>& steps) {
  SoloRun& solo = solos_[index(p)];
  CycleDetector<SoloRun> watch;
  watch.restart(unwatched_steps);
  for (std::uint64_t taken = 0;; ++taken) {
    const Step step = solo.poised(program_, p);
    if (step.op == Op::fault) throw EarlyStop{Outcome::algorithm_error, {p}};
    if (taken > 0 && solo.is_critical(step)) return;
    if (!budget_.take_step()) throw EarlyStop{Outcome::limit};
    steps.push_back(step);
    const bool watched = taken > unwatched_steps;
    if (watched) watch.note(solo, p, step.touched());
    try {
      solo.take(program_, p, step);
    } catch (const CutShort& limit) {
      throw EarlyStop::at(limit);
    }
    if (watched && watch.closed(solo)) throw EarlyStop{Outcome::no_progress, {p}};
  }
}

}  // namespace adversary::covering
