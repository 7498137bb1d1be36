#include "apps/report/telling.h"

namespace adversary::report {
namespace {

std::optional<std::uint32_t> unless_zero(std::uint32_t n) {
  return n == 0 ? std::nullopt : std::optional(n);
}

JsonObject& add_evidence(JsonObject& keys, const Evidence& evidence) {
  if (!evidence.command.empty()) keys.add("command", evidence.command);
  if (evidence.certified)
    keys.add("outcome", name(evidence.certified->outcome))
        .add("events", evidence.certified->events);
  if (!evidence.trouble.empty()) keys.add("message", evidence.trouble);
  return keys;
}

std::vector<JsonObject> correctness_keys(const Dossier& dossier) {
  std::vector<JsonObject> all;
  for (const OnMemory& on : dossier.correctness) {
    for (std::size_t concern = 0; concern < concerns.size(); ++concern) {
      if (concerns[concern] == "order" && !dossier.program->has_doorway()) continue;
      const Holding& holding = on.holdings[concern];
      JsonObject& keys = all.emplace_back();
      keys.add("memory", name(on.memory))
          .add("property", concerns[concern])
          .add("holds_up_to", unless_zero(holding.for_ever))
          .add("holds_bounded_up_to", unless_zero(holding.bounded))
          .add("passages", unless_zero(holding.passages))
          .add("assumed", holding.is_assumed)
          .add("fails_at", unless_zero(holding.fails_at));
      add_evidence(keys, holding.fails_at != 0 ? holding.fault : holding.searched);
    }
  }
  return all;
}

std::vector<JsonObject> fence_keys(const Dossier& dossier) {
  std::vector<JsonObject> all;
  for (const Fences& fences : dossier.fences) {
    std::vector<std::uint32_t> lines(fences.smallest.size());
    std::ranges::transform(fences.smallest, lines.begin(), &Fences::Needed::line);
    add_evidence(all.emplace_back()
                     .add("memory", name(fences.memory))
                     .add("n", dossier.sizes[0])
                     .add("passages", unless_zero(fences.is_bounded ? 1 : 0))
                     .add("smallest", fences.missing ? std::optional(lines) : std::nullopt)
                     .add("sets", fences.sets)
                     .add("missing", fences.missing),
                 fences.evidence);
  }
  return all;
}

}  // namespace

JsonObject keys_of(const Dossier& dossier) {
  std::vector<JsonObject> costs;
  const auto add = [&](std::string_view by, Cost measure, const std::vector<Entry>& entries) {
    for (const Entry& entry : entries) {
      add_evidence(costs.emplace_back()
                       .add("by", by)
                       .add("measure", name(measure))
                       .add("n", entry.n)
                       .add("value", entry.value)
                       .add("alone", entry.alone)
                       .add("guarantee", entry.guarantee)
                       .add("unbounded", entry.is_unbounded)
                       .add("capped", entry.is_capped),
                   entry.evidence);
    }
  };
  for (const OfMeasure& of : dossier.costs) {
    add("hunt", of.measure, of.hunted);
    add("worst", of.measure, of.exact);
  }
  JsonObject refused;
  for (const OfProof& of : dossier.proofs) {
    add(of.adversary->name, of.adversary->terms.measure, of.forced);
    if (!of.refusal.empty()) refused.add(of.adversary->name, of.refusal);
  }
  std::optional<std::vector<std::string>> unreached;
  if (const auto& lines = dossier.correctness.front().unreached) {
    unreached.emplace();
    for (const std::uint32_t line : *lines) unreached->push_back(dossier.program->place(line));
  }
  return JsonObject()
      .add("algorithm", dossier.program->name())
      .add("effort", dossier.effort)
      .add("correctness", correctness_keys(dossier))
      .add("unreached", unreached)
      .add("fences", fence_keys(dossier))
      .add("sizes", dossier.sizes)
      .add("costs", costs)
      .add("refused", refused)
      .add("cells", dossier.cells);
}

}  // namespace adversary::report
