#include "constructions/fences/report.h"

#include <fmt/core.h>

#include "constructions/regular/next_events.h"
#include "lib/math/fence_bounds.h"
#include "lib/report/table.h"

namespace adversary::fences {
namespace {

using std::to_string;
using Rows = std::vector<std::vector<std::string>>;

// The most critical events in a passage at each total contention: at most the lock's true f.
std::vector<std::uint64_t> measured_adaptivity(const std::vector<Passage>& passages) {
  std::vector<std::uint64_t> f;
  f.reserve(passages.size());
  for (const Passage& passage : passages)
    f.push_back(std::max(passage.critical, f.empty() ? 1 : f.back()));
  return f;
}

std::string conclusion(const std::vector<Passage>& passages, std::uint64_t guarantee,
                       const Certified& certified) {
  const std::vector<std::uint64_t> f = measured_adaptivity(passages);
  Rows by_contention = {{"contention i", "process", "fences", "comparisons", "critical", "f(i)"}};
  std::uint64_t comparisons = 0;
  for (std::size_t i = 0; i < passages.size(); ++i) {
    const Passage& passage = passages[i];
    if (passage.process == certified.victim) comparisons = passage.comparisons;
    by_contention.push_back({to_string(i + 1), to_string(index(passage.process)),
                             to_string(passage.fences), to_string(passage.comparisons),
                             to_string(passage.critical), to_string(f[i])});
  }
  Rows rows = {{"one passage", "fences"},
               {fmt::format("forced, at contention {}", certified.contention),
                to_string(certified.cost[Cost::fences])}};
  if (certified.solo) rows.push_back({"alone", to_string((*certified.solo)[Cost::fences])});
  rows.push_back({"guaranteed by Theorem 3 at this N, if f is as measured", to_string(guarantee)});

  std::string text = fmt::format("\n{}\n{}", text_table(by_contention), text_table(rows));
  if (comparisons > 0) {
    text +=
        fmt::format("\nThe victim also makes {} comparison(s), each of which drains its buffer.\n",
                    comparisons);
  } else if (certified.solo && (*certified.solo)[Cost::fences] >= certified.cost[Cost::fences]) {
    text += "\nThe lock pays as much alone: the adversary added nothing.\n";
  }
  return text;
}

std::vector<std::string> row_of(std::size_t round, const Phase& phase) {
  const bool has_cases = phase.kind == PhaseKind::write || phase.kind == PhaseKind::comparison;
  return {to_string(round),
          std::string(name(phase.kind)),
          to_string(phase.active),
          to_string(phase.steps),
          has_cases ? to_string(phase.steps - phase.high_contention_steps) : "-",
          has_cases ? to_string(phase.high_contention_steps) : "-",
          to_string(phase.erased),
          phase.finished ? fmt::format("p{}", index(*phase.finished)) : "-",
          to_string(phase.survivors)};
}

std::vector<JsonObject> adaptivity_keys(const std::vector<Passage>& passages) {
  const std::vector<std::uint64_t> f = measured_adaptivity(passages);
  std::vector<JsonObject> rows(passages.size());
  for (std::size_t i = 0; i < passages.size(); ++i) {
    rows[i].add("contention", i + 1).add("process", passages[i].process);
    rows[i].add("fences", passages[i].fences).add("comparisons", passages[i].comparisons);
    rows[i].add("critical", passages[i].critical).add("f", f[i]);
  }
  return rows;
}

}  // namespace

JsonObject phase_keys(JsonObject json, const Phase& phase) {
  json.add("phase", name(phase.kind))
      .add("active", phase.active)
      .add("steps", phase.steps)
      .add("high_contention_steps", phase.high_contention_steps)
      .add("erased", phase.erased)
      .add("finished", phase.finished)
      .add("survivors", phase.survivors);
  return json;
}

std::string explain(const Phase& phase) {
  switch (phase.kind) {
    case PhaseKind::read:
      return "Every process runs up to its next fence. Its writes wait in its buffer, so nobody "
             "can read them.";
    case PhaseKind::write:
      return "The buffers drain. Nobody reads meanwhile, so nobody learns anything.";
    case PhaseKind::comparison:
      return "With its buffer empty, every process makes the comparison that it was waiting for.";
    default:
      return fmt::format(
          "The highest id{} wrote last wherever processes met. It finishes its passage, so the "
          "rest see only a finished process{}.",
          phase.finished ? fmt::format(", p{},", index(*phase.finished)) : "",
          phase.erased == 0
              ? ""
              : fmt::format("; {} in its way must be erased", processes(phase.erased)));
  }
}

std::string explain_step(PhaseKind kind, bool high_contention, const regular::NextEvents& next,
                         const Program& program) {
  if (kind == PhaseKind::read) {
    return "Each reads a new cell. Where that would show it another active process, one of the two "
           "is erased.";
  }
  const auto busiest = next[next.busiest()];
  if (!high_contention) {
    return fmt::format("Low contention: {} go to {} different cell(s), and each cell keeps one.",
                       processes(next.processes()), next.size());
  }
  return fmt::format("High contention: {} go to {}. {}", processes(busiest.contenders.size()),
                     program.cell_name(busiest.cell),
                     kind == PhaseKind::write
                         ? "They commit in the order of their ids, so only the highest can be seen."
                         : "At most one succeeds, and that one is rolled forward.");
}

std::string explain_end(std::size_t erased) {
  return fmt::format("Most have reached the end of the phase; {} behind must be erased.",
                     processes(erased));
}

Account account_of(Result result, const RoundOptions& options) {
  const std::uint64_t guarantee =
      result.passages.empty()
          ? 0
          : fences_guarantee(to_string(result.witness.program->n()),
                             {Adaptivity::Kind::listed, measured_adaptivity(result.passages)});
  std::vector<JsonObject> rounds;
  Rows rows = {
      {"round", "phase", "active", "steps", "low", "high", "erased", "finishes", "survive"}};
  for (const Round& round : result.rounds) {
    if (round.empty()) continue;
    std::vector<JsonObject> phases;
    for (const Phase& phase : round) {
      phases.push_back(phase_keys(JsonObject(), phase));
      rows.push_back(row_of(rounds.size() + 1, phase));
    }
    rounds.push_back(JsonObject()
                         .add("round", rounds.size() + 1)
                         .add("active", round.front().active)
                         .add("survivors", round.back().survivors)
                         .add("phases", phases));
  }

  const bool is_x86 = result.witness.memory == MemoryModel::tso;
  Account account{
      .course = describe_course(result.witness, "Ben-Baruch and Hendler's fence adversary", options,
                                result.tactics, result.ending, rows,
                                "IN1-IN5 and the phases' conditions held at every step") +
                (is_x86 ? "No buffered write was replaced, so this is an x86 execution (tso).\n"
                        : "A buffered write was replaced (tso-coalescing), so this may not be an "
                          "x86 execution.\n"),
      .conclusion = [passages = result.passages, guarantee](
                        const Certified& found) { return conclusion(passages, guarantee, found); },
      .keys = common_keys(result.witness, result.tactics, guarantee, result.ending, rounds),
      .rounds = rounds.size(),
      .guarantee = guarantee,
      .steps = result.steps};
  account.keys.add("x86", is_x86).add("adaptivity", adaptivity_keys(result.passages));
  if (!result.passages.empty())
    account.keys.add("comparisons", result.passages[result.victim].comparisons);
  account.witness = std::move(result.witness);
  return account;
}

}  // namespace adversary::fences
