#include "lib/render/figure.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace adversary {
namespace {

using Kind = Shape::Kind;
using Anchor = Shape::Anchor;
using Row = TraceRow::Kind;

constexpr double row_height = 13;
constexpr double top = 26;
constexpr double left = 34;
constexpr double font = 8.5;

// Returns how many rows were cut off.
std::size_t cut_to_size(const Trace& trace, std::vector<TraceRow>& rows) {
  std::set<ProcessId> processes;
  std::size_t kept = 0;
  for (; kept < std::min(rows.size(), most_figure_rows); ++kept) {
    if (rows[kept].kind == Row::step) processes.insert(trace.steps[rows[kept].at].event.process);
    if (processes.size() > most_figure_processes) break;
  }
  const std::size_t cut = rows.size() - kept;
  rows.resize(kept);
  return cut;
}

// Time runs down. The lifelines are close together and the words beside them, so that no arrow
// crosses a label.
class Figure {
 public:
  Figure(const Trace& trace, std::vector<TraceRow> rows)
      : trace_(trace),
        rows_(std::move(rows)),
        cut_(cut_to_size(trace, rows_)),
        processes_(processes_in(trace, rows_)) {
    double widest = 150;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (rows_[i].kind == Row::step) row_of_[rows_[i].at] = i;
      widest = std::max(widest, text_width(describe(trace, rows_[i]), font) + 24);
    }
    lane_ = std::max(processes_.size() <= 6 ? 34.0 : 0.0,
                     processes_.empty() ? 0 : text_width(label_of(processes_.back()), font) + 6);
    words_ = left + lane_ * static_cast<double>(processes_.size()) + 10;
    d_ = {trace.headline(), std::max(words_ + widest, 300.0), y_of(rows_.size()) + 44};
  }

  Drawing draw() && {
    bands();
    for (const ProcessId p : processes_) lifeline(p);
    for (const auto& [at, row] : row_of_) links(at);
    for (std::size_t i = 0; i < rows_.size(); ++i) words_and_mark(i);
    legend();
    return std::move(d_);
  }

 private:
  static std::string label_of(ProcessId p) { return fmt::format("p{}", index(p)); }
  static double y_of(std::size_t row) {
    return top + row_height * (static_cast<double>(row) + 0.5);
  }
  double x_of(ProcessId p) const {
    return left +
           lane_ *
               (static_cast<double>(std::ranges::find(processes_, p) - processes_.begin()) + 0.5);
  }
  // Of the step, or of the next that is shown.
  double y_at(std::uint32_t step) const {
    const auto found = row_of_.lower_bound(step);
    return found == row_of_.end() ? y_of(rows_.size()) - row_height / 2 : y_of(found->second);
  }
  Point2 point_of(std::uint32_t step) const {
    return {x_of(trace_.steps[step].event.process), y_at(step)};
  }

