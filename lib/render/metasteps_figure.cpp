#include "lib/render/metasteps_figure.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

namespace adversary::figures {
namespace {

constexpr double names_height = 11;

bool is_bundle(const Metastep& m) { return !m.hidden.empty() || !m.readers.empty(); }

std::string label_of(const Metastep& m) {
  return (m.cell.empty() ? m.does : m.does + ' ' + m.cell) +
         (is_bundle(m) ? fmt::format(" +{}", m.hidden.size() + m.readers.size()) : "");
}

void draw_box(Drawing& d, Point2 at, Point2 half, bool writes, bool is_heavy) {
  const std::vector<Point2> corners = {{at.x - half.x, at.y - half.y},
                                       {at.x + half.x, at.y + half.y}};
  d.add(Shape::Kind::frame, Colour::black, corners, is_heavy ? 1.2 : 0.35);
  if (writes) d.add(Shape::Kind::shade, Colour::black, corners);
}

void draw_id(Drawing& d, Point2 at, Id id) {
  constexpr double size = 5.5;
  d.label(at, shortened(std::to_string(id), 16, size), Shape::Anchor::end, Colour::grey, size);
}

// Each metastep is in its owner's column, below all that come before it.
class PartialOrder {
 public:
  explicit PartialOrder(const Metasteps& metasteps)
      : all_(metasteps.shown), id_room_(all_.size() <= 100 ? 8.5 : 13) {
    std::map<Id, std::size_t> by_id;
    std::map<Id, std::size_t> next_level;
    double widest = 0;
    for (std::size_t i = 0; i < all_.size(); ++i) {
      std::size_t level = next_level[all_[i].owner];
      // Only earlier notes count as predecessors, so false notes cannot make a cycle.
      for (const Id id : all_[i].after) {
        const auto before = by_id.find(id);
        if (before == by_id.end()) continue;
        edges_.emplace_back(before->second, i);
        level = std::max(level, levels_[before->second] + 1);
      }
      levels_.push_back(level);
      next_level[all_[i].owner] = level + 1;
      by_id[all_[i].id] = i;
      widest = std::max(widest, text_width(label_of(all_[i]), text_size));
    }
    for (const Id p : metasteps.order) {
      if (next_level.contains(p)) columns_.try_emplace(p, columns_.size());
    }
    for (const auto& [p, level] : next_level) columns_.try_emplace(p, columns_.size());

    constexpr double gutter = 14;
    widest += id_room_;
    const double room = paper_width / static_cast<double>(columns_.size());
    has_labels_ = room - gutter >= std::min(widest + 2, 50.0);
    pitch_ = has_labels_ ? std::min(room, widest + 4 + gutter) : room;
    half_ = has_labels_ ? Point2{(pitch_ - gutter) / 2, 4.5} : Point2{2.5, 2};

    // The levels close up a little if that saves a page.
    const std::size_t most_per_slice = has_labels_ ? 40 : 66;
    level_count_ = *std::ranges::max_element(levels_) + 1;
    const std::size_t slice_count = (level_count_ + most_per_slice - 1) / most_per_slice;
    per_slice_ = (level_count_ + slice_count - 1) / slice_count;
    level_height_ = std::min(has_labels_ ? 12.0 : 7.0,
                             (tallest_block - names_height) / static_cast<double>(per_slice_));
  }

  bool has_labels() const { return has_labels_; }

  // Returns the picture in slices that each fit a page. Edges go on from one slice to the next.
  std::vector<Drawing> slices() const {
    std::vector<Drawing> slices;
    for (std::size_t first = 0; first < level_count_; first += per_slice_)
      slices.push_back(slice(first, std::min(level_count_, first + per_slice_)));
    return slices;
  }

 private:
  double x_of(Id p) const {
    return pitch_ * static_cast<double>(columns_.at(p)) +
           (has_labels_ ? margin + half_.x : pitch_ / 2);
  }
  Point2 centre_of(std::size_t i) const {
    return {x_of(all_[i].owner), level_height_ * (static_cast<double>(levels_[i]) + 0.5)};
  }

