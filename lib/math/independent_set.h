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

  std::vector<std::uint32_t> clique_of;  // It is indexed by vertex.
  std::vector<Link> links;               // Repeats are harmless.
};

struct IndependentSet {
  std::vector<std::uint32_t> vertices;  // They are in ascending order.
  std::uint64_t edges = 0;              // This counts each edge of the whole graph once.
};

// Finds at least turan_bound(vertices, edges) vertices, without visiting the edges one by one.
IndependentSet independent_set(CliqueGraph graph);

// Returns ⌈v / (d + 1)⌉, where d is the average degree.
std::uint64_t turan_bound(std::uint32_t vertices, std::uint64_t edges);

}  // namespace adversary
