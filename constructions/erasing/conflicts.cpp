#include "constructions/erasing/conflicts.h"

#include <algorithm>
#include <map>

#include "constructions/erasing/stop.h"

namespace adversary::erasing {

void ConflictGraph::add(ProcessId p, Clique clique) {
  processes_.push_back(p);
  graph_.clique_of.push_back(static_cast<std::uint32_t>(clique));
}

std::optional<std::uint32_t> ConflictGraph::vertex_of(ProcessId p) {
  if (!vertices_) {
    vertices_.emplace();
    for (std::uint32_t v = 0; v < processes_.size(); ++v) (*vertices_)[processes_[v]] = v + 1;
  }
  const std::uint32_t* found = vertices_->find(p);
  if (found == nullptr || *found == 0) return std::nullopt;
  return *found - 1;
}

void ConflictGraph::join(ProcessId p, Clique clique) {
  if (const auto v = vertex_of(p)) graph_.links.push_back({*v, static_cast<std::uint32_t>(clique)});
}

void ConflictGraph::join(ProcessId p, ProcessId alone_in_its_clique) {
  if (const auto v = vertex_of(alone_in_its_clique)) join(p, Clique{graph_.clique_of[*v]});
}

GraphDrawing ConflictGraph::draw() const {
  GraphDrawing drawing{.vertices = processes_};
  std::map<std::uint32_t, std::vector<ProcessId>> members;
  for (std::size_t v = 0; v < processes_.size(); ++v)
    members[graph_.clique_of[v]].push_back(processes_[v]);
  for (const auto [vertex, clique] : graph_.links) {
    if (graph_.clique_of[vertex] == clique) continue;
    for (const ProcessId q : members[clique])
      drawing.edges.insert(std::minmax(processes_[vertex], q));
  }
  for (auto& [clique, group] : members) {
    if (group.size() > 1) drawing.cliques.push_back(std::move(group));
  }
  return drawing;
}

ConflictGraph::Solution ConflictGraph::solve() && {
  vertices_.reset();
  Solution solution{.vertices = processes_.size()};
  if (processes_.size() <= most_in_a_snapshot) solution.drawing = draw();
  const IndependentSet independent = independent_set(std::move(graph_));
  require(independent.vertices.size() >= turan_bound(processes_.size(), independent.edges),
          "Turán's theorem");
  solution.edges = independent.edges;
  solution.kept.reserve(independent.vertices.size());
  for (const std::uint32_t v : independent.vertices) solution.kept.push_back(processes_[v]);
  if (solution.drawing) solution.drawing->independent = solution.kept;
  return solution;
}

}  // namespace adversary::erasing
