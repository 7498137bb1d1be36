// The conflict graphs of a Computation, and their independent sets.
#include <absl/container/flat_hash_set.h>
#include <fmt/core.h>

#include "constructions/toolkit/parts.h"

namespace adversary::toolkit {

erasing::ConflictGraph::Solution solved(const Conflicts& conflicts) {
  erasing::ConflictGraph graph;
  absl::flat_hash_map<Process, erasing::ConflictGraph::Clique> clique_of;
  for (const Processes& members : conflicts.cliques) {
    const erasing::ConflictGraph::Clique clique = graph.new_clique();
    for (const Process p : members) {
      if (!clique_of.emplace(p, clique).second)
        throw Error(fmt::format("p{} is in two cliques", p));
    }
  }
  absl::flat_hash_set<Process> added;
  for (const Process p : conflicts.vertices) {
    const auto clique = clique_of.find(p);
    if (added.insert(p).second)
      graph.add(ProcessId{p}, clique == clique_of.end() ? graph.new_clique() : clique->second);
  }
  for (const auto& [p, q] : conflicts.edges) graph.join(ProcessId{p}, ProcessId{q});
  return std::move(graph).solve();
}

Processes independent_set(const Conflicts& conflicts) {
  Processes kept;
  for (const ProcessId p : solved(conflicts).kept) kept.push_back(index(p));
  return kept;
}

// The edges follow Kim's rules R1 and R2, except that readers may share a cell.
Conflicts Computation::conflicts(const Processes& processes) const {
  struct Contest {
    Processes contenders;
    bool has_writer = false;
  };
  return parts_->in_scope([&] {
    const std::set<Process> vertices(processes.begin(), processes.end());
    std::map<CellId, Contest> contests;
    for (const Process p : vertices) {
      const Step step = parts_->machine().poised(parts_->id(p));
      if (!has_cell(step.op)) continue;
      contests[step.cell].contenders.push_back(p);
      contests[step.cell].has_writer |= step.op != Op::read;
    }
    std::set<std::pair<Process, Process>> edges;
    const auto add_edges = [&](Process p, const Contest& contest) {
      if (!vertices.contains(p)) return;
      for (const Process q : contest.contenders) {
        if (q != p) edges.emplace(p, q);
        if (contest.has_writer) break;  // They all conflict, so only the first is kept.
      }
    };
    for (std::size_t place = 0; place < length(); ++place) {
      const Event& event = parts_->recording[place].event;
      const auto contest = has_cell(event.op) ? contests.find(event.cell) : contests.end();
      if (contest != contests.end() && (contest->second.has_writer || event.op != Op::read))
        add_edges(index(event.process), contest->second);
    }
    Conflicts graph{{vertices.begin(), vertices.end()}};
    for (const auto& [cell, contest] : contests) {
      if (const auto home = parts_->program().home(cell)) add_edges(index(*home), contest);
      if (contest.has_writer && contest.contenders.size() > 1)
        graph.cliques.push_back(contest.contenders);
    }
    graph.edges.assign(edges.begin(), edges.end());
    return graph;
  });
}

}  // namespace adversary::toolkit
