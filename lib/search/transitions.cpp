#include "lib/search/transitions.h"

#include <fmt/core.h>

namespace adversary::search {

Transitions::Transitions(const ProgramPtr& program, const Scope& scope,
                         std::set<std::string>& bounds_touched)
    : machine_(program, scope.memory),
      scope_(scope),
      passages_(scope.passages_of(*program)),
      bounds_touched_(bounds_touched) {
  if (program->n() > max_searched_processes) {
    throw InputError(fmt::format("a search of all schedules takes at most {} processes",
                                 max_searched_processes));
  }
  locals_.resize(program->n());
  for (std::uint32_t p = 0; p < program->n(); ++p)
    number_of(ProcessId{p}, machine_.processor(ProcessId{p}), 0);
}

bool Transitions::starts_at_fault(std::uint32_t p) const {
  return poised(machine_.program(), ProcessId{p}, locals_[p][0].processor.state).op == Op::fault;
}

std::uint32_t Transitions::slot_of(CellId id) {
  const auto [found, is_new] = slots_.try_emplace(id, locals_.size() + cells_.size());
  if (is_new) {
    cells_.push_back({id});
    number_of(found->second, {machine_.program().initial_value(id)});
  }
  return found->second;
}

std::optional<std::uint32_t> Transitions::number_of(std::uint32_t slot, const CellState& state) {
  Cell& cell = cell_in(slot);
  if (cell.values.size() >= scope_.max_values && !cell.values.contains(state.value)) {
    bounds_touched_.insert(
        fmt::format("--max-values: {} took more than {} values, as an unbounded counter does",
                    machine_.program().cell_name(cell.id), scope_.max_values));
    return std::nullopt;
  }
  cell.values.insert(state.value);
  const auto [found, is_new] =
      cell.number_of.try_emplace({state.value, state.open_write}, cell.states.size());
  if (is_new) cell.states.push_back(state);
  return found->second;
}

std::uint32_t Transitions::number_of(ProcessId p, const Processor& processor,
                                     std::uint32_t passages) {
  std::vector<Value> key = {Value::integer(index(p)),
                            Value::integer(passages),
                            Value::integer(processor.state.pc),
                            Value::integer(processor.state.coins_used),
                            Value::boolean(processor.invoked),
                            Value::integer(static_cast<std::int64_t>(processor.buffer.size()))};
  for (const BufferedWrite& write : processor.buffer) {
    key.insert(key.end(), {Value::integer(static_cast<std::int64_t>(write.cell)), write.value});
  }
  for (const std::int64_t word : processor.state.words) key.push_back(Value::integer(word));

  std::deque<Local>& own = locals_[index(p)];
  const auto [found, is_new] = local_numbers_.try_emplace(key, own.size());
  if (is_new) {
    const Step step = poised(machine_.program(), p, processor.state);
    own.push_back({processor, passages, section(machine_.program(), processor.state),
                   has_cell(step.op) ? slot_of(step.cell) : 0,
                   processor.buffer.empty() ? 0 : slot_of(processor.buffer.front().cell)});
    bytes_ += 2 * (sizeof(Local) + key.size() * sizeof(Value));
  }
  return found->second;
}

// What a read of an open cell may return. Of a wide type only a few values are tried.
std::vector<Value> Transitions::readable_values(CellId cell) {
  const Domain& domain = machine_.program().domain(cell);
  constexpr std::uint64_t few = 4;
  const bool all = domain.size() <= scope_.max_values;
  std::vector<Value> values;
  const auto add = [&](Value value) {
    if (domain.contains(value) && (all || std::ranges::count(values, value) == 0))
      values.push_back(value);
  };
  for (std::uint64_t i = 0; i < (all ? domain.size() : std::min(few, domain.size())); ++i)
    add(domain.at(i));
  if (all) return values;
  bounds_touched_.insert(fmt::format(
      "--max-values: a read of {} during a write has more than {} results; a few were tried",
      machine_.program().cell_name(cell), scope_.max_values));
  add(machine_.value(cell));
  for (const std::int64_t n : {0, 1, 2}) add(Value::integer(n));
  return values;
}

void Transitions::tabulate(const Local& from, const Move& move, std::uint32_t slot,
                           std::uint32_t cell_before) {
  const ProcessId p = move.process;
  machine_.set(p, from.processor);
  if (slot != 0) machine_.set(cell_in(slot).id, cell_in(slot).states[cell_before]);
  if (machine_.refusal(move)) return;

  Transition t{.move = move, .slot = slot};
  try {
    t.event = machine_.apply(move);
  } catch (const CutShort& limit) {
    bounds_touched_.emplace(lines_of(limit.what()).front());
    return;
  }
  if (t.event.op == Op::try_ && from.passages == passages_) return;
  if (machine_.buffered(p) > scope_.max_buffer) {
    bounds_touched_.insert(
        fmt::format("--max-buffer: a buffer grew past {} writes", scope_.max_buffer));
    return;
  }
  if (slot != 0) {
    const std::optional<std::uint32_t> after = number_of(slot, machine_.cell(cell_in(slot).id));
    if (!after) return;
    t.cell_after = *after;
  }
  const bool counts = t.event.op == Op::rem && passages_;
  t.local_after = number_of(p, machine_.processor(p), from.passages + (counts ? 1 : 0));
  t.faults = machine_.poised(p).op == Op::fault;
  transitions_.push_back(t);
  bytes_ += 2 * sizeof(Transition);
}

Transitions::Range Transitions::of(std::uint32_t number, const std::vector<std::uint32_t>& state) {
  Local& from = locals_[number][state[number]];
  const auto held = [&](std::uint32_t slot) {
    return slot != 0 && slot < state.size() ? state[slot] : 0;
  };
  const std::uint32_t step_cell = held(from.step_slot);
  const std::uint32_t commit_cell = held(from.commit_slot);
  const auto [found, is_new] = from.moves.try_emplace(std::pair(step_cell, commit_cell));
  if (!is_new) return found->second;

  const ProcessId p{number};
  machine_.set(p, from.processor);
  if (from.step_slot != 0)
    machine_.set(cell_in(from.step_slot).id, cell_in(from.step_slot).states[step_cell]);
  std::vector<std::optional<Value>> choices = {std::nullopt};
  if (machine_.poised(p).op == Op::flip && !machine_.program().configuration().coin_seed)
    choices = {Value::boolean(false), Value::boolean(true)};
  if (machine_.reads_open_cell(p)) {
    const std::vector<Value> values = readable_values(machine_.poised(p).cell);
    choices.assign(values.begin(), values.end());
  }

  found->second.begin = transitions_.size();
  for (const auto& choice : choices)
    tabulate(from, {p, Move::Kind::step, choice}, from.step_slot, step_cell);
  tabulate(from, {p, Move::Kind::invoke}, from.step_slot, step_cell);
  tabulate(from, {p, Move::Kind::commit}, from.commit_slot, commit_cell);
  found->second.end = transitions_.size();
  return found->second;
}

}  // namespace adversary::search
