// Turán's theorem, made constructive for graphs with far more edges than one can list.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

namespace adversary {

// Each vertex lies in one clique, and a link joins a vertex to every member of a clique. Any graph
// has this form, with cliques of one; a conflict graph has it in space linear in its events.
struct CliqueGraph {
  struct Link {
    std::uint32_t vertex = 0;
    std::uint32_t clique = 0;
    auto operator<=>(const Link&) const = default;
  };

  std::vector<std::uint32_t> clique_of;  // By vertex.
  std::vector<Link> links;               // Repeats are harmless.
};

struct IndependentSet {
  std::vector<std::uint32_t> vertices;  // Ascending.
  std::uint64_t edges = 0;              // Of the whole graph, each counted once.
};

// At least turan_bound(vertices, edges) vertices, without visiting the edges one by one.
IndependentSet independent_set(CliqueGraph graph);

// ⌈v / (d + 1)⌉ for the average degree d.
std::uint64_t turan_bound(std::uint32_t vertices, std::uint64_t edges);

}  // namespace adversary
