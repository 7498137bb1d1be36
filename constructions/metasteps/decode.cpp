#include "constructions/metasteps/decode.h"

#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include <deque>
#include <optional>

#include "constructions/metasteps/scope.h"
#include "lib/machine/process.h"

namespace adversary::metasteps {
namespace {

using Kind = Entry::Kind;

struct Winner {
  ProcessId process;
  Signature signature;
  Value value;
};

// A register's value, and the processes that wait for its next write metastep.
struct RegisterState {
  Value value;
  std::optional<Winner> winner;
  std::uint32_t prereads = 0;
  std::vector<ProcessId> hidden_writers;
  std::vector<ProcessId> readers;   // The winner's value changes their state.
  std::vector<ProcessId> spinners;  // These readers wait for another winner.
};

struct Process {
  ProcessState state;
  std::size_t row = 0;  // This is the row of its next entry.
  bool finished = false;
};

[[noreturn]] void refuse_entry(ProcessId p, std::size_t row, std::string_view reason) {
  throw InvalidEncoding(fmt::format("process {}, entry {}: {}", index(p), row + 1, reason));
}

bool describes(Kind kind, Op op) {
  if (kind == Kind::critical) return !has_cell(op);
  return op == (kind == Kind::winner || kind == Kind::write ? Op::write : Op::read);
}

// DECODE of Figure 3, whose lines the comments cite. It keeps a queue of the processes that can
// move, where the figure polls them all.
class Decoder {
 public:
  Decoder(const Program& program, const EntrySource& source, const StepObserver& observer)
      : program_(program), source_(source), observer_(observer) {
    result_.witness = {.made_by = "decode", .measure = scope.measure};
    processes_.reserve(program.n());
    for (std::uint32_t p = 0; p < program.n(); ++p) {
      processes_.push_back({initial_state(program_, ProcessId{p})});
      ready_.push_back(ProcessId{p});
    }
  }

  Decoded run() && {
    while (!ready_.empty()) {
      const ProcessId p = ready_.front();
      ready_.pop_front();
      read_entry(p);
    }
    // Lemma 7.3: a valid encoding leaves nobody waiting.
    for (std::uint32_t p = 0; p < processes_.size(); ++p) {
      if (processes_[p].finished) continue;
      const Step step = poised(program_, ProcessId{p}, processes_[p].state);
      fail(ProcessId{p}, fmt::format("its metastep on {} never matches a signature",
                                     program_.cell_name(step.cell)));
    }
    return std::move(result_);
  }

 private:
  // Lines 6-37. Each `try` is taken at its own C, not beforehand as in line 4.
  void read_entry(ProcessId p) {
    const Process& process = processes_[index(p)];
    if (process.finished) return;
    const Step step = poised(program_, p, process.state);
    if (step.op == Op::flip) return take_coin(p, step);
    if (step.op == Op::fault) fail(p, "the process has hit an algorithm error");
    const Entry entry = source_(p, process.row, step.op);
    if (!describes(entry.kind, step.op)) {
      fail(p, fmt::format("the table has {}, but the next step in {} is `{}`{}", to_text(entry),
                          program_.name(), name(step.op),
                          step.line == 0 ? "" : fmt::format(" (line {})", line_of(step.line))));
    }
    if (entry.kind == Kind::critical) return take_transition(p, step);

    RegisterState& cell = register_of(step.cell);
    if (entry.kind == Kind::winner) {
      announce(cell, {p, entry.signature, step.operand});
    } else if (entry.kind == Kind::write) {
      cell.hidden_writers.push_back(p);
    } else if (entry.kind == Kind::read) {
      assign_reader(cell, p);
    } else {
      if (entry.kind == Kind::preread) ++cell.prereads;
      take_access(p, cell.value);
    }
    if (is_complete(cell)) execute(cell);
  }

  // Lines 13-14. The figure looks at a reader only once, but the winner may arrive after it.
  void announce(RegisterState& cell, const Winner& winner) {
    if (cell.winner) {
      fail(winner.process, fmt::format("process {} is already the winner on this register",
                                       index(cell.winner->process)));
    }
    cell.winner = winner;
    for (const ProcessId p : std::exchange(cell.spinners, {})) assign_reader(cell, p);
  }

