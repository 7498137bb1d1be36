#include "lib/machine/machine.h"

#include <algorithm>

namespace adversary {
namespace {

BufferedWrite* newest_write(std::vector<BufferedWrite>& buffer, CellId cell) {
  const auto found = std::find_if(buffer.rbegin(), buffer.rend(),
                                  [&](const BufferedWrite& w) { return w.cell == cell; });
  return found == buffer.rend() ? nullptr : &*found;
}

}  // namespace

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

void Machine::access(Processor& own, const Step& step, const Move& move, Event& event) {
  if (has_buffers(model_)) {
    BufferedWrite* pending = newest_write(own.buffer, step.cell);
    if (step.op == Op::write) {
      const BufferedWrite write{step.cell, step.operand, step.line};
      if (pending != nullptr && model_ == MemoryModel::tso_coalescing) {
        *pending = write;
      } else {
        own.buffer.push_back(write);
      }
    }
    event.buffered = step.op == Op::write || pending != nullptr;
    if (event.buffered) {
      event.value = step.op == Op::write ? step.operand : pending->value;
      return;
    }
  }
  event.value = step.op == Op::write ? step.operand : move.choice.value_or(value(step.cell));
  if (const std::optional<Value> stored = stored_by(*program_, step, event.value)) {
    set(step.cell, {*stored});  // This closes another's open write.
    event.stored = true;
  }
}

Event Machine::apply(const Move& move) {
  const ProcessId p = move.process;
  Processor& own = find_or_start(p);
  if (move.kind == Move::Kind::commit) {
    const BufferedWrite oldest = own.buffer.front();
    own.buffer.erase(own.buffer.begin());
    set(oldest.cell, {oldest.value});
    return {.process = p,
            .op = Op::commit,
            .stored = true,
            .line = oldest.line,
            .cell = oldest.cell,
            .value = oldest.value};
  }

  const Step step = adversary::poised(*program_, p, own.state);
  Event event{.process = p, .op = step.op, .line = step.line, .cell = step.cell};
  if (move.kind == Move::Kind::invoke) {
    own.invoked = event.stored = true;
    event.op = Op::invoke;
    event.value = step.operand;
    set(step.cell, {step.operand, p});
    return event;
  }
  if (own.invoked) {
    own.invoked = false;
    event.op = Op::respond;
    if (cell(step.cell).open_write == p) set(step.cell, {step.operand});
  } else if (has_cell(step.op)) {
    access(own, step, move, event);
  } else if (step.op == Op::flip) {
    event.value = move.choice.value_or(step.operand);
  }
  const ProcessState before = own.state;
  advance(*program_, p, own.state, step.op == Op::write ? Value::nil() : event.value);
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