  Drawing slice(std::size_t first, std::size_t end) const {
    const double above = level_height_ * static_cast<double>(first);
    const double below = level_height_ * static_cast<double>(end);
    Drawing body;
    for (const auto& [from, to] : edges_) {
      if (levels_[from] < end && levels_[to] >= first) draw_edge(body, from, to, above, below);
    }
    for (std::size_t i = 0; i < all_.size(); ++i) {
      if (levels_[i] < first || levels_[i] >= end) continue;
      const Point2 at = centre_of(i);
      draw_box(body, at, half_, all_[i].does == "write", is_bundle(all_[i]));
      if (!has_labels_) continue;
      letter(body, {at.x - half_.x + id_room_ + 2, at.y}, label_of(all_[i]),
             2 * half_.x - id_room_ - 2);
      draw_id(body, {at.x - half_.x + id_room_, at.y}, all_[i].id);
    }
    Drawing d{.width = pitch_ * static_cast<double>(columns_.size()),
              .height = names_height + below - above + 2};
    d.place(body, {0, names_height - above});
    for (const auto& [p, column] : columns_) {
      const std::string name = fmt::format("{}{}", pitch_ < 20 ? "" : "p", p);
      d.label({x_of(p), 5}, name, Shape::Anchor::middle, Colour::black,
              pitch_ < 14 ? 5.5 : text_size);
    }
    return d;
  }

  void draw_edge(Drawing& d, std::size_t from, std::size_t to, double above, double below) const {
    Point2 a = centre_of(from);
    Point2 b = centre_of(to);
    const bool crosses = all_[from].owner != all_[to].owner;
    const double side = !crosses ? 0 : a.x < b.x ? half_.x : -half_.x;
    a = {a.x + side, a.y + (crosses ? 0 : half_.y)};
    b = {b.x - side, b.y - half_.y * (crosses ? 0.6 : 1)};
    const auto clipped = [&](double y) {
      y = std::clamp(y, above, below);
      return Point2{a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), y};
    };
    const bool has_head = crosses && has_labels_ && b.y <= below;
    d.add(has_head ? Shape::Kind::arrow : Shape::Kind::line, crosses ? Colour::blue : Colour::black,
          {clipped(a.y), clipped(b.y)}, has_labels_ ? 0.6 : 0.35);
  }

