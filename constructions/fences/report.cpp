#include "constructions/fences/report.h"

#include <fmt/core.h>

#include "constructions/erasing/report.h"
#include "constructions/fences/bound.h"
#include "constructions/fences/construct.h"
#include "constructions/fences/shares.h"
#include "lib/render/table.h"

namespace adversary::fences {
namespace {

using std::to_string;
using Rows = std::vector<std::vector<std::string>>;

// Returns the most critical events seen up to each total contention, a lower bound on the true f.
std::vector<std::uint64_t> measured_adaptivity(const std::vector<FinishedPassage>& passages) {
  std::vector<std::uint64_t> f;
  f.reserve(passages.size());
  for (const FinishedPassage& passage : passages)
    f.push_back(std::max(passage.critical, f.empty() ? 1 : f.back()));
  return f;
}

std::vector<std::string> drain_row(std::string label, const CostCounts& counted) {
  return {std::move(label), to_string(scope.count_of(counted)),
          to_string(counted.costs[Cost::fences]), to_string(counted.primitives)};
}

std::string conclusion(const std::vector<FinishedPassage>& passages,
                       const std::vector<std::uint64_t>& f, const Certified& certified) {
  Rows by_contention = {{"contention i", "process", "fences", "comparisons", "critical", "f(i)"}};
  for (std::size_t i = 0; i < passages.size(); ++i) {
    const FinishedPassage& passage = passages[i];
    by_contention.push_back({to_string(i + 1), to_string(index(passage.process)),
                             to_string(passage.fences), to_string(passage.comparisons),
                             to_string(passage.critical), to_string(f[i])});
  }
  Rows rows = {
      {"one passage", "buffer drains", "fences", "comparisons"},
      drain_row(fmt::format("forced, at contention {}", certified.contention), certified.passage)};
  if (certified.alone) rows.push_back(drain_row("alone", *certified.alone));
  return fmt::format("\n{}\n{}", text_table(by_contention), text_table(rows));
}

std::string describe_shares(const std::vector<CostShare>& shares, JsonObject& json) {
  Rows rows = {
      {"that passage", "buffer drains", "fences", "comparisons", "critical", "dsm", "cc-wb"}};
  std::vector<JsonObject> keys;
  for (const auto& [operation, counted] : shares) {
    std::vector<std::string>& row = rows.emplace_back(
        drain_row(operation.empty() ? "in the lock's own code" : "in " + operation, counted));
    for (const Cost cost : {Cost::critical, Cost::dsm, Cost::cc_wb})
      row.push_back(to_string(counted.costs[cost]));
    keys.emplace_back()
        .add("operation", operation.empty() ? std::nullopt : std::optional(operation))
        .add("forced", scope.count_of(counted))
        .add("comparisons", counted.primitives)
        .add("cost", counted.costs);
  }
  json.add("shares", keys);
  return shares.empty() ? "" : '\n' + text_table(rows);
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

std::vector<JsonObject> adaptivity_keys(const std::vector<FinishedPassage>& passages,
                                        const std::vector<std::uint64_t>& f) {
  std::vector<JsonObject> rows(passages.size());
  for (std::size_t i = 0; i < passages.size(); ++i) {
    rows[i].add("contention", i + 1).add("process", passages[i].process);
    rows[i].add("fences", passages[i].fences).add("comparisons", passages[i].comparisons);
    rows[i].add("critical", passages[i].critical).add("f", f[i]);
  }
  return rows;
}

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

std::string explain(const Phase& phase, const PhaseStep& step, const Program& program) {
  const AccessSummary& next = step.accesses;
  switch (step.move) {
    case PhaseStep::Kind::read:
      return "Each reads a new cell. Where that would show it another active process, one of the "
             "two is erased.";
    case PhaseStep::Kind::low_contention:
      return fmt::format("Low contention: {} go to {} different cell(s), and each cell keeps one.",
                         processes(next.processes), next.cells);
    case PhaseStep::Kind::high_contention:
      return fmt::format(
          "High contention: {} go to {}. {}", processes(next.at_busiest),
          program.cell_name(next.busiest),
          phase.kind == PhaseKind::write
              ? "They commit in the order of their ids, so only the highest can be seen."
              : "At most one succeeds, and that one is rolled forward.");
    case PhaseStep::Kind::erase:
      return fmt::format("Most have reached the end of the phase; {} behind must be erased.",
                         processes(step.behind));
    default:
      return fmt::format("p{} runs to the end of its passage.", index(phase.finished.value()));
  }
}

JsonObject note_of(const Stage& stage, const Program& program) {
  constexpr std::array<std::string_view, 5> moves = {"read", "low-contention", "high-contention",
                                                     "erase", "roll-forward"};
  JsonObject note;
  note.add("note", stage.step ? "step" : "phase").add("round", stage.round);
  stage.reasoning.add_keys(note, stage.round);
  std::vector<JsonObject> buffers;
  for (const auto& [p, cells] : stage.buffers) {
    std::vector<std::string> names;
    names.reserve(cells.size());
    for (const CellId cell : cells) names.push_back(program.cell_name(cell));
    buffers.push_back(JsonObject().add("process", p).add("cells", names));
  }
  if (!buffers.empty()) note.add("buffers", buffers);
  if (!stage.step) {
    if (stage.phase.completed_fence) note.add("fenced", true);
    return phase_keys(note, stage.phase).add("why", explain(stage.phase));
  }

  const PhaseStep& step = *stage.step;
  note.add("phase", name(stage.phase.kind))
      .add("move", moves[static_cast<std::size_t>(step.move)])
      .add("active", step.snapshot.active.size())
      .add("survivors", step.survivors)
      .add("why", explain(stage.phase, step, program));
  add_keys(note, program, step.snapshot);
  return note;
}

ConstructionReport play_and_report(const ProgramPtr& program, const Request& request) {
  Result result = construct(program, request);
  const std::vector<FinishedPassage>& passages = result.passages;
  const std::vector<std::uint64_t> f = measured_adaptivity(passages);
  const std::uint64_t guarantee =
      passages.empty() ? 0
                       : fences_guarantee(to_string(program->n()), {Adaptivity::Kind::listed, f});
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

  std::vector<Reasoning> reasoning(result.rounds.size());
  for (const Stage& stage : result.stages) reasoning[stage.round - 1].append(stage.reasoning);
  const auto note = [&](std::size_t i) { return note_of(result.stages[i], *program); };
  ConstructionReport report =
      make_report(result, request,
                  {"Ben-Baruch and Hendler's fence adversary", rows, rounds, guarantee,
                   result.stages.size(), note, reasoning, proof_cases});
  report.keys.add("unlisted_inequalities", result.unlisted_inequalities);
  if (result.unlisted_inequalities > 0)
    report.summary += fmt::format(
        "{} more inequalities held, late in very long phases, and are listed nowhere.\n",
        result.unlisted_inequalities);
  const bool is_x86 = report.witness.memory == MemoryModel::tso;
  report.summary += '\n';
  report.summary += is_x86 ? "No buffered write was replaced, so this is an x86 execution (tso).\n"
                           : "A buffered write was replaced (tso-coalescing), so this may not be "
                             "an x86 execution.\n";
  const std::string shares =
      describe_shares(passages.empty() ? std::vector<CostShare>{}
                                       : shares_of(report.witness, passages[result.victim].process),
                      report.keys);
  report.conclusion = [passages, f, shares](const Certified& found) {
    return conclusion(passages, f, found) + shares;
  };
  report.keys.add("x86", is_x86).add("adaptivity", adaptivity_keys(passages, f));
  if (!passages.empty()) report.keys.add("comparisons", passages[result.victim].comparisons);
  return report;
}

void add_details(BoundReport& report, const std::string& n, const Adaptivity& f) {
  const std::uint64_t i = fences_guarantee(n, f);
  const std::string survivors = fences_survivors(n, f, i);
  report.add_count("survivors", survivors);
  if (i > 0) {
    report.text += fmt::format(
        "Theorem 2: at least {} are still active then.\n",
        survivors.size() <= 20 ? survivors : fmt::format("10^{}", survivors.size() - 1));
  }
  if (const auto estimate = fences_by_corollary(n, f)) {
    report.json.add("corollary", *estimate);
    report.text += fmt::format(
        "Corollary {} puts it at {:.2f}, the i with 3 f(i) = log log N; that is asymptotic only.\n",
        f.kind == Adaptivity::Kind::linear ? 2 : 3, *estimate);
  }
}

Bound bound_of(const std::optional<std::string>& adaptivity) {
  Adaptivity f;
  try {
    if (adaptivity) f = parse_adaptivity(*adaptivity);
  } catch (const std::invalid_argument& error) {
    throw InputError(fmt::format("-f takes linear[:C], exponential[:C] or a list such as 2,3,5: {}",
                                 error.what()));
  }
  return {
      .guarantee = [=](const std::string& n) { return to_string(fences_guarantee(n, f)); },
      .threshold = [=](const std::string& k) { return fences_threshold(k, f); },
      .claim =
          [](const std::string& k) {
            return fmt::format(
                "Ben-Baruch and Hendler, Theorem 3: in an f-adaptive lock under TSO, some "
                "passage has at\n"
                "least {} fence(s), while just one process more than that takes part.\n",
                k);
          },
      .preface = {fmt::format("f(i) = {}\n", f.formula()),
                  JsonObject().add("adaptivity", f.formula())},
      .add_details = [=](BoundReport& report, const std::string& n) { add_details(report, n, f); }};
}

}  // namespace

Adversary entry() {
  return {
      .name = "fences",
      .scope = scope,
      .theorem = {"Ben-Baruch and Hendler, Theorem 3",
                  "Call a lock f-adaptive if a passage takes at most f(i) critical events when i "
                  "processes take part. Under TSO, in such a lock of reads, writes and "
                  "comparisons, and for every i, once N is large enough some passage drains its "
                  "buffer i times while only i + 1 processes take part.",
                  "drains of the buffer: fences and comparisons",
                  {},
                  proof_cases},
      .play = play_and_report,
      .bound = bound_of,
      .assumes_adaptivity = true,
      .is_about_contention = true,
      .construct_help = {"Force one fence for each contender under TSO (Ben-Baruch and Hendler)",
                         "splitter-chain -n 16"},
      .sweep_help = {"Count the fences forced under TSO as N grows", "splitter-chain -n 2^2..2^5"},
      .demo = {"last-goes-first", 7}};
}

}  // namespace adversary::fences
