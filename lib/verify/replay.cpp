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
  const Costs costs = recount_.cost_of(event);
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
            (victim_passages_[1][header_.measure] > victim_passages_[0][header_.measure] ? 0 : 1));
      victim_passages_.emplace_back();
    }
    victim_passages_.back() += costs;
    if (cycle_) cycle_->of_victim += costs;
  }
  if (cycle_) {
    (event.op == Op::commit ? cycle_->committed : cycle_->stepped).insert(p);
    if (event.op == Op::enter) cycle_->entered.insert(p);
    if (event.op == Op::rem) cycle_->finished.insert(p);
  }
  return {event, costs};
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

void Replay::judge_costs() const {
  const Claims& claims = header_.claims;
  compare("events", claims.events, events_);
  compare("contention", claims.contention, participants_.size());
  compare("total", claims.total, total_);

  const auto costliest = std::max_element(
      victim_passages_.begin(), victim_passages_.end(),
      [&](const Costs& a, const Costs& b) { return a[header_.measure] < b[header_.measure]; });
  const bool took_part = costliest != victim_passages_.end();
  insist(took_part || events_ == 0 || claims.outcome == Outcome::algorithm_error,
         "the victim takes no step");
  compare("cost", claims.cost, took_part ? *costliest : Costs{});

  Recount alone(*header_.program);
  Costs solo;
  const bool finishes =
      claims.victim && run_solo(header_.program, header_.memory, *claims.victim,
                                [&](const Event& e) { solo += alone.cost_of(e); });
  insist(finishes == claims.solo.has_value(),
         "solo must be null just if the victim cannot finish alone");
  if (finishes) compare("solo", *claims.solo, solo);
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
  insist(outcome != Outcome::invalid, "no witness has the outcome invalid");
  insist(header_.cycle_start.has_value() == cycle_.has_value(), "the cycle has no steps");
  insist(!cycle_ || cycle_->start == machine_, "the cycle does not lead back to its first state");
  const std::uint64_t cycle_length = events_ - header_.cycle_start.value_or(0);

  if (outcome == Outcome::exclusion_violated) {
    insist(inside_.size() > program.admits(), "exclusion holds at the end");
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
  if (cycle_) {
    insist(victim && cycle_->of_victim[header_.measure] > 0 && !cycle_->finished.contains(*victim),
           "the cycle adds nothing to one passage of the victim");
  }
  return {};
}

Certified Replay::judge(const LastLine& last) const {
  compare("the last line's events", last.events, events_);
  judge_costs();
  return {header_.claims, judge_outcome()};
}

}  // namespace adversary