  const std::vector<Metastep>& all_;
  double id_room_;
  std::vector<std::size_t> levels_;
  std::vector<std::pair<std::size_t, std::size_t>> edges_;
  std::map<Id, std::size_t> columns_;
  std::size_t level_count_ = 0;
  std::size_t per_slice_ = 0;
  bool has_labels_ = false;
  double pitch_ = 0;
  double level_height_ = 0;
  Point2 half_;
};

struct TableColumn {
  Id process = 0;
  std::vector<std::pair<Id, std::string>> entries;  // Each has the id of its metastep.
};

std::vector<TableColumn> table_columns(const std::vector<Metastep>& all) {
  std::map<Id, std::vector<std::pair<Id, std::string>>> entries;
  for (const Metastep& m : all) {
    entries[m.owner].emplace_back(m.id, m.entry);
    for (const Id p : m.hidden) entries[p].emplace_back(m.id, "W");
    for (const Id p : m.readers) entries[p].emplace_back(m.id, "R");
  }
  std::vector<TableColumn> columns;
  columns.reserve(entries.size());
  for (auto& [p, own] : entries) columns.push_back({p, std::move(own)});
  return columns;
}

// Returns the table in parts that each fit a page.
std::vector<Drawing> table_parts(const std::vector<Metastep>& all) {
  constexpr double entry_size = 6;
  constexpr double id_width = 15;
  constexpr auto most_rows =
      static_cast<std::size_t>((tallest_block - names_height) / line_height) - 1;
  double widest = 10;
  for (const Metastep& m : all) widest = std::max(widest, text_width(m.entry, entry_size));
  const double pitch = id_width + 2 + std::min(widest, 80.0);
  const auto side_by_side = static_cast<std::size_t>(paper_width / pitch);
  const std::vector<TableColumn> columns = table_columns(all);
  std::vector<Drawing> parts;
  for (std::size_t first = 0; first < columns.size(); first += side_by_side) {
    const auto group =
        std::span(columns).subspan(first, std::min(side_by_side, columns.size() - first));
    std::size_t rows = 0;
    for (const TableColumn& column : group) rows = std::max(rows, column.entries.size());
    for (std::size_t first_row = 0; first_row < rows; first_row += most_rows) {
      const std::size_t end = std::min(rows, first_row + most_rows);
      const auto y_of = [&](std::size_t row) {
        return names_height + 1 + line_height * (static_cast<double>(row - first_row) + 0.5);
      };
      Drawing& d = parts.emplace_back(Drawing{.height = y_of(end) + 2});
      for (const auto& [p, entries] : group) {
        const double x = d.width + id_width + 2;
        letter(d, {x, 5}, fmt::format("p{}", p), pitch - id_width);
        for (std::size_t row = first_row; row < std::min(end, entries.size()); ++row) {
          draw_id(d, {x - 2, y_of(row)}, entries[row].first);
          d.label({x, y_of(row)}, shortened(entries[row].second, pitch - id_width, entry_size),
                  Shape::Anchor::start, Colour::black, entry_size);
        }
        d.width += pitch;
      }
      for (const double y : {names_height - 1, d.height - 5})
        d.add(Shape::Kind::line, Colour::black, {{margin, y}, {d.width, y}}, 0.4);
    }
  }
  return parts;
}

Legend order_legend(const Metasteps& metasteps, bool has_labels) {
  Legend legend;
  legend.add("write", [](Drawing& d, Point2 at) { draw_box(d, at, {5, 3}, true, false); });
  if (std::ranges::any_of(metasteps.shown, is_bundle)) {
    legend.add(
        has_labels ? "with +k hidden writes or shared reads" : "with hidden writes or shared reads",
        [](Drawing& d, Point2 at) {
          draw_box(d, at, {5, 3}, true, true);
        });
  }
  legend.add("comes before", [&](Drawing& d, Point2 at) {
    d.add(has_labels ? Shape::Kind::arrow : Shape::Kind::line, Colour::blue,
          {{at.x - 6, at.y - 2}, {at.x + 6, at.y + 2}}, 0.6);
  });
  return legend;
}

}  // namespace

std::vector<Section> draw_metasteps(const Metasteps& metasteps, const std::string& lock) {
  const PartialOrder order(metasteps);
  std::vector<Drawing> slices = order.slices();
  std::vector<Drawing> table = table_parts(metasteps.shown);
  const std::string title =
      "The metasteps of " + lock +
      (metasteps.left_out == 0 ? ""
                               : fmt::format(" (the first {} of {})", metasteps.shown.size(),
                                             metasteps.shown.size() + metasteps.left_out));
  const std::string key =
      "C: transition. W: hidden write. R: shared read. PR: preread. SR: other read. W,PRxRyWz: "
      "winning write, with x prereads, y readers and z writers. Small numbers name the metasteps.";
  Legend legend = order_legend(metasteps, order.has_labels());

  // One picture of both is worth a little shrinking.
  constexpr double widest_pair = 1.25 * paper_width;
  if (slices.size() == 1 && table.size() == 1 && slices[0].width + table[0].width <= widest_pair) {
    Drawing& both = slices[0];
    both.place(table[0], {both.width, 0});
    both.width += table[0].width + margin;
    both.height = std::max(both.height, table[0].height);
    legend.add_sentence(key);
    return {{heading_of(title + ", and their table"), std::move(slices), legend.drawing()}};
  }
  Legend table_legend;
  table_legend.add_sentence(key);
  return {{heading_of(title), std::move(slices), legend.drawing()},
          {heading_of(metasteps.left_out == 0 ? "Their table" : "Their part of the table"),
           std::move(table), table_legend.drawing()}};
}

}  // namespace adversary::figures
