#include "lib/render/conflicts_figure.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "lib/render/rounds_figure.h"

namespace adversary::figures {
namespace {

// The edges of a larger clique would be a blot, so it is a grey area.
constexpr std::size_t most_in_drawn_clique = 12;

constexpr double name_size = 6;

std::string name_of(Id p) { return shortened(std::to_string(p), 24, name_size); }

bool is_large_clique(const Ids& clique) { return clique.size() > most_in_drawn_clique; }

void draw_vertex(Drawing& d, Point2 at, bool is_kept, double radius) {
  d.add(is_kept ? Shape::Kind::dot : Shape::Kind::ring, is_kept ? Colour::blue : Colour::black,
        {at}, is_kept ? radius - 0.3 : radius);
}

std::set<std::pair<Id, Id>> drawn_edges(const ConflictGraph& graph) {
  std::set<std::pair<Id, Id>> edges = graph.edges;
  for (const Ids& clique : graph.cliques) {
    if (is_large_clique(clique)) continue;
    for (const Id p : clique) {
      for (const Id q : clique) {
        if (p < q) edges.emplace(p, q);
      }
    }
  }
  return edges;
}

// The vertices are on a circle, and the edges bend towards its centre.
Drawing draw_graph(const Stage& stage, const ConflictGraph& graph) {
  constexpr std::size_t most_edges = 300;
  const std::size_t count = graph.vertices.size();
  double widest = 0;
  for (const Id p : graph.vertices) widest = std::max(widest, text_width(name_of(p), name_size));
  const bool is_small = count <= 8 && widest < 8 && stage.phase.empty();
  const double width = is_small ? 72 : std::floor(paper_width / (count <= 16 ? 3 : 2));
  const double radius = width / 2 - 8 - widest;
  const Point2 centre = {width / 2, radius + 31};
  Drawing d{.width = width, .height = centre.y + radius + 14};
  std::map<Id, double> angles;
  for (std::size_t i = 0; i < count; ++i)
    angles[graph.vertices[i]] =
        2 * std::numbers::pi * static_cast<double>(i) / static_cast<double>(count);
  const auto at = [&](Id p, double distance) {
    return Point2{centre.x + distance * std::sin(angles.at(p)),
                  centre.y - distance * std::cos(angles.at(p))};
  };

  for (Ids clique : graph.cliques) {
    if (!is_large_clique(clique)) continue;
    std::ranges::sort(clique, {}, [&](Id p) { return angles.at(p); });
    std::vector<Point2> outline;
    outline.reserve(2 * clique.size());
    for (const Id p : clique) outline.push_back(at(p, radius));
    for (auto p = clique.rbegin(); p != clique.rend() && clique.size() < count; ++p)
      outline.push_back(at(*p, radius * 0.7));
    d.add(Shape::Kind::polygon, Colour::pale, std::move(outline));
  }
  const std::set<std::pair<Id, Id>> edges = drawn_edges(graph);
  std::size_t drawn = 0;
  for (const auto& [p, q] : edges) {
    if (drawn++ == most_edges) break;
    d.add(Shape::Kind::curve, Colour::red,
          {at(p, radius), at(p, radius * 0.65), at(q, radius * 0.65), at(q, radius)},
          edges.size() > 40 ? 0.3 : 0.6);
  }
  // If the names are too close, only members of the independent set are named, where they fit.
  const double apart = (widest + 1.5) / (radius + 6);
  const bool names_all = apart * static_cast<double>(count) <= 2 * std::numbers::pi;
  double last_named = -apart;
  for (const Id p : graph.vertices) {
    const bool is_kept = graph.independent.contains(p);
    draw_vertex(d, at(p, radius), is_kept, count <= 32 ? 2.4 : 1.8);
    const double angle = angles.at(p);
    const bool has_room = angle >= last_named + apart && angle + apart <= 2 * std::numbers::pi;
    if (!names_all && !(is_kept && has_room)) continue;
    last_named = angle;
    const Point2 near = at(p, radius + 6.5);
    d.label({near.x + std::sin(angle) * (text_width(name_of(p), name_size) / 2 - 2), near.y},
            name_of(p), Shape::Anchor::middle, Colour::black, name_size);
  }
  letter(d, {centre.x, 6}, title_of(stage), width - 4, Shape::Anchor::middle);
  letter(d, {centre.x, 6 + line_height},
         fmt::format("{} of {} independent{}", graph.independent.size(), count,
                     edges.size() > most_edges
                         ? fmt::format("; {} of {} edges", most_edges, edges.size())
                         : ""),
         width - 4, Shape::Anchor::middle, Colour::grey);
  return d;
}

}  // namespace

Section draw_conflict_graphs(const std::vector<Stage>& stages) {
  std::vector<Drawing> drawings;
  bool has_large_clique = false;
  for (const Stage& stage : stages) {
    for (const ConflictGraph& graph : stage.graphs) {
      if (graph.vertices.size() > most_lanes || (graph.edges.empty() && graph.cliques.empty()))
        continue;
      drawings.push_back(draw_graph(stage, graph));
      has_large_clique = has_large_clique || std::ranges::any_of(graph.cliques, is_large_clique);
    }
  }
  Legend legend;
  legend.add("in the independent set",
             [](Drawing& d, Point2 at) { draw_vertex(d, at, true, 2.4); });
  legend.add("not in it", [](Drawing& d, Point2 at) { draw_vertex(d, at, false, 2.4); });
  legend.add("cannot both stay", [](Drawing& d, Point2 at) {
    d.add(Shape::Kind::line, Colour::red, {{at.x - 6, at.y}, {at.x + 6, at.y}}, 0.6);
  });
  if (has_large_clique) {
    legend.add("a clique",
               [](Drawing& d, Point2 at) { d.add(Shape::Kind::square, Colour::pale, {at}, 3); });
  }
  return {heading_of("The conflict graphs"), in_lines(drawings), legend.drawing()};
}

}  // namespace adversary::figures
