#include "lib/render/rounds_figure.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "lib/base/text.h"

namespace adversary::figures {
namespace {

using Kind = Shape::Kind;
using Anchor = Shape::Anchor;

constexpr double right_edge = paper_width - margin;
constexpr std::size_t most_buffer_slots = 4;

bool is_listed(const Stage& stage) {
  return !stage.lanes.empty() && stage.lanes.size() <= most_lanes;
}

// Each fate has a shape of its own, so that the figure needs no colour.
void draw_fate(Drawing& d, Fate fate, Point2 at, double r) {
  const auto [x, y] = at;
  switch (fate) {
    case Fate::survives: return d.add(Kind::dot, Colour::blue, {at}, r - 0.6);
    case Fate::stalled: return d.add(Kind::square, Colour::purple, {at}, r - 0.4);
    case Fate::rolled_forward:
      r = std::max(r, 2.0);
      return d.add(Kind::polygon, Colour::green,
                   {{x - 1.5 * r, y - 1.2 * r}, {x + 1.5 * r, y - 1.2 * r}, {x, y + 1.6 * r}});
    case Fate::erased:
      for (const double side : {-r, r})
        d.add(Kind::line, Colour::black, {{x - side, y - r}, {x + side, y + r}}, r < 2 ? 0.5 : 0.9);
  }
}

void draw_arc(Drawing& d, Point2 from, double to_x, double rise) {
  const double bend = (to_x - from.x) / 5;
  d.add(Kind::curve, Colour::red,
        {from, {from.x + bend, from.y - rise}, {to_x - bend, from.y - rise}, {to_x, from.y}}, 0.6);
}

void draw_fence(Drawing& d, Point2 at, double half) {
  d.add(Kind::line, Colour::black, {{at.x - half, at.y}, {at.x + half, at.y}}, 2.4);
}

bool has_event(const Lane& lane) { return !lane.cell.empty() && !lane.was_stalled; }
std::string event_of(const Lane& lane) { return lane.does + ' ' + lane.cell; }

// Sums up the next events, as in "write X" or, for several cells of one array, "write T[·]".
std::string events_in(const Stage& stage) {
  std::map<std::string, std::set<std::string>> by_array;
  for (const auto& [p, lane] : stage.lanes) {
    if (!has_event(lane)) continue;
    const std::string event = event_of(lane);
    by_array[event.substr(0, event.find('['))].insert(event);
  }
  std::vector<std::string> words;
  words.reserve(by_array.size());
  for (const auto& [array, events] : by_array)
    words.push_back(events.size() == 1 ? *events.begin() : array + "[·]");
  return joined(words);
}

std::string move_of(const Stage& stage) {
  const bool erases_nobody = stage.move.starts_with("eras") && stage.survivors == stage.active;
  return erases_nobody ? "erase nobody" : stage.move;
}

std::string counts_of(const Stage& stage) {
  if (stage.covered > 0) return fmt::format("{} covered", stage.covered);
  if (stage.active == 0 || stage.kind == Stage::Kind::fence) return "";
  return fmt::format("{} → {}", stage.active, stage.survivors);
}

std::string with_commas(std::vector<std::string> parts) {
  std::erase(parts, "");
  return joined(parts);
}

// Draws the stages that share one set of lanes.
class Bands {
 public:
  Bands(const Trace& trace, const std::set<Id>& processes, std::uint64_t most_active)
      : shows_why_(has_own_notes(trace)), left_(shows_why_ ? 140 : 104), most_active_(most_active) {
    if (trace.certified.victim && !is_finding(trace.certified.outcome) &&
        trace.header.made_by != "registers")
      victim_ = index(*trace.certified.victim);
    const auto count = static_cast<double>(std::max<std::size_t>(processes.size(), 1));
    pitch_ = std::min(80.0, (right_edge - left_ - 6) / count);

    for (const Id p : processes) {
      const double x = left_ + 6 + pitch_ * static_cast<double>(x_.size());
      x_[p] = x;
    }
  }

