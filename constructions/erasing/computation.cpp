#include "constructions/erasing/computation.h"

#include <algorithm>

#include "constructions/erasing/stop.h"
#include "lib/base/mix.h"
#include "lib/base/system.h"
#include "lib/cost/cache_state.h"

namespace adversary::erasing {
namespace {

constexpr std::size_t many_buffers = 1 << 17;

std::uint64_t filter_bits(CellId cell) {
  const std::uint64_t hash = mix(static_cast<std::uint64_t>(cell));
  return std::uint64_t{1} << hash % 64 | std::uint64_t{1} << hash / 64 % 64 |
         std::uint64_t{1} << hash / 4096 % 64;
}

}  // namespace

ErasableComputation::ErasableComputation(ProgramPtr program, const Budget& budget)
    : program_(std::move(program)),
      budget_(budget.with_steps(std::min(budget.most_steps(), most_steps))),
      status_(program_->n(), Status::invisible),
      buffers_(program_->configuration().keep_fences ? program_->n() : 0),
      invisible_at_last_sweep_(program_->n()) {
  processes_.reserve(program_->n());
  for (std::uint32_t p = 0; p < program_->n(); ++p) {
    budget_.throw_if_halted();
    processes_.push_back({initial_state(*program_, ProcessId{p})});
  }
}

const ErasableComputation::Write& ErasableComputation::current_write(const Cell& cell) const {
  const bool gone = cell.last.position != 0 && status(cell.last.writer) == Status::erased;
  return gone ? beneath_[cell.beneath] : cell.last;
}

ErasableComputation::Write ErasableComputation::current_write(CellId cell) const {
  const Cell* found = cells_.find(cell);
  return found == nullptr ? Write{} : current_write(*found);
}

Value ErasableComputation::value_of(CellId cell, const Write& write) const {
  if (write.position == 0) return program_->initial_value(cell);
  return {write.number, static_cast<Value::Kind>(write.kind)};
}

Value ErasableComputation::value(CellId cell) const { return value_of(cell, current_write(cell)); }

std::optional<ProcessId> ErasableComputation::invisible_writer(CellId cell) const {
  const Write write = current_write(cell);
  if (write.position == 0 || status(write.writer) != Status::invisible) return std::nullopt;
  return write.writer;
}

std::optional<ProcessId> ErasableComputation::invisible_home(CellId cell, ProcessId p) const {
  const std::optional<ProcessId> home = program_->home(cell);
  if (!home || *home == p || index(*home) >= status_.size()) return std::nullopt;
  return status(*home) == Status::invisible ? home : std::nullopt;
}

void ErasableComputation::invisible_accessors(CellId cell, std::vector<Accessor>& out) {
  Cell* found = cells_.find(cell);
  if (found == nullptr) return;
  for (std::uint32_t* link = &found->first_access; *link != none;) {
    AccessRecord& record = accesses_[*link];
    if (status(record.process) == Status::invisible) {
      out.push_back({record.process, record.critical});
      link = &record.next;
    } else {
      *link = record.next;  // It never becomes invisible again, so it is passed only once.
    }
  }
}

bool ErasableComputation::is_critical(const Step& step, bool stores, const AccessRecord& record,
                                      const Write& write) {
  const bool wrote_last = write.position != 0 && write.writer == record.process;
  const CacheState cache =
      CacheState()
          .with(record.has_read != 0 ? CacheState::has_read : 0)
          .with(wrote_last ? CacheState::wrote_last : 0)
          .with(record.failed_on == write.position ? CacheState::failed_since_write : 0);
  return is_charged(Cost::critical, {step.op, stores}, cache);
}

bool ErasableComputation::is_critical(ProcessId p, const Step& step) const {
  if (!reaches_memory(p, step) || program_->home(step.cell) == p) return false;
  const std::uint32_t found = find_access(p, step.cell);
  if (found == none) return true;
  const Write write = current_write(step.cell);
  const bool stores = stored_by(*program_, step, value_of(step.cell, write)).has_value();
  return is_critical(step, stores, accesses_[found], write);
}

Step ErasableComputation::poised(ProcessId p) const {
  const Step step = adversary::poised(*program_, p, state(p));
  if (buffer(p).empty() ||
      (status(p) != Status::promoted && !awaited_write(buffered_memory, buffer(p), step)))
    return step;
  const BufferedWrite& oldest = buffer(p).front();
  return {Op::commit, oldest.line, oldest.cell, oldest.value};
}

bool ErasableComputation::reaches_memory(ProcessId p, const Step& step) const {
  if (buffers_.empty() || step.op == Op::commit) return has_cell(step.op);
  return has_cell(step.op) && step.op != Op::write && !buffered_value(buffer(p), step.cell);
}

void ErasableComputation::step(ProcessId p, const Step& step) {
  if (!budget_.take_step()) throw EarlyStop{Outcome::limit};

  Process& process = processes_[index(p)];
  if (trial_ && process.saved_in_trial != trials_) {
    process.saved_in_trial = trials_;
    trial_->processes.push_back({p, process.critical, process.state});
  }
  if (step.op != Op::fault) log_.push_back({index(p), static_cast<std::uint32_t>(step.op)});
  if (step.op == Op::commit) {
    access(p, step);
    buffers_[index(p)].erase(buffers_[index(p)].begin());
    if (buffer(p).empty()) release_buffer(p);
  } else if (step.op != Op::fault) {
    const Value result = reaches_memory(p, step) ? access(p, step)
                         : has_cell(step.op)
                             ? *use_buffer(buffered_memory, step, buffers_[index(p)])
                             : step.operand;  // This is a coin's value, or nil.
    try {
      advance(*program_, p, process.state, result);
    } catch (const CutShort& limit) {
      log_.pop_back();
      throw EarlyStop::at(limit);
    }
  }
  if (process.state.is_faulted()) throw EarlyStop{Outcome::algorithm_error, {p}};
  if (step.op == Op::rem) {
    status_[index(p)] = Status::finished;
    release_buffer(p);
  }
}

void ErasableComputation::restore_buried_writes() {
  for (; !buried_.empty(); buried_.pop_back()) {
    Cell& cell = cells_[buried_.back().first];
    if (status(cell.last.writer) == Status::erased) cell.last = buried_.back().second;
  }
}

Value ErasableComputation::access(ProcessId p, const Step& step) {
  Cell& cell = cells_[step.cell];
  if (trial_) trial_->cells.push_back({step.cell, cell});
  const Write write = current_write(cell);
  const Value old = value_of(step.cell, write);
  const std::optional<Value> stored = stored_by(*program_, step, old);

  if (program_->home(step.cell) != p) {
    AccessRecord& record = own_access(p, step.cell, cell);
    if (is_critical(step, stored.has_value(), record, write)) {
      ++record.critical;
      ++processes_[index(p)].critical;
    }
    if (reads_cell(step.op)) record.has_read = 1;
    if (is_comparison(step.op) && !stored) record.failed_on = write.position;
  }
  if (stored) {
    if (write.position == 0) {
      cell.beneath = 0;
    } else if (status(write.writer) != Status::invisible) {
      if (status(p) == Status::invisible) {
        cell.beneath = beneath_.size();
        beneath_.push_back(write);
      }
    } else if (step.op == Op::commit && write.writer != p) {
      buried_.emplace_back(step.cell, write);
    }
    cell.last = {stored->number, p, static_cast<std::uint32_t>(log_.size()),
                 static_cast<std::uint32_t>(stored->kind)};
  }
  return step.op == Op::write ? Value::nil() : old;
}

std::uint32_t ErasableComputation::find_access(ProcessId p, CellId cell) const {
  const Process& process = processes_[index(p)];
  if ((filter_bits(cell) & ~process.cells) != 0) return none;
  for (std::uint32_t i = process.first_access; i != none; i = accesses_[i].next_own) {
    if (accesses_[i].cell == cell) return i;
  }
  if (process.listed < most_listed) return none;
  const auto found = later_accesses_.find({p, cell});
  return found == later_accesses_.end() ? none : found->second;
}

ErasableComputation::AccessRecord& ErasableComputation::own_access(ProcessId p, CellId id,
                                                                   Cell& cell) {
  if (const std::uint32_t found = find_access(p, id); found != none) {
    if (trial_ && found < trial_->accesses)
      trial_->changed_accesses.push_back({found, accesses_[found]});
    return accesses_[found];
  }
  const auto place = static_cast<std::uint32_t>(accesses_.size());
  Process& process = processes_[index(p)];
  accesses_.push_back({id, p, std::exchange(cell.first_access, place), process.first_access});
  process.cells |= filter_bits(id);
  if (process.listed < most_listed) {
    ++process.listed;
    process.first_access = place;
  } else {
    later_accesses_[{p, id}] = place;
  }
  return accesses_.back();
}

void ErasableComputation::erase(ProcessId p) {
  require(status(p) == Status::invisible, "Lemma 5.1: only an invisible process is erased");
  status_[index(p)] = Status::erased;
  erased_.push_back(p);
  release_buffer(p);
}

void ErasableComputation::evict(ProcessId p, ProcessId by) {
  evictions_.push_back({static_cast<std::uint32_t>(erased_.size()), by});
  erase(p);
}

void ErasableComputation::promote(ProcessId p) {
  require(status(p) == Status::invisible, "the rule that only an invisible process is promoted");
  status_[index(p)] = Status::promoted;
  promoted_.push_back(p);
}

void ErasableComputation::forget_erased() {
  if (2 * invisible_count() > invisible_at_last_sweep_) return;  // So at most log N sweeps run.
  invisible_at_last_sweep_ = invisible_count();
  absl::erase_if(later_accesses_,
                 [&](const auto& entry) { return status(entry.first.first) == Status::erased; });
  // The freed buffers were small blocks, which the allocator cannot reuse for large tables.
  if (buffers_.size() >= many_buffers) os::trim_heap();
  cells_.drop_pages_if([&](const Cell& cell) {
    if (current_write(cell).position != 0) return false;
    for (std::uint32_t i = cell.first_access; i != none; i = accesses_[i].next) {
      if (status(accesses_[i].process) == Status::invisible) return false;
    }
    return true;
  });
}

void ErasableComputation::release_buffer(ProcessId p) {
  if (!buffers_.empty()) std::vector<BufferedWrite>().swap(buffers_[index(p)]);
}

std::vector<Move> ErasableComputation::moves(std::size_t from, std::size_t to) const {
  std::vector<Move> kept;
  for (std::size_t i = from; i < to; ++i) {
    const ProcessId p{log_[i].process};
    if (status(p) == Status::erased) continue;
    kept.push_back(
        {p, static_cast<Op>(log_[i].op) == Op::commit ? Move::Kind::commit : Move::Kind::step});
  }
  return kept;
}

void ErasableComputation::begin_trial() {
  ++trials_;
  trial_ = Trial{log_.size(), erased_.size(), promoted_.size(), accesses_.size()};
}

void ErasableComputation::undo_trial() {
  Trial& trial = *trial_;
  const auto restore = [&](std::vector<ProcessId>& group, std::size_t size) {
    for (; group.size() > size; group.pop_back()) status_[index(group.back())] = Status::invisible;
  };
  restore(erased_, trial.erased);
  while (!evictions_.empty() && evictions_.back().place >= trial.erased) evictions_.pop_back();
  restore(promoted_, trial.promoted);
  for (Trial::Saved& saved : trial.processes) {
    processes_[index(saved.process)].state = std::move(saved.state);
    processes_[index(saved.process)].critical = saved.critical;
  }
  for (; !trial.cells.empty(); trial.cells.pop_back())
    cells_[trial.cells.back().key] = trial.cells.back().content;
  for (; !trial.changed_accesses.empty(); trial.changed_accesses.pop_back())
    accesses_[trial.changed_accesses.back().key] = trial.changed_accesses.back().content;
  for (; accesses_.size() > trial.accesses; accesses_.pop_back()) {
    const AccessRecord& last = accesses_.back();
    Process& process = processes_[index(last.process)];
    if (process.first_access == accesses_.size() - 1) {
      --process.listed;
      process.first_access = last.next_own;
    } else {
      later_accesses_.erase({last.process, last.cell});
    }
  }
  log_.resize(trial.length);
  trial_.reset();
}

}  // namespace adversary::erasing
