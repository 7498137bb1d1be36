#include "lib/machine/machine.h"

#include <algorithm>

namespace adversary {
namespace {

BufferedWrite* newest_write(std::vector<BufferedWrite>& buffer, CellId cell) {
  const auto found = std::find_if(buffer.rbegin(), buffer.rend(),
                                  [&](const BufferedWrite& w) { return w.cell == cell; });
  return found == buffer.rend() ? nullptr : &*found;
}

// Returns whether the buffer took the write, or served the read.
bool use_buffer(MemoryModel model, const Step& step, Processor& own, Event& event) {
  BufferedWrite* pending = newest_write(own.buffer, step.cell);
  if (step.op != Op::write) {
    if (pending != nullptr) event.value = pending->value;
    return pending != nullptr;
  }
  if (pending == nullptr || model != MemoryModel::tso_coalescing)
    pending = &own.buffer.emplace_back();
  *pending = {step.cell, step.operand, step.line};
  event.value = step.operand;
  return true;
}

}  // namespace

Event meet_memory(const Program& program, MemoryModel model, const Move& move, const Step& step,
                  Processor& own, CellState& cell) {
  const ProcessId p = move.process;
  if (move.kind == Move::Kind::commit) {
    const BufferedWrite oldest = own.buffer.front();
    own.buffer.erase(own.buffer.begin());
    cell = {oldest.value};
    return {.process = p,
            .op = Op::commit,
            .stored = true,
            .line = oldest.line,
            .cell = oldest.cell,
            .value = oldest.value};
  }

  Event event{.process = p, .op = step.op, .line = step.line, .cell = step.cell};
  if (move.kind == Move::Kind::invoke) {
    own.invoked = event.stored = true;
    event.op = Op::invoke;
    event.value = step.operand;
    cell = {step.operand, p};
  } else if (own.invoked) {
    own.invoked = false;
    event.op = Op::respond;
    if (cell.open_write == p) cell = {step.operand};
  } else if (step.op == Op::flip) {
    event.value = move.choice.value_or(step.operand);
  } else if (has_cell(step.op)) {
    event.buffered = has_buffers(model) && use_buffer(model, step, own, event);
    if (event.buffered) return event;
    event.value = step.op == Op::write ? step.operand : move.choice.value_or(cell.value);
    if (const std::optional<Value> stored = stored_by(program, step, event.value)) {
      cell = {*stored};  // This closes another's open write.
      event.stored = true;
    }
  }
  return event;
}

Processor& Machine::find_or_start(ProcessId p) const {
  const auto found = processors_.find(p);
  return found != processors_.end()
             ? found->second
             : processors_.emplace(p, Processor{initial_state(*program_, p)}).first->second;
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

bool Machine::reads_open_cell(ProcessId p) const {
  if (model_ != MemoryModel::safe) return false;
  const Step step = poised(p);
  return has_cell(step.op) && step.op != Op::write && cell(step.cell).open_write.has_value();
}

std::optional<CellId> Machine::touched_by(const Move& move) const {
  if (move.kind == Move::Kind::commit) return processor(move.process).buffer.front().cell;
  return poised(move.process).touched();
}

std::optional<std::string> Machine::refusal(const Move& move) const {
  if (index(move.process) >= program_->n()) return "there is no such process";
  const Processor& own = processor(move.process);
  if (move.kind == Move::Kind::commit) {
    if (own.buffer.empty()) return "the process has no buffered write";
    return std::nullopt;
  }
  const Step step = poised(move.process);
  if (step.op == Op::fault) return "the process has hit an algorithm error";
  if (move.kind == Move::Kind::invoke) {
    if (model_ != MemoryModel::safe) return "only safe memory has nonatomic writes";
    if (step.op != Op::write || own.invoked) return "the process has no write to invoke";
  }
  if (needs_empty_buffer(step.op) && !own.buffer.empty()) {
    return "the process's buffer is not empty";
  }
  if (step.op == Op::flip) {
    const Value coin = move.choice.value_or(step.operand);
    if (coin.kind != Value::Kind::boolean) return "a coin is true or false";
    if (step.operand != Value::nil() && coin != step.operand)
      return "the seed gives the other side of this coin";
  } else if (move.choice) {
    if (!reads_open_cell(move.process)) return "the step reads no cell with an open write";
    if (!program_->domain(step.cell).contains(*move.choice))
      return "the value is outside the cell's type";
  }
  return std::nullopt;
}

Event Machine::apply(const Move& move) {
  const ProcessId p = move.process;
  Processor& own = find_or_start(p);
  const Step step = adversary::poised(*program_, p, own.state);
  const std::optional<CellId> id =
      move.kind == Move::Kind::commit ? own.buffer.front().cell : step.touched();
  CellState touched = id ? cell(*id) : CellState{};
  Event event = meet_memory(*program_, model_, move, step, own, touched);
  if (event.stored || event.op == Op::respond) set(*id, touched);
  if (!advances(event)) return event;

  const ProcessState before = own.state;
  advance(*program_, p, own.state, result_of(event));
  event.changed_state = own.state != before;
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