  Drawing heading(const std::string& title) const {
    Drawing d = heading_of(title);
    if (x_.empty()) return d;
    const double room = text_width(fmt::format("p{}", x_.rbegin()->first), text_size) + 2;
    const auto every = static_cast<std::size_t>(std::ceil(room / pitch_));
    const bool has_victim = victim_ && x_.contains(*victim_);
    std::size_t place = 0;
    for (const auto& [p, x] : x_) {
      const bool is_clear = !has_victim || std::abs(x - x_.at(*victim_)) >= room;
      if ((place++ % every == 0 && is_clear && x + room / 2 < paper_width) || p == victim_)
        letter(d, {x, d.height + 4}, fmt::format("p{}", p), room, Anchor::middle);
    }
    d.height += 10;
    return d;
  }

  Drawing band(const Stage& stage) const {
    const bool listed = is_listed(stage);
    const bool names_events = listed && fits_beside(stage, [](const Lane& lane) {
                                return has_event(lane) ? text_width(event_of(lane), text_size) : 0;
                              });
    Drawing d = caption(stage, names_events ? "" : events_in(stage));
    const double buffers = listed ? buffers_height(stage) : 0;
    d.height = std::max(d.height, buffers == 0 ? 0 : buffers + 18);
    if (stage.kind == Stage::Kind::phase)
      d.add(Kind::shade, Colour::grey, {{0, 0}, {paper_width, d.height}});
    if (stage.kind != Stage::Kind::step && stage.kind != Stage::Kind::fence)
      d.add(Kind::line, Colour::pale, {{0, 0}, {paper_width, 0}}, 0.4);
    if (!listed) {
      funnel(d, stage);
      return d;
    }
    const double y = buffers > 0 ? buffers + 10 : std::min(d.height / 2 + 1, 12.0);
    for (const auto& [p, lane] : stage.lanes) lifeline(d, p, lane, y);
    for (const auto& [p, lane] : stage.lanes) {
      if (!lane.rival) continue;
      const double to = x_.at(*lane.rival);
      draw_arc(d, {x_.at(p), y}, to, std::min(14.0, 6 + std::abs(to - x_.at(p)) / 6));
    }
    if (buffers > 0) draw_buffers(d, stage);
    const double gap = least_gap(stage);
    for (const auto& [p, lane] : stage.lanes) {
      const double x = x_.at(p);
      if (stage.kind == Stage::Kind::fence) draw_fence(d, {x, y}, std::min(7.0, gap * 0.4));
      if (has_mark(stage, lane)) draw_fate(d, lane.fate, {x, y}, std::clamp(gap * 0.36, 1.2, 2.6));
      if (names_events && has_event(lane)) letter(d, {x + 5, y + 3}, event_of(lane), paper_width);
    }
    return d;
  }

  // Explains only the symbols that these stages use.
  Legend legend(std::span<const Stage> stages) const {
    const auto any = [&](const auto& holds) {
      return std::ranges::any_of(stages, [&](const Stage& stage) {
        return is_listed(stage) && std::ranges::any_of(stage.lanes, [&](const auto& entry) {
                 return holds(stage, entry.second);
               });
      });
    };
    Legend legend;
    constexpr std::array<const char*, 4> fates = {"survives", "erased", "rolled forward",
                                                  "stalled, to cover a cell"};
    for (std::size_t i = 0; i < fates.size(); ++i) {
      const auto fate = static_cast<Fate>(i);
      if (any([&](const Stage& s, const Lane& l) { return l.fate == fate && has_mark(s, l); }))
        legend.add(fates[i], [&](Drawing& d, Point2 at) { draw_fate(d, fate, at, 2.6); });
    }
    if (any([](const Stage&, const Lane& lane) { return lane.rival.has_value(); }))
      legend.add("conflict", [](Drawing& d, Point2 at) {
        draw_arc(d, {at.x - 6, at.y + 3}, at.x + 6, 8);
      });
    if (any([](const Stage&, const Lane& lane) { return !lane.buffer.empty(); }))
      legend.add("buffered write, oldest on top", [](Drawing& d, Point2 at) {
        d.add(Kind::frame, Colour::black, {{at.x - 5, at.y - 3}, {at.x + 5, at.y + 3}}, 0.4);
      });
    if (std::ranges::count(stages, Stage::Kind::fence, &Stage::kind) > 0)
      legend.add("fence", [](Drawing& d, Point2 at) { draw_fence(d, at, 6); });
    if (victim_ && x_.contains(*victim_))
      legend.add("victim", [](Drawing& d, Point2 at) {
        d.add(Kind::line, Colour::black, {{at.x, at.y - 4}, {at.x, at.y + 4}}, 1.4);
      });
    if (std::ranges::any_of(stages, [](const Stage& s) { return !is_listed(s) && s.active > 0; }))
      legend.add("active processes, on a log scale", [](Drawing& d, Point2 at) {
        draw_funnel(d, {at.x, at.y - 4}, 6, 3, 8);
      });
    return legend;
  }

