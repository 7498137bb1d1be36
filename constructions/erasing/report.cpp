#include "constructions/erasing/report.h"

#include <fmt/core.h>

#include "lib/render/table.h"

namespace adversary::erasing {
namespace {

// Completes "The rounds ended because ...".
constexpr std::string_view reason(Ending ending) {
  constexpr std::array<std::string_view, 7> reasons = {
      "fewer than two processes are active",
      "the survivors have as many critical events as the proof asks for",
      "a process that was rolled forward paid the bound (Pr1)",
      "--rounds was reached; more rounds may force more",
      "a limit was reached",
      "the lock showed a fault",
      "every process has had its own"};
  return reasons[static_cast<std::size_t>(ending)];
}

JsonObject last_note(ProcessId survivor, bool capped) {
  return JsonObject()
      .add("note", "ending")
      .add("survivor", survivor)
      .add("why", fmt::format("{}Any other active process is erased, and p{} finishes alone.",
                              capped ? "--rounds was reached; more rounds may force more. " : "",
                              index(survivor)));
}

std::string describe_audit(const Cases& cases) {
  if (cases.empty()) return "Audit: no round was played, so none was replayed.\n";
  std::vector<std::string> counts;
  counts.reserve(cases.size());
  for (const auto& [condition, count] : cases)
    counts.push_back(fmt::format("{} {}", condition, count));
  return fmt::format(
      "Audit passed: every condition held in every replay.\n"
      "Cases in which each applied, over all replays: {}.\n",
      joined(counts));
}

}  // namespace

void show_round(const Budget& budget, Tactics tactics, std::size_t round, std::size_t active) {
  budget.show(fmt::format("{} tactics, round {}: {} active", name(tactics), round, active));
}

Account account_of(Course course, const Request& request, const Telling& telling) {
  Account account{.witness = std::move(course.witness),
                  .guarantee = telling.guarantee,
                  .rounds = telling.rounds.size(),
                  .steps = course.steps,
                  .capped = course.capped};
  Witness& witness = account.witness;
  for (const auto [stage, before] : course.placements) {
    const JsonObject note =
        stage < telling.stages
            ? telling.note(stage)
            : last_note(course.survivor.value(), course.ending == Ending::round_limit);
    witness.annotations.push_back({before, note.text()});
  }

  std::string& text = account.course;

  text = fmt::format("{}, N = {}: {}, {} tactics\n", witness.program->name(), witness.program->n(),
                     telling.title, name(request.tactics));
  if (course.tactics != request.tactics)
    text += "The paper's tactics did better; this is their run.\n";
  if (telling.table.size() > 1) text += fmt::format("\n{}", text_table(telling.table));
  text += fmt::format("\nThe rounds ended because {}.\n", reason(course.ending));
  if (course.capped && course.ending != Ending::round_limit)
    text += "--rounds ended the run of the other tactics; more rounds may force more.\n";
  if (request.audit) text += describe_audit(course.audited);

  account.keys.add("construction", witness.made_by)
      .add("tactics", name(course.tactics))
      .add("guarantee", telling.guarantee)
      .add("ending", name(course.ending))
      .add("rounds", telling.rounds)
      .add("capped", course.capped);
  if (request.audit) {
    JsonObject cases;
    for (const auto& [condition, count] : course.audited) cases.add(condition, count);
    account.keys.add("audit", cases);
  }
  return account;
}

JsonObject round_note(const JsonObject& keys, const std::string& why, const Program& program,
                      const std::optional<Scene>& scene) {
  JsonObject note = JsonObject().add("note", "round").add_all(keys).add("why", why);
  if (scene) add_keys(note, program, *scene);
  return note;
}

void add_keys(JsonObject& json, const Program& program, const Scene& scene) {
  std::vector<JsonObject> next;
  next.reserve(scene.next.size());
  for (const auto& [p, op, cell] : scene.next) {
    next.push_back(
        JsonObject().add("process", p).add("does", name(op)).add("var", program.cell_name(cell)));
  }
  std::vector<JsonObject> graphs;
  for (const ConflictGraph& graph : scene.graphs) {
    std::vector<std::vector<ProcessId>> edges;
    edges.reserve(graph.edges.size());
    for (const auto& [p, q] : graph.edges) edges.push_back({p, q});
    graphs.emplace_back()
        .add("vertices", graph.vertices)
        .add("cliques", graph.cliques)
        .add("edges", edges)
        .add("independent", graph.independent);
  }
  json.add("active_processes", scene.active)
      .add("erased_processes", scene.erased)
      .add("rolled_forward_processes", scene.rolled_forward);
  std::vector<std::vector<ProcessId>> evicted;
  evicted.reserve(scene.evicted.size());
  for (const auto& [p, by] : scene.evicted) evicted.push_back({p, by});
  if (!evicted.empty()) json.add("evicted_processes", evicted);
  if (!scene.stalled.empty()) json.add("stalled_processes", scene.stalled);
  json.add("next", next).add("graphs", graphs);
}

std::string processes(std::size_t count) {
  return fmt::format("{} process{}", count, count == 1 ? "" : "es");
}

std::string describe_graph(std::size_t vertices, std::uint64_t edges) {
  return vertices == 0 ? "-" : fmt::format("{} v, {} e", vertices, edges);
}

std::string count_or_dash(std::optional<std::size_t> count) {
  return count ? std::to_string(*count) : "-";
}

}  // namespace adversary::erasing