  // Lemma 5.9: a reader belongs to the first write metastep that changes its state.
  void assign_reader(RegisterState& cell, ProcessId p) const {
    const bool moved =
        cell.winner && state_after(p, cell.winner->value) != processes_[index(p)].state;
    (moved ? cell.readers : cell.spinners).push_back(p);
  }

  // Line 39.
  static bool is_complete(const RegisterState& cell) {
    if (!cell.winner) return false;
    const auto [prereads, reads, writes] = cell.winner->signature;
    return cell.prereads == prereads && cell.readers.size() == reads &&
           cell.hidden_writers.size() + 1 == writes;
  }

  // Lines 40-44.
  void execute(RegisterState& cell) {
    for (const ProcessId p : std::exchange(cell.hidden_writers, {})) take_access(p, Value::nil());
    take_access(cell.winner->process, Value::nil());
    cell.value = cell.winner->value;
    for (const ProcessId p : std::exchange(cell.readers, {})) take_access(p, cell.value);
    cell.winner.reset();
    cell.prereads = 0;
  }

  void take_transition(ProcessId p, const Step& step) {
    const Op op = step.op;
    if (op == Op::enter) {
      if (holder_) fail(p, fmt::format("it would enter beside process {}", index(*holder_)));
      holder_ = p;
      result_.order.push_back(index(p));
    }
    if (op == Op::exit) holder_.reset();
    if (op == Op::rem) processes_[index(p)].finished = true;
    take(p, state_after(p, step.operand));
  }

  void take_coin(ProcessId p, const Step& step) {
    if (++coins_ > most_coins)
      throw CutShort(fmt::format("more than {} coins were flipped", most_coins));
    advance(program_, p, processes_[index(p)].state, step.operand);
    result_.witness.moves.push_back({p});
    ready_.push_back(p);
  }

  void take_access(ProcessId p, Value result) {
    ProcessState next = state_after(p, result);
    if (next == processes_[index(p)].state) fail(p, "this step would leave its state as it is");
    ++result_.cost;
    take(p, std::move(next));
  }

  void take(ProcessId p, ProcessState next) {
    Process& process = processes_[index(p)];
    process.state = std::move(next);
    ++process.row;
    if (observer_) observer_(p);
    result_.witness.moves.push_back({p});
    ready_.push_back(p);
  }

  ProcessState state_after(ProcessId p, Value result) const {
    ProcessState next = processes_[index(p)].state;
    advance(program_, p, next, result);
    return next;
  }

  RegisterState& register_of(CellId id) {
    const auto [entry, is_new] = registers_.try_emplace(id);
    if (is_new) entry->second.value = program_.initial_value(id);
    return entry->second;
  }

  [[noreturn]] void fail(ProcessId p, std::string_view reason) const {
    refuse_entry(p, processes_[index(p)].row, reason);
  }

  const Program& program_;
  const EntrySource& source_;
  const StepObserver& observer_;
  std::vector<Process> processes_;
  absl::flat_hash_map<CellId, RegisterState> registers_;
  std::deque<ProcessId> ready_;
  std::uint32_t coins_ = 0;
  std::optional<ProcessId> holder_;
  Decoded result_;
};

}  // namespace

Decoded decode(const ProgramPtr& program, const Table& table) {
  scope.require(*program);
  if (table.size() != program->n()) {
    throw InvalidEncoding(
        fmt::format("it has columns for {} processes, but n is {}", table.size(), program->n()));
  }
  Decoded decoded = decode_from(*program, [&](ProcessId p, std::size_t row, Op op) {
    const Column& column = table[index(p)];
    if (row == column.size()) refuse_entry(p, row, "the column ends before the passage does");
    if (op == Op::rem && row + 1 < column.size())
      refuse_entry(p, row + 1, "the column goes on after the passage has ended");
    return column[row];
  });
  decoded.witness.program = program;
  return decoded;
}

Decoded decode_from(const Program& program, const EntrySource& source,
                    const StepObserver& observer) {
  return Decoder(program, source, observer).run();
}

}  // namespace adversary::metasteps