 private:
  static bool has_mark(const Stage& stage, const Lane& lane) {
    if (lane.fate != Fate::survives) return !lane.was_stalled;
    return stage.kind == Stage::Kind::round || !lane.does.empty();
  }

  static void draw_funnel(Drawing& d, Point2 at, double above, double below, double height) {
    d.add(Kind::polygon, Colour::pale,
          {{at.x - above, at.y},
           {at.x + above, at.y},
           {at.x + below, at.y + height},
           {at.x - below, at.y + height}});
  }

  double least_gap(const Stage& stage) const {
    double gap = paper_width;
    double before = -paper_width;
    for (const auto& [p, lane] : stage.lanes) {
      gap = std::min(gap, x_.at(p) - before);
      before = x_.at(p);
    }
    return gap;
  }

  // Returns whether each lane has the width that it needs, up to the next lane of this stage.
  bool fits_beside(const Stage& stage, const std::function<double(const Lane&)>& needed) const {
    double limit = paper_width + 2;
    for (auto entry = stage.lanes.rbegin(); entry != stage.lanes.rend(); ++entry) {
      const double x = x_.at(entry->first);
      const double width = needed(entry->second);
      if (width > 0 && x + width + 8 > limit) return false;
      limit = x;
    }
    return true;
  }

  // Returns a band that has only the words on its left.
  Drawing caption(const Stage& stage, const std::string& events) const {
    constexpr std::size_t most_why_lines = 20;
    const double width = left_ - margin - 3;
    Drawing d{.height = 2};
    const auto next_line = [&] { return (d.height += line_height) - line_height / 2; };
    const auto write = [&](const std::string& text, std::size_t most_lines, Colour colour) {
      const double indent =
          stage.kind == Stage::Kind::step || stage.kind == Stage::Kind::fence ? 6 : 0;
      for (const std::string& line : wrapped(text, width - indent, text_size, most_lines))
        letter(d, {margin + indent, next_line()}, line, width, Anchor::start, colour);
    };
    if (stage.kind == Stage::Kind::fence) {
      write("fence", 1, Colour::black);
    } else if (stage.kind == Stage::Kind::step) {
      write(move_of(stage), 1, Colour::black);
    } else {
      const std::string title = title_of(stage);
      const double y = next_line();
      letter_bold(d, {margin, y}, title, width);
      // The move stands at the far end, because the width of bold type varies between fonts.
      const double used = text_width(title, 9) + 3;
      if (text_width(move_of(stage), text_size) <= width - used) {
        letter(d, {margin + width - 3, y}, move_of(stage), width, Anchor::end);
      } else {
        write(move_of(stage), 2, Colour::black);
      }
    }
    // The steps of a phase have the counts, if it lists its processes.
    if (stage.kind != Stage::Kind::phase || !is_listed(stage))
      write(with_commas({counts_of(stage), events}), 2, Colour::grey);
    if (shows_why_) write(stage.why, most_why_lines, Colour::black);
    const bool is_thin = stage.kind == Stage::Kind::phase || stage.kind == Stage::Kind::fence;
    d.height = std::max(d.height + 2, is_thin ? 0.0 : 21.0);
    return d;
  }