  void bands() {
    static const std::map<std::string, Ink> inks = {{"read", Ink::blue},
                                                    {"write", Ink::orange},
                                                    {"comparison", Ink::purple},
                                                    {"regularization", Ink::green}};
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (rows_[i].kind < Row::note) continue;
      const double y = y_of(i) - row_height / 2;
      d_.add(Kind::line, Ink::pale, {{4, y}, {d_.width - 4, y}}, 0.5);
      const auto ink = rows_[i].kind == Row::note
                           ? inks.find(trace_.notes[rows_[i].at].summary.phase)
                           : inks.end();
      std::size_t end = i + 1;
      while (end < rows_.size() && rows_[end].kind != Row::note) ++end;
      if (ink != inks.end())
        d_.add(Kind::wash, ink->second, {{4, y}, {d_.width - 4, y_of(end) - row_height / 2}});
    }
  }

  void lifeline(ProcessId p) {
    const bool is_victim = trace_.certified.victim == p;
    const double x = x_of(p);
    d_.label({x, top - 8}, label_of(p), Anchor::middle, Ink::black, font);
    if (is_victim || std::ranges::count(trace_.certified.crashed, p) > 0)
      d_.label({x, top - 18}, is_victim ? "victim" : "crashed", Anchor::middle, Ink::black, 7);
    d_.add(Kind::line, is_victim ? Ink::grey : Ink::pale, {{x, top}, {x, y_at(Trace::none)}},
           is_victim ? 1.2 : 0.6);
    std::optional<double> inside;
    for (std::uint32_t at = 0; at < trace_.steps.size(); ++at) {
      const Event& e = trace_.steps[at].event;
      if (e.process == p && e.op == Op::enter) inside = y_at(at);
      if (inside && ((e.process == p && e.op == Op::exit) || at + 1 == trace_.steps.size())) {
        const double end = y_at(e.process == p && e.op == Op::exit ? at : Trace::none);
        if (end > *inside) d_.add(Kind::line, Ink::black, {{x, *inside}, {x, end}}, 4);
        inside.reset();
      }
    }
  }

  void links(std::uint32_t at) {
    const Trace::Entry& step = trace_.steps[at];
    const auto [x, y] = point_of(at);
    if (step.event.op == Op::invoke) {
      d_.add(Kind::wash, Ink::purple, {{left, y}, {words_ - 10, y_at(step.until)}});
      d_.add(Kind::line, Ink::purple, {{x, y}, {x, y_at(step.until)}}, 3);
    }
    if (!row_of_.contains(step.from)) return;
    const Point2 from = point_of(step.from);
    if (step.event.op == Op::commit) {
      const double out = x - 5 - std::min(lane_ / 2 - 6, (y - from.y) / 12);
      d_.add(Kind::dashes, Ink::grey, {from, {out, from.y + 3}, {out, y - 3}, {x, y}}, 0.6);
    } else if (from.x != x) {
      const double short_of = 4.5 / std::hypot(x - from.x, y - from.y);
      d_.add(Kind::arrow, step.covered ? Ink::purple : Ink::blue,
             {from, {x - (x - from.x) * short_of, y - (y - from.y) * short_of}}, 0.7);
    }
  }

  void mark(Point2 at, Op op, bool costly) {
    if (!has_cell(op) || op == Op::respond) {
      const double half = op == Op::fence ? 6 : 3.5;
      d_.add(Kind::line, costly ? Ink::red : Ink::black, {{at.x - half, at.y}, {at.x + half, at.y}},
             op == Op::fence ? 2 : 1);
    } else if (op == Op::read) {
      d_.add(costly ? Kind::dot : Kind::ring, costly ? Ink::red : Ink::grey, {at}, 2.6);
    } else {
      d_.add(costly ? Kind::square : Kind::frame, costly ? Ink::red : Ink::grey, {at}, 2.6);
    }
  }

  void words_and_mark(std::size_t i) {
    const TraceRow& row = rows_[i];
    const double y = y_of(i);
    const std::string text = describe(trace_, row);
    if (row.kind >= Row::note)
      return d_.label({d_.width - 8, y}, text, Anchor::end, Ink::grey, 7.5);
    const Trace::Entry& step = trace_.steps[row.at];
    d_.label({words_, y}, text, Anchor::start, row.kind == Row::step ? Ink::black : Ink::grey,
             font);
    if (row.kind == Row::skipped_reads) {
      for (const double dy : {-3.5, 0.0, 3.5})
        d_.add(Kind::dot, row.more_costly > 0 ? Ink::red : Ink::grey,
               {{x_of(step.event.process), y + dy}}, 0.6);
      return;
    }
    d_.label({left - 6, y}, std::to_string(row.at + 1), Anchor::end, Ink::grey, 7);
    mark(point_of(row.at), step.event.op, step.costs(trace_.measure));
  }

  void legend() {
    double y = y_of(rows_.size()) + 2;
    if (cut_ > 0)
      d_.label({words_, y}, fmt::format("... {} more rows", cut_), Anchor::start, Ink::grey, font);
    double x = 12;
    const auto entry = [&](const std::string& text) {
      d_.label({x + 7, y}, text, Anchor::start, Ink::black, 7.5);
      x += text_width(text, 7.5) + 22;
    };
    y += 14;
    mark({x, y}, Op::read, false);
    entry("read");
    mark({x, y}, Op::write, false);
    entry("write");
    mark({x, y}, Op::read, true);
    entry(fmt::format("filled: charged ({})", name(trace_.measure)));
    x = 12;
    y += 13;
    d_.add(Kind::arrow, Ink::blue, {{x - 7, y}, {x + 4, y}}, 0.7);
    entry("reads from");
    d_.add(Kind::line, Ink::black, {{x, y - 4}, {x, y + 4}}, 4);
    entry("critical section");
    if (has_buffers(trace_.header.memory)) {
      d_.add(Kind::dashes, Ink::grey, {{x - 7, y}, {x + 4, y}}, 0.6);
      entry("in the buffer");
    } else if (is_nonatomic(trace_.header.memory)) {
      d_.add(Kind::wash, Ink::purple, {{x - 6, y - 4}, {x + 4, y + 4}});
      entry("open write");
    }
  }

  const Trace& trace_;
  std::vector<TraceRow> rows_;
  std::size_t cut_;
  std::vector<ProcessId> processes_;
  std::map<std::uint32_t, std::size_t> row_of_;
  double lane_ = 0;
  double words_ = 0;
  Drawing d_;
};

}  // namespace

Drawing draw_trace(const Trace& trace, std::vector<TraceRow> rows) {
  return Figure(trace, std::move(rows)).draw();
}

}  // namespace adversary
