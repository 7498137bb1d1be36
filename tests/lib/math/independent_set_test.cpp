#include "lib/math/independent_set.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <set>

using namespace adversary;

TEST_CASE("an independent set meets Turán's bound, and the edges are counted exactly") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const std::uint32_t vertices = 1 + random() % 24;
    const std::uint32_t cliques = 1 + random() % 24;
    CliqueGraph graph;
    for (std::uint32_t v = 0; v < vertices; ++v) graph.clique_of.push_back(random() % cliques);
    for (auto links = random() % 40; links > 0; --links) {
      graph.links.push_back({static_cast<std::uint32_t>(random() % vertices),
                             static_cast<std::uint32_t>(random() % cliques)});
    }

    std::set<std::pair<std::uint32_t, std::uint32_t>> edges;
    const auto join = [&](std::uint32_t v, std::uint32_t clique) {
      for (std::uint32_t u = 0; u < vertices; ++u) {
        if (u != v && graph.clique_of[u] == clique) edges.insert(std::minmax(u, v));
      }
    };
    for (std::uint32_t v = 0; v < vertices; ++v) join(v, graph.clique_of[v]);
    for (const auto& link : graph.links) join(link.vertex, link.clique);

    const IndependentSet found = independent_set(graph);
    CHECK(found.edges == edges.size());
    CHECK(found.vertices.size() >= turan_bound(vertices, edges.size()));
    for (const std::uint32_t u : found.vertices) {
      for (const std::uint32_t v : found.vertices) CHECK_FALSE(edges.contains({u, v}));
    }
  }
}

TEST_CASE("Turán's bound is tight on equal cliques") {
  CHECK(turan_bound(12, 18) == 3);
  CHECK(turan_bound(5, 0) == 5);
  CHECK(turan_bound(0, 0) == 0);
}

TEST_CASE("the centre of a star is not taken") {
  const IndependentSet found = independent_set({{0, 1, 2, 3}, {{0, 1}, {0, 2}, {0, 3}}});
  CHECK(found.vertices == std::vector<std::uint32_t>{1, 2, 3});
}