  void lifeline(Drawing& d, Id p, const Lane& lane, double y) const {
    const double x = x_.at(p);
    const double width = p == victim_ ? 1.4 : 0.5;
    const Colour colour = p == victim_ ? Colour::black : Colour::grey;
    if (lane.was_stalled) return d.add(Kind::dashes, colour, {{x, 0}, {x, d.height}}, width);
    d.add(Kind::line, colour, {{x, 0}, {x, lane.fate == Fate::survives ? d.height : y}}, width);
    if (lane.fate == Fate::stalled) d.add(Kind::dashes, colour, {{x, y}, {x, d.height}}, width);
  }

  // A buffer that is longer than its slots shows the number of its other writes in the last.
  static std::vector<std::string> slots_of(const Lane& lane) {
    if (lane.buffer.size() <= most_buffer_slots) return lane.buffer;
    std::vector<std::string> slots(lane.buffer.begin(),
                                   lane.buffer.begin() + most_buffer_slots - 1);
    slots.push_back(fmt::format("+{}", lane.buffer.size() - slots.size()));
    return slots;
  }

  static double slot_width(const Lane& lane) {
    double widest = 0;
    for (const std::string& slot : slots_of(lane))
      widest = std::max(widest, text_width(slot, text_size) + 3);
    return widest;
  }

  double slot_height(const Stage& stage) const { return fits_beside(stage, slot_width) ? 9 : 4; }

  double buffers_height(const Stage& stage) const {
    std::size_t most = 0;
    for (const auto& [p, lane] : stage.lanes) most = std::max(most, slots_of(lane).size());
    return slot_height(stage) * static_cast<double>(most);
  }

  void draw_buffers(Drawing& d, const Stage& stage) const {
    const bool has_names = fits_beside(stage, slot_width);
    const double height = slot_height(stage);
    for (const auto& [p, lane] : stage.lanes) {
      const double width = has_names ? slot_width(lane) : std::min(8.0, pitch_ * 0.6);
      const double x = x_.at(p) + (has_names ? 3.5 : 0);
      double y = 3;
      for (const std::string& slot : slots_of(lane)) {
        d.add(Kind::frame, Colour::black, {{x, y}, {x + width, y + height}}, 0.4);
        if (has_names) letter(d, {x + width / 2, y + height / 2}, slot, width, Anchor::middle);
        y += height;
      }
    }
  }

  void funnel(Drawing& d, const Stage& stage) const {
    const double middle = (left_ + right_edge) / 2;
    const auto half = [&](std::uint64_t count) {
      return (right_edge - middle) * std::log1p(static_cast<double>(count)) /
             std::log1p(static_cast<double>(most_active_));
    };
    if (stage.active > 0)
      draw_funnel(d, {middle, 0}, half(stage.active), half(stage.survivors), d.height);
    if (stage.kind == Stage::Kind::fence)
      return draw_fence(d, {middle, d.height / 2}, half(stage.active));
    const auto some = [](std::uint64_t count, std::string_view what) {
      return count == 0 ? "" : fmt::format("{} {}", count, what);
    };
    // A step's note has no counts of its own but its lists.
    const auto counted = [&](std::uint64_t count, Fate fate) {
      return std::max(count, static_cast<std::uint64_t>(
                                 std::ranges::count_if(stage.lanes, [&](const auto& entry) {
                                   return entry.second.fate == fate && !entry.second.was_stalled;
                                 })));
    };
    letter(d, {middle, d.height / 2},
           with_commas({some(stage.conflicts, stage.conflicts == 1 ? "conflict" : "conflicts"),
                        some(counted(stage.erased, Fate::erased), "erased"),
                        some(counted(stage.rolled_forward, Fate::rolled_forward), "rolled forward"),
                        some(counted(stage.stalled, Fate::stalled), "stalled")}),
           right_edge - left_, Anchor::middle);
  }

