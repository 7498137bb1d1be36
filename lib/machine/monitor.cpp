#include "lib/machine/monitor.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/base/errors.h"

namespace adversary {

void cut_ghost_code_short() {
  throw CutShort(
      fmt::format("ghost code touches more than {} cells after one step", max_ghost_steps));
}

Monitor::Monitor(const ProgramPtr& watched, MemoryModel model)
    : machine_(watched, model), evidence_(invariant_count(*watched)) {
  for (std::size_t i = 0; i < evidence_.size() && !breach_; ++i) test(i);
}

void Monitor::take(const Move& move) {
  const ProcessId p = move.process;
  changed_.clear();
  Event event = machine_.apply(move);
  for (std::uint32_t steps = 0;; event = machine_.step(p)) {
    if (may_change_cell(event)) changed_.push_back(event.cell);
    if (!machine_.is_at_ghost(p)) break;
    if (++steps > max_ghost_steps) cut_ghost_code_short();
  }
  if (machine_.state(p).is_faulted())
    breach_ = {false, fault_of(machine_.program(), p, machine_.state(p))};
  for (std::size_t i = 0; i < evidence_.size() && !breach_; ++i) {
    if (is_stale(evidence_[i], p)) test(i);
  }
}

bool Monitor::is_stale(const Evidence& evidence, ProcessId p) const {
  for (const CellId cell : changed_) {
    const auto seen = evidence.cells.find(cell);
    if (seen != evidence.cells.end() && seen->second != machine_.value(cell)) return true;
  }
  const auto asked = evidence.answers.find(p);
  return asked != evidence.answers.end() &&
         std::ranges::any_of(asked->second, [&](const auto& answer) {
           return answer_to(machine_.program(), answer.first, p, machine_.state(p)) !=
                  answer.second;
         });
}

void Monitor::test(std::size_t invariant) {
  Evidence& evidence = evidence_[invariant];
  evidence.cells.clear();
  evidence.answers.clear();
  const auto ask = [&](ProcessId q, std::uint32_t question) {
    const std::pair answer(question, answer_to(machine_.program(), question, q, machine_.state(q)));
    auto& known = evidence.answers[q];
    if (std::ranges::count(known, answer) == 0) known.push_back(answer);
    return answer.second;
  };
  breach_ = test_invariant(
      machine_.program(), invariant,
      {[&](CellId cell) { return evidence.cells[cell] = machine_.value(cell); }, ask});
}

}  // namespace adversary
