#include "lib/machine/machine.h"

#include <algorithm>
#include "lib/language/code.h"

namespace adversary {

Machine::Machine(ProgramPtr program, MemoryModel model)
    : program_(std::move(program)),
      model_(model),
      has_ghosts_(std::ranges::any_of(program_->code().variables, &Variable::is_ghost)) {}

Processor& Machine::look_up(ProcessId p) const {
  auto found = processors_.find(p);
  if (found == processors_.end())
    found = processors_.emplace(p, Processor{initial_state(*program_, p)}).first;
  latest_.process = p;
  return *(latest_.processor = &found->second);
}

CellState Machine::cell(CellId cell) const {
  const auto found = cells_.find(cell);
  return found == cells_.end() ? CellState{program_->initial_value(cell)} : found->second;
}

void Machine::set(CellId cell, const CellState& state) {
  if (state == CellState{program_->initial_value(cell)}) {
    cells_.erase(cell);
  } else {
    cells_[cell] = state;
  }
}

bool Machine::offers_choice(ProcessId p) const {
  if (!is_nonatomic(model_)) return false;
  const Step step = poised(p);
  return has_cell(step.op) && adversary::offers_choice(model_, step, processor(p), cell(step.cell));
}

std::optional<CellId> Machine::touched_by(const Move& move) const {
  if (move.kind == Move::Kind::commit) return processor(move.process).buffer[move.pending].cell;
  return poised(move.process).touched();
}

std::optional<std::string> Machine::refusal(const Move& move) const {
  if (index(move.process) >= program_->n()) return "there is no such process";
  const Processor& own = processor(move.process);
  if (move.kind == Move::Kind::commit) {
    if (own.buffer.empty()) return "the process has no buffered write";
    if (!can_commit(model_, own, move.pending))
      return "another buffered write must be stored first";
    return std::nullopt;
  }
  const Step step = poised(move.process);
  if (step.op == Op::fault) return "the process has hit an algorithm error";
  if (move.kind == Move::Kind::invoke) {
    if (!is_nonatomic(model_)) return "only safe and regular memory have nonatomic writes";
    if (step.op != Op::write || own.invoked) return "the process has no write to invoke";
  }
  if (needs_empty_buffer(step.op) && !own.buffer.empty() && !is_ghost(step)) {
    return "the process's buffer is not empty";
  }
  if (step.op == Op::flip) {
    const Value coin = move.choice.value_or(step.operand);
    if (coin.kind != Value::Kind::boolean) return "a coin is true or false";
    if (step.operand != Value::nil() && coin != step.operand)
      return "the seed gives the other side of this coin";
  } else if (move.choice) {
    if (!offers_choice(move.process)) return "the step reads no cell with an open write";
    if (!program_->domain(step.cell).contains(*move.choice))
      return "the value is outside the cell's type";
    if (!is_on_offer(program_->domain(step.cell), model_, cell(step.cell), *move.choice))
      return "the value is neither the cell's nor that of an open write";
  }
  return std::nullopt;
}

Event Machine::apply(const Move& move) {
  const ProcessId p = move.process;
  Processor& own = find_or_start(p);
  const Step step = adversary::poised(*program_, p, own.state);
  const std::optional<CellId> id =
      move.kind == Move::Kind::commit ? own.buffer[move.pending].cell : step.touched();
  CellState touched = id ? cell(*id) : CellState{};
  Event event = meet_memory(*program_, is_ghost(step) ? MemoryModel::atomic : model_, move, step,
                            own, touched);
  if (may_change_cell(event)) set(*id, touched);
  if (!advances(event)) return event;

  const ProcessState before = own.state;
  advance(*program_, p, own.state, result_of(event));
  note_advance(*program_, before, own.state, event);
  return event;
}

bool Machine::operator==(const Machine& other) const {
  const auto agrees = [](const Machine& a, const Machine& b) {
    return std::all_of(a.processors_.begin(), a.processors_.end(),
                       [&](const auto& entry) { return entry.second == b.processor(entry.first); });
  };
  return agrees(*this, other) && agrees(other, *this) && cells_ == other.cells_;
}

}  // namespace adversary
