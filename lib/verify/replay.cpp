#include "lib/verify/replay.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/machine/solo.h"

namespace adversary {
namespace {

void insist(bool holds, const char* otherwise) {
  if (!holds) throw InvalidWitness(otherwise);
}

// A search for these need not have been asked about exclusion.
bool shows_another_fault(Outcome outcome) {
  return outcome == Outcome::no_progress || outcome == Outcome::starvation ||
         outcome == Outcome::algorithm_error || outcome == Outcome::order_violated;
}

void compare(std::string_view what, std::uint64_t claimed, std::uint64_t counted) {
  if (claimed == counted) return;
  throw InvalidWitness(
      fmt::format("{} is given as {}, but the replay counts {}", what, claimed, counted));
}

void compare(std::string_view what, const Costs& claimed, const Costs& counted) {
  for (std::size_t i = 0; i < cost_names.size(); ++i) {
    compare(fmt::format("{}.{}", what, cost_names[i]), claimed.counts[i], counted.counts[i]);
  }
}

template <typename Processes>
std::string listed(const Processes& processes) {
  constexpr std::size_t most = 8;
  std::string text;
  std::size_t count = 0;
  for (const ProcessId p : processes) {
    if (count++ == most) return fmt::format("{} and {} more", text, processes.size() - most);
    text += fmt::format("{}p{}",
                        count == 1                  ? ""
                        : count == processes.size() ? " and "
                                                    : ", ",
                        index(p));
  }
  return text;
}

std::string_view assumption(MemoryModel memory) {
  if (memory == MemoryModel::safe)
    return "the cells are safe registers (--memory safe), so a read during a write may return any "
           "value";
  if (memory == MemoryModel::tso) return "writes wait in a buffer (--memory tso)";
  return "writes wait in a buffer, where a later one may replace an earlier one (--memory "
         "tso-coalescing)";
}

bool matches(const Program& program, const StepLine& line, const Event& event) {
  return line.op == event.op &&
         (has_cell(event.op) ? line.var == program.cell_name(event.cell) : !line.var) &&
         (has_value(event.op) ? line.value == event.value : !line.value) &&
         (!line.line || line.line == line_of(event.line)) &&
         (!line.file || line.file == program.files()[file_of(event.line)].name);
}

}  // namespace

Replay::Replay(Header header)
    : header_(std::move(header)),
      machine_(header_.program, header_.memory),
      recount_(*header_.program) {
  insist(!header_.claims.victim || index(*header_.claims.victim) < header_.program->n(),
         "the victim is no process");
}

std::pair<Event, Costs> Replay::take(const StepLine& line) {
  const Program& program = *header_.program;
  const ProcessId p = line.process;
  insist(index(p) < program.n(), "there is no such process");
  Move move{p};
  if (line.op == Op::commit) move.kind = Move::Kind::commit;
  if (line.op == Op::invoke) move.kind = Move::Kind::invoke;
  if (line.op == Op::flip || machine_.reads_open_cell(p)) move.choice = line.value;
  const auto [event, costs] = take(move);
  if (!matches(program, line, event)) {
    throw InvalidWitness(
        fmt::format("the next step of p{} is not this one, but {}{}{}{}", index(p), name(event.op),
                    has_cell(event.op) ? " " + program.cell_name(event.cell) : "",
                    has_value(event.op) ? ", value " + to_string(event.value) : "",
                    event.line != 0 ? fmt::format(", source line {}", line_of(event.line)) : ""));
  }

  return {event, costs};
}

std::pair<Event, Costs> Replay::take(const Move& move) {
  const Program& program = *header_.program;
  const ProcessId p = move.process;
  insist(inside_.size() <= program.admits() || shows_another_fault(header_.claims.outcome),
         "the witness goes on after exclusion has failed");
  if (header_.cycle_start == events_) cycle_.emplace(Cycle{machine_});
  if (const auto refusal = machine_.refusal(move)) throw InvalidWitness(*refusal);
  const Event event = machine_.apply(move);
  const Counted costs = recount_.count(event);
  flipped_ = flipped_ || event.op == Op::flip;
  ++events_;
  total_ += costs;
  if (event.op == Op::try_) {
    const bool is_first = participants_.insert(p).second;
    insist(is_first || !program.is_one_time(),
           "a process makes a second passage of a one-time lock");
  }
  if (event.op == Op::enter) inside_.insert(p);
  if (event.op == Op::exit) inside_.erase(p);
  if (header_.claims.outcome == Outcome::order_violated) watch_order(event);
  if (p == header_.claims.victim) {
    if (event.op == Op::try_) {
      // Only the costliest so far and the present one are kept.
      if (victim_passages_.size() == 2)
        victim_passages_.erase(
            victim_passages_.begin() +
            (measured(victim_passages_[1]) > measured(victim_passages_[0]) ? 0 : 1));
      victim_passages_.emplace_back();
    }
    victim_passages_.back() += costs;
  }
  if (cycle_) {
    (event.op == Op::commit ? cycle_->committed : cycle_->stepped).insert(p);
    if (event.op == Op::enter) cycle_->entered.insert(p);
    if (event.op == Op::rem) cycle_->finished.insert(p);
    if (!is_finding(header_.claims.outcome)) cycle_->events.push_back(event);
  }
  return {event, costs.costs};
}

std::uint64_t Replay::measured(const Counted& counted) const {
  return counted.as_in_version(header_.version)[header_.measure];
}

void Replay::watch_order(const Event& event) {
  const ProcessId victim = header_.claims.victim.value_or(event.process);
  if (!is_past_doorway(*header_.program, machine_.state(victim))) {
    latecomers_.clear();
    overtaker_.reset();
  } else if (event.op == Op::try_ && event.process != victim) {
    latecomers_.insert(event.process);
  } else if (event.op == Op::enter && latecomers_.contains(event.process) && !cycle_) {
    overtaker_ = event.process;
  }
}

void Replay::judge_costs(Certified& certified, const Pace& pace) const {
  const Claims& claims = header_.claims;
  compare("events", claims.events, events_);
  compare("contention", claims.contention, participants_.size());
  compare("total", claims.total, total_.as_in_version(header_.version));
  certified.all = total_;
  const auto costliest = std::ranges::max_element(
      victim_passages_, {}, [&](const Counted& passage) { return measured(passage); });
  const bool took_part = costliest != victim_passages_.end();
  insist(took_part || events_ == 0 || claims.outcome == Outcome::algorithm_error,
         "the victim takes no step");
  if (took_part) certified.passage = *costliest;
  compare("cost", claims.cost, certified.passage.as_in_version(header_.version));

  if (claims.outcome == Outcome::limit && !claims.solo) return;
  Recount alone(*header_.program);
  Counted solo;
  const bool finishes = claims.victim && run_solo(header_.program, header_.memory, *claims.victim,
                                                  [&](const Event& e) {
                                                    if (pace) pace();
                                                    solo += alone.count(e);
                                                  });
  insist(finishes == claims.solo.has_value(),
         "solo must be null just if the victim cannot finish alone");
  if (finishes)
    compare("solo", *claims.solo, certified.alone.emplace(solo).as_in_version(header_.version));
}

void Replay::judge_crashes() const {
  const Outcome outcome = header_.claims.outcome;
  std::set<ProcessId> seen;
  for (const ProcessId p : header_.crashed) {
    insist(index(p) < header_.program->n(), "\"crashed\" lists a process that does not exist");
    insist(seen.insert(p).second, "\"crashed\" lists a process twice");
    insist(outcome == Outcome::no_progress || outcome == Outcome::starvation,
           "only a witness of no progress or of starvation has crashes");
    insist(machine_.section(p) != Section::remainder, "a crashed process is in its remainder");
  }
}

// The cycle's first turn may pay for cold caches. It leaves them as every later turn does.
void Replay::judge_growth() {
  const std::optional<ProcessId> victim = header_.claims.victim;
  std::uint64_t added = 0;
  for (const Event& event : cycle_->events) {
    const Counted counted = recount_.count(event);
    if (event.process == victim) added += counted.costs[header_.measure];
  }
  insist(added > 0 && !cycle_->finished.contains(*victim),
         "the cycle adds nothing to one passage of the victim");
}

std::string Replay::assumptions() const {
  const Configuration& configuration = header_.program->configuration();
  std::vector<std::string> all;
  if (!header_.crashed.empty())
    all.push_back(fmt::format("{} {} crashed", listed(header_.crashed),
                              header_.crashed.size() == 1 ? "has" : "have"));
  if (header_.memory != MemoryModel::atomic) all.emplace_back(assumption(header_.memory));
  if (flipped_)
    all.push_back(configuration.coin_seed
                      ? fmt::format("the coins are those of seed {}", *configuration.coin_seed)
                      : "the adversary chooses how each coin falls");
  for (const auto& [name, value] : configuration.params)
    all.push_back(fmt::format("{} = {}", name, to_string(value)));
  return all.empty() ? "" : fmt::format("\nThis assumes that {}.", joined(all, ", and that "));
}

// Weak fairness. Returns the processes that are under way throughout.
std::vector<ProcessId> Replay::judge_fairness() const {
  insist(cycle_.has_value(), "the outcome needs a cycle");
  const std::set<ProcessId> crashed(header_.crashed.begin(), header_.crashed.end());
  std::vector<ProcessId> under_way;
  for (const ProcessId p : participants_) {
    insist(machine_.buffered(p) == 0 || cycle_->committed.contains(p),
           "the cycle is unfair: a buffered write is never committed");
    if (crashed.contains(p)) {
      insist(!cycle_->stepped.contains(p), "a crashed process takes a step in the cycle");
    } else if (machine_.section(p) != Section::remainder) {
      insist(cycle_->stepped.contains(p),
             "the cycle is unfair: a process outside the remainder takes no step");
      under_way.push_back(p);
    }
  }
  return under_way;
}

std::string Replay::judge_outcome() const {
  const Program& program = *header_.program;
  const Outcome outcome = header_.claims.outcome;
  const std::optional<ProcessId> victim = header_.claims.victim;
  const bool any_victim = header_.version == 1;  // It named the process that had paid most.
  insist(outcome != Outcome::invalid, "no witness has the outcome invalid");
  insist(header_.cycle_start.has_value() == cycle_.has_value(), "the cycle has no steps");
  insist(!cycle_ || cycle_->start == machine_, "the cycle does not lead back to its first state");
  const std::uint64_t cycle_length = events_ - header_.cycle_start.value_or(0);

  if (outcome == Outcome::exclusion_violated) {
    insist(inside_.size() > program.admits(), "exclusion holds at the end");
    insist(any_victim || (victim && inside_.contains(*victim)), "the victim is not inside");
    return fmt::format("Exclusion is violated: {} are in the critical section together.",
                       listed(inside_));
  }
  insist(inside_.size() <= program.admits() || shows_another_fault(outcome),
         "exclusion is violated, but the outcome does not say so");

  if (outcome == Outcome::algorithm_error) {
    insist(victim && machine_.poised(*victim).op == Op::fault,
           "the victim has hit no algorithm error");
    const Fault fault = fault_of(program, *victim, machine_.state(*victim));
    return program.diagnostic(fault.position, fault.message,
                              fmt::format("in process {}", index(*victim)));
  }
  for (const ProcessId p : participants_) {
    insist(machine_.poised(p).op != Op::fault,
           "a process hits an algorithm error, but the outcome does not say so");
  }

  if (outcome == Outcome::no_progress) {
    const std::vector<ProcessId> stuck = judge_fairness();
    insist(!stuck.empty() && cycle_->entered.empty() && cycle_->finished.empty(),
           "the cycle makes progress");
    insist(any_victim || std::ranges::count(stuck, victim) == 1, "the victim is not stuck");
    return fmt::format(
        "No progress: the last {} step(s), a fair cycle of {}, can repeat for ever, and nobody "
        "enters or finishes.",
        cycle_length, listed(stuck));
  }
  if (outcome == Outcome::starvation) {
    const std::vector<ProcessId> waiting = judge_fairness();
    insist(victim && std::count(waiting.begin(), waiting.end(), *victim) == 1 &&
               !cycle_->finished.contains(*victim),
           "the victim does not starve");
    return fmt::format(
        "Starvation: the last {} step(s), a fair cycle, can repeat for ever, and p{} never ends "
        "its passage.",
        cycle_length, index(*victim));
  }
  if (outcome == Outcome::order_violated) {
    insist(victim && overtaker_, "nobody overtakes the victim");
    insist(cycle_ && cycle_->stepped.contains(*victim), "the victim is not shown to wait");
    return fmt::format(
        "The order is violated: p{0} began after p{1} had passed the doorway, and entered; yet "
        "p{1} "
        "can repeat the last {2} step(s) for ever without entering.",
        index(*overtaker_), index(*victim), cycle_length);
  }
  return {};
}

Certified Replay::judge(const LastLine& last, const Pace& pace) {
  compare("the last line's events", last.events, events_);
  Certified certified{header_.claims, {}, header_.crashed, header_.measure};
  judge_costs(certified, pace);
  judge_crashes();
  certified.finding = judge_outcome();
  certified.unbounded = cycle_ && !is_finding(certified.outcome);
  if (certified.unbounded) judge_growth();
  if (is_finding(certified.outcome)) certified.finding += assumptions();
  return certified;
}

}  // namespace adversary
