// The notes of a Computation, and its witness.
#include <fmt/core.h>

#include "constructions/erasing/report.h"
#include "constructions/toolkit/parts.h"
#include "lib/verify/certify.h"

namespace adversary::toolkit {
namespace {

void add_figures(JsonObject& keys, const Note& note) {
  constexpr std::array<std::string_view, 12> taken = {
      "note",           "op",        "end",  "round", "why", "move", "active", "erased",
      "rolled_forward", "survivors", "next", "graphs"};
  for (const auto& [key, figure] : note.figures) {
    if (std::ranges::count(taken, key) != 0 || key.ends_with("_processes"))
      throw Error(fmt::format("a figure cannot be named `{}`", key));
    keys.add(key, figure);
  }
}

}  // namespace

void Computation::note(const Note& note) {
  const ValueScope scope(parts_->values);
  const Recording& recording = parts_->recording;
  std::vector<RoundNote>& rounds = parts_->rounds;
  erasing::StageSnapshot snapshot;
  std::set<ProcessId> gone;
  for (auto departure = parts_->departures.rbegin();
       departure != parts_->departures.rend() && departure->round == rounds.size(); ++departure) {
    if (recording.active().contains(departure->process) || !gone.insert(departure->process).second)
      continue;
    (departure->kind == Departure::Kind::erased ? snapshot.erased : snapshot.rolled_forward)
        .push_back(departure->process);
  }
  const std::size_t active = recording.active().size() + gone.size();
  JsonObject keys = JsonObject().add("round", rounds.size() + 1).add("active", active);
  if (!note.move.empty()) keys.add("move", note.move);
  keys.add("erased", snapshot.erased.size())
      .add("rolled_forward", snapshot.rolled_forward.size())
      .add("survivors", recording.active().size());
  add_figures(keys, note);

  const bool is_drawn = active <= erasing::most_in_a_snapshot;
  if (is_drawn) {
    gone.insert(recording.active().begin(), recording.active().end());
    snapshot.active.assign(gone.begin(), gone.end());
    std::ranges::sort(snapshot.erased);
    std::ranges::sort(snapshot.rolled_forward);
    for (const Process p : note.covering) {
      const Step step = parts_->machine().poised(snapshot.stalled.emplace_back(parts_->id(p)));
      if (step.op != Op::write) throw Error(fmt::format("p{} covers no cell", p));
      snapshot.next.push_back({ProcessId{p}, step.op, step.cell});
    }
    if (auto drawing = note.conflicts ? solved(*note.conflicts).drawing : std::nullopt)
      snapshot.graphs.push_back(std::move(*drawing));
  }
  const JsonObject json = erasing::round_note(keys, note.why, parts_->program(),
                                              is_drawn ? std::optional(snapshot) : std::nullopt);
  rounds.push_back({{rounds.empty() ? 0 : rounds.back().end, json.text()}, length()});
}

Witness Computation::Parts::witness(Cost measure) const {
  const Simulator::Violation finding =
      recording.finding().value_or(Simulator::Violation{limit ? Outcome::limit : Outcome::ok});
  Witness result{.program = recording.program(),
                 .memory = machine().model(),
                 .made_by = "toolkit",
                 .moves = recording.simulator().moves(),
                 .outcome = finding.outcome,
                 .measure = measure,
                 .victim = finding.victim,
                 .cycle_start = finding.cycle_start,
                 .limit = recording.finding() ? "" : limit.value_or("")};
  for (const RoundNote& round : rounds) result.annotations.push_back(round.annotation);
  for (const auto& [p, length] : crashed) {
    if (finding.outcome == Outcome::no_progress) result.crashed.push_back(p);
  }
  return result;
}

Execution Computation::witness(std::string_view measure, std::optional<Process> victim) const {
  return parts_->in_scope([&] {
    Witness result = parts_->witness(enumerator<Cost>(measure, cost_names));
    if (victim && !is_finding(result.outcome)) {
      if (parts_->recording.began(parts_->id(*victim)) == Recording::nowhere)
        throw Error(fmt::format("p{} has taken no step", *victim));
      result.victim = ProcessId{*victim};
    }
    Execution execution;
    execution.confirmed = confirmation_of(certify_as_text(result, execution.witness, {}));
    return execution;
  });
}

}  // namespace adversary::toolkit
