// Erasing (Kim's Lemma 5.1): removing steps that nobody else has seen leaves a valid execution.
#include <fmt/core.h>

#include "constructions/toolkit/parts.h"

namespace adversary::toolkit {

void Computation::Parts::erase(const absl::flat_hash_map<ProcessId, Recording::StepIndex>& from) {
  const auto is_erased = [&](std::size_t place) {
    const auto found = from.find(recording[place].event.process);
    return found != from.end() && place >= found->second;
  };
  for (std::size_t place = 0; place < recording.size(); ++place) {
    const auto write = std::ranges::find_if(recording[place].seen, is_erased);
    if (write == recording[place].seen.end() || is_erased(place)) continue;
    const Sighting sighting{index(recording[place].event.process),
                            index(recording[*write].event.process), place};
    throw Refused(fmt::format("p{} cannot be erased: p{} saw it at step {}, `{}`", sighting.writer,
                              sighting.reader, place + 1, action_of(recording[place]).text),
                  sighting);
  }

  // Writes that overlap can depend on each other without a read, so the replay is compared too.
  Recording rest(recording.program(), machine().model());
  std::vector<std::size_t> shifted = {0};
  for (std::size_t place = 0; place < recording.size(); shifted.push_back(rest.size()), ++place) {
    if (is_erased(place)) continue;
    if (budget.halted()) limit = "";
    budget.throw_if_halted();
    const auto& [move, was, seen] = recording[place];
    const bool is_possible = !rest.finding() && !rest.machine().refusal(move);
    if (is_possible) rest.make(move);
    const auto observable = [](const Event& e) {
      return std::tie(e.op, e.cell, e.value, e.scrambles);
    };
    if (!is_possible || observable(rest[rest.size() - 1].event) != observable(was))
      throw Refused(fmt::format("that cannot be erased: p{}'s step {}, `{}`, depends on it",
                                index(was.process), place + 1, action_of(recording[place]).text));
  }

  std::set<ProcessId> erased;
  for (const auto& [p, place] : from) {
    if (recording.began(p) != Recording::nowhere) erased.insert(p);
    crashed.erase(p);
  }
  recording = std::move(rest);
  costs.forget();
  for (auto& [p, length] : crashed) length = shifted[length];
  for (Departure& one : departures) one.length = shifted[one.length];
  for (auto& [annotation, end] : rounds) {
    annotation.before = shifted[annotation.before];
    end = shifted[end];
  }
  for (const ProcessId p : erased) record_departure(Departure::Kind::erased, p);
}

void Computation::erase(const Processes& processes) {
  absl::flat_hash_map<ProcessId, Recording::StepIndex> from;
  for (const Process p : processes) from[parts_->id(p)] = 0;
  if (!from.empty()) parts_->in_scope([&] { parts_->erase(from); });
}

void Computation::erase_passages(const Processes& processes) {
  absl::flat_hash_map<ProcessId, Recording::StepIndex> from;
  for (const Process p : processes) {
    if (parts_->recording.active().contains(parts_->id(p)))
      from[ProcessId{p}] = parts_->recording.began(ProcessId{p});
  }
  if (!from.empty()) parts_->in_scope([&] { parts_->erase(from); });
}

}  // namespace adversary::toolkit
