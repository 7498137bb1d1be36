#include "lib/math/independent_set.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <numeric>

namespace adversary {
namespace {

std::vector<std::uint32_t> degrees(const CliqueGraph& graph, std::size_t cliques) {
  const auto& clique_of = graph.clique_of;
  std::vector<std::uint32_t> members(cliques);
  std::vector<std::uint32_t> linked(cliques);
  absl::flat_hash_map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> links_between;
  for (const std::uint32_t clique : clique_of) ++members[clique];
  for (const auto [vertex, clique] : graph.links) {
    ++linked[clique];
    ++links_between[{clique_of[vertex], clique}];
  }

  std::vector<std::uint32_t> degree(clique_of.size());
  for (std::size_t v = 0; v < degree.size(); ++v) {
    degree[v] = members[clique_of[v]] - 1 + linked[clique_of[v]];
  }
  for (const auto [vertex, clique] : graph.links) {
    // Members that link back to the vertex's own clique were counted above.
    const auto back = links_between.find({clique, clique_of[vertex]});
    degree[vertex] += members[clique] - (back == links_between.end() ? 0 : back->second);
  }
  return degree;
}

}  // namespace

// Vertices are taken by ascending degree. Give a vertex of degree d the weight 1/(d + 1). Taking it
// rules out at most d + 1 undecided vertices, itself included, none of them heavier: a weight of at
// most 1. So the set is as large as the total weight, which by convexity is at least Turán's bound.
IndependentSet independent_set(CliqueGraph graph) {
  const auto& clique_of = graph.clique_of;
  auto& links = graph.links;
  if (clique_of.empty()) return {};

  std::size_t cliques = std::size_t{1} + *std::max_element(clique_of.begin(), clique_of.end());
  std::erase_if(links, [&](const auto& link) {
    return link.clique >= cliques || link.clique == clique_of[link.vertex];
  });
  std::sort(links.begin(), links.end());
  links.erase(std::unique(links.begin(), links.end()), links.end());

  std::vector<std::size_t> first_link(clique_of.size() + 1);
  for (const auto& link : links) ++first_link[link.vertex + 1];
  std::partial_sum(first_link.begin(), first_link.end(), first_link.begin());

  const std::vector<std::uint32_t> degree = degrees(graph, cliques);
  std::vector<std::uint32_t> order(clique_of.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return degree[a] < degree[b]; });

  IndependentSet result;
  result.edges = std::accumulate(degree.begin(), degree.end(), std::uint64_t{0}) / 2;
  std::vector<bool> has_member_taken(cliques);
  std::vector<bool> has_link_taken(cliques);
  for (const std::uint32_t v : order) {
    bool free = !has_member_taken[clique_of[v]] && !has_link_taken[clique_of[v]];
    for (std::size_t i = first_link[v]; free && i < first_link[v + 1]; ++i) {
      free = !has_member_taken[links[i].clique];
    }
    if (!free) continue;
    result.vertices.push_back(v);
    has_member_taken[clique_of[v]] = true;
    for (std::size_t i = first_link[v]; i < first_link[v + 1]; ++i) {
      has_link_taken[links[i].clique] = true;
    }
  }
  std::sort(result.vertices.begin(), result.vertices.end());
  return result;
}

std::uint64_t turan_bound(std::uint32_t vertices, std::uint64_t edges) {
  if (vertices == 0) return 0;
  const std::uint64_t square = std::uint64_t{vertices} * vertices;
  const std::uint64_t divisor = 2 * edges + vertices;
  return (square + divisor - 1) / divisor;
}

}  // namespace adversary