  bool shows_why_;
  double left_;
  std::uint64_t most_active_;
  std::optional<Id> victim_;
  double pitch_ = 0;

  std::map<Id, double> x_;
};

// Adds the stage's processes, unless that would make too many lanes.
bool try_to_add_lanes(std::set<Id>& processes, const Stage& stage) {
  if (!is_listed(stage)) return true;
  std::set<Id> all = processes;
  for (const auto& [p, lane] : stage.lanes) all.insert(p);
  if (all.size() > most_lanes) return false;
  processes = std::move(all);
  return true;
}

Drawing covered_cell(const std::string& cell, const Ids& writers, double width) {
  Drawing d{.width = width, .height = 42};
  const double middle = width / 2;
  letter(d, {middle, 4},
         writers.size() == 1 ? fmt::format("p{}", writers[0])
                             : fmt::format("p{} +{}", writers[0], writers.size() - 1),
         width, Anchor::middle);
  d.add(Kind::arrow, Colour::black, {{middle, 13}, {middle, 26}}, 0.6);
  draw_fate(d, Fate::stalled, {middle, 13}, 2.6);
  d.add(Kind::frame, Colour::black, {{margin, 26}, {width - margin, 37}}, 0.6);
  letter(d, {middle, 31.5}, cell.empty() ? "?" : cell, width - 2 * margin - 2, Anchor::middle);
  return d;
}

}  // namespace

std::string title_of(const Stage& stage) {
  if (stage.kind == Stage::Kind::ending) return "Ending";
  return with_commas({stage.round ? fmt::format("Round {}", *stage.round) : "Round", stage.phase});
}

std::vector<Section> draw_rounds(const Trace& trace, const Stages& stages,
                                 const std::string& lock) {
  std::uint64_t most_active = 1;
  for (const Stage& stage : stages.shown)
    most_active = std::max({most_active, stage.active, stage.survivors});
  std::vector<Section> sections;
  for (std::span<const Stage> rest = stages.shown; !rest.empty();) {
    std::set<Id> processes;
    std::size_t count = 0;
    while (count < rest.size() && try_to_add_lanes(processes, rest[count])) ++count;
    const Bands bands(trace, processes, most_active);
    Legend legend = bands.legend(rest.first(count));
    if (count == rest.size() && stages.left_out > 0)
      legend.add_sentence(
          fmt::format("{} more stages are left out; --round selects them.", stages.left_out));
    Section& section = sections.emplace_back(
        Section{bands.heading("The rounds against " + lock), {}, legend.drawing()});
    for (const Stage& stage : rest.first(count)) section.blocks.push_back(bands.band(stage));
    rest = rest.subspan(count);
  }
  return sections;
}

Section draw_covered_cells(const std::vector<Stage>& stages) {
  for (auto stage = stages.rbegin(); stage != stages.rend(); ++stage) {
    std::map<std::string, Ids> writers;
    for (const auto& [p, lane] : stage->lanes) {
      if (lane.fate == Fate::stalled) writers[lane.cell].push_back(p);
    }
    if (writers.empty() || stage->kind == Stage::Kind::ending) continue;
    std::vector<std::pair<std::string, Ids>> cells(writers.begin(), writers.end());
    std::ranges::sort(cells, {}, [](const auto& entry) { return entry.second[0]; });
    double width = 40;
    for (const auto& [cell, ids] : cells) width = std::max(width, text_width(cell, text_size) + 10);
    std::vector<Drawing> drawings;
    drawings.reserve(cells.size());
    for (const auto& [cell, ids] : cells)
      drawings.push_back(covered_cell(cell, ids, std::min(width, paper_width / 3)));
    Legend legend;
    if (writers.contains("")) legend.add_sentence("The witness does not name the cells marked ?.");
    return {heading_of(title_of(*stage) + ": the stalled writers and the cells that they cover"),
            in_lines(drawings), legend.drawing()};
  }
  return {};
}

}  // namespace adversary::figures
