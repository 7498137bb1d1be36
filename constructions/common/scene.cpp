#include "constructions/common/scene.h"

#include <fmt/core.h>

namespace adversary {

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
  if (!scene.stalled.empty()) json.add("stalled_processes", scene.stalled);
  json.add("next", next).add("graphs", graphs);
}

std::string processes(std::size_t count) {
  return fmt::format("{} process{}", count, count == 1 ? "" : "es");
}

}  // namespace adversary
