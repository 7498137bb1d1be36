#include "lib/search/transitions.h"

#include <fmt/core.h>

namespace adversary::search {

Transitions::Transitions(const ProgramPtr& program, const Scope& scope, Verdict& verdict)
    : machine_(program, scope.memory),
      scope_(scope),
      passages_(scope.passages_of(*program)),
      verdict_(verdict) {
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

Value Transitions::value(CellId cell, const std::vector<std::uint32_t>& state) const {
  const auto slot = slots_.find(cell);
  if (slot == slots_.end()) return machine_.program().initial_value(cell);
  return cells_[slot->second - locals_.size()]
      .states[slot->second < state.size() ? state[slot->second] : 0]
      .value;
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
    verdict_.bounds_touched.insert(
        fmt::format("--max-values: {} took more than {} values, as an unbounded counter does",
                    machine_.program().cell_name(cell.id), scope_.max_values));
    return std::nullopt;
  }
  cell.values.insert(state.value);
  const auto [found, is_new] =
      cell.number_of.try_emplace({state.value, state.open}, cell.states.size());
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
                            Value::boolean(processor.awaits_effect),
                            Value::integer(static_cast<std::int64_t>(processor.buffer.size()))};
  for (const BufferedWrite& write : processor.buffer) {
    key.insert(key.end(), {Value::integer(static_cast<std::int64_t>(write.cell)), write.value});
  }
  for (const std::int64_t word : processor.state.words) key.push_back(Value::integer(word));

  std::deque<Local>& own = locals_[index(p)];
  const auto [found, is_new] = local_numbers_.try_emplace(key, own.size());
  if (is_new) {
    const Step step = poised(machine_.program(), p, processor.state);
    Local& local =
        own.emplace_back(Local{processor, passages, section(machine_.program(), processor.state),
                               has_cell(step.op) ? slot_of(step.cell) : 0,
                               has_cell(step.op) && machine_.program().is_ghost(step.cell)});
    for (std::uint32_t place = 0; place < processor.buffer.size(); ++place) {
      if (can_commit(scope_.memory, processor, place))
        local.commits.push_back({place, slot_of(processor.buffer[place].cell)});
    }
    bytes_ += 2 * (sizeof(Local) + key.size() * sizeof(Value));
  }
  return found->second;
}

// Of a wide type only a few values are tried.
std::vector<Value> Transitions::choices_at(CellId cell) {
  if (auto values = few_choices(scope_.memory, machine_.cell(cell))) return std::move(*values);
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
  verdict_.bounds_touched.insert(fmt::format(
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
  if (machine_.refusal(move) || (move.kind == Move::Kind::step &&
                                 from.section == Section::remainder && from.passages == passages_))
    return;

  if (move.kind != Move::Kind::commit) {
    const Position at = position_of(machine_.program(), from.processor.state);
    verdict_.taken.emplace(packed_line(at), at.column);
  }
  Transition t{.move = move, .slot = slot};
  try {
    t.event = machine_.apply(move);
  } catch (const CutShort& limit) {
    const std::string_view why = lines_of(limit.what()).front();
    if (is_assumption(why)) {
      verdict_.assumed.emplace(why.substr(0, why.rfind(": ")));
    } else {
      verdict_.bounds_touched.emplace(why);
    }
    return;
  }

  if (machine_.buffered(p) > scope_.max_buffer) {
    verdict_.bounds_touched.insert(
        fmt::format("--max-buffer: a buffer grew past {} writes", scope_.max_buffer));
    return;
  }
  if (slot != 0) {
    const std::optional<std::uint32_t> after = number_of(slot, machine_.cell(cell_in(slot).id));
    if (!after) return;
    t.cell_after = *after;
  }
  if (scope_.memory == MemoryModel::safe && t.event.stored &&
      cell_in(slot).states[cell_before].open != 0)
    verdict_.overlapped.insert(machine_.program().cell_name(t.event.cell));
  const bool counts = t.event.op == Op::rem && passages_;
  t.local_after = number_of(p, machine_.processor(p), from.passages + (counts ? 1 : 0));
  t.faults = machine_.poised(p).op == Op::fault;
  t.leads_to_ghost = machine_.is_at_ghost(p);
  transitions_.push_back(t);
  bytes_ += 2 * sizeof(Transition);
}

void Transitions::tabulate_steps(ProcessId p, const Local& from, std::uint32_t cell_before) {
  machine_.set(p, from.processor);
  if (from.step_slot != 0)
    machine_.set(cell_in(from.step_slot).id, cell_in(from.step_slot).states[cell_before]);
  std::vector<std::optional<Value>> choices = {std::nullopt};
  if (machine_.poised(p).op == Op::flip && !machine_.program().configuration().coin_seed)
    choices = {Value::boolean(false), Value::boolean(true)};
  if (machine_.offers_choice(p)) {
    const std::vector<Value> values = choices_at(machine_.poised(p).cell);
    choices.assign(values.begin(), values.end());
  }
  for (const auto& choice : choices)
    tabulate(from, {p, Move::Kind::step, 0, choice}, from.step_slot, cell_before);
  if (!from.is_at_ghost) tabulate(from, {p, Move::Kind::invoke}, from.step_slot, cell_before);
}

Transitions::Range Transitions::of(std::uint32_t p, std::size_t group,
                                   const std::vector<std::uint32_t>& state) {
  Local& from = locals_[p][state[p]];
  const std::uint32_t slot = group == 0 ? from.step_slot : from.commits[group - 1].slot;
  const std::uint32_t held = slot != 0 && slot < state.size() ? state[slot] : 0;
  const auto [found, is_new] =
      (group == 0 ? from.steps : from.commits[group - 1].moves).try_emplace(held);
  if (!is_new) return found->second;

  found->second.begin = transitions_.size();
  if (group == 0) {
    tabulate_steps(ProcessId{p}, from, held);
  } else {
    tabulate(from, {ProcessId{p}, Move::Kind::commit, from.commits[group - 1].pending}, slot, held);
  }
  found->second.end = transitions_.size();
  return found->second;
}

}  // namespace adversary::search
