#include "lib/render/figure.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace adversary {
namespace {

using Kind = Shape::Kind;
using Anchor = Shape::Anchor;
using Row = TraceRow::Kind;

constexpr double row_height = 13;
constexpr double top = 26;
constexpr double left = 34;
constexpr double font = 8.5;

struct Page {
  std::vector<TraceRow> rows;
  std::vector<ProcessId> processes;
  std::string footer;
};

std::vector<Page> pages_of(const Trace& trace, std::vector<TraceRow> rows, std::size_t page_rows) {
  constexpr std::size_t most_shared_lanes = 12;
  const std::size_t cut = rows.size() - std::min(rows.size(), most_figure_rows);
  rows.resize(rows.size() - cut);
  std::vector<Page> pages(1);
  std::set<ProcessId> processes;
  for (const TraceRow& row : rows) {
    if (pages.back().rows.size() == page_rows || processes.size() == most_page_processes) {
      pages.emplace_back();
      processes.clear();
    }
    pages.back().rows.push_back(row);
    if (row.kind == Row::step) processes.insert(trace.steps[row.at].event.process);
  }
  const std::vector<ProcessId> all = processes_in(trace, rows);
  for (std::size_t i = 0; i < pages.size(); ++i) {
    pages[i].processes = all.size() <= most_shared_lanes ? all : processes_in(trace, pages[i].rows);
    if (pages.size() > 1) pages[i].footer = fmt::format("page {} of {}", i + 1, pages.size());
  }
  if (cut > 0) pages.back().footer += fmt::format(" ... {} more rows", cut);
  return pages;
}

// The steps whose marks reach beyond their own rows.
struct Landmarks {
  std::map<ProcessId, std::vector<std::uint32_t>> critical;  // enter, exit, enter, ...
  std::vector<std::uint32_t> invocations;

  explicit Landmarks(const Trace& trace) {
    for (std::uint32_t at = 0; at < trace.steps.size(); ++at) {
      const Event& e = trace.steps[at].event;
      if (e.op == Op::enter || e.op == Op::exit) critical[e.process].push_back(at);
      if (e.op == Op::invoke) invocations.push_back(at);
    }
  }
};

// Time runs down. The lifelines are close together and the words beside them, so that no arrow
// crosses a label.
class Figure {
 public:
  Figure(const Trace& trace, const Landmarks& landmarks, Page page)
      : trace_(trace),
        landmarks_(landmarks),
        rows_(std::move(page.rows)),
        footer_(std::move(page.footer)),
        processes_(std::move(page.processes)) {
    double widest = 150;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (rows_[i].kind == Row::step) row_of_[rows_[i].at] = i;
    }
    for (const TraceRow& row : rows_)
      widest = std::max(widest, text_width(words_of(row), font) + 24);
    lane_ = std::max(processes_.size() <= 6 ? 34.0 : 0.0,
                     processes_.empty() ? 0 : text_width(label_of(processes_.back()), font) + 6);
    words_ = left + lane_ * static_cast<double>(processes_.size()) + 10;
    d_ = {trace.headline(), std::max(words_ + widest, 300.0), y_of(rows_.size()) + 44};
  }

  Drawing draw() && {
    bands();
    for (const ProcessId p : processes_) lifeline(p);
    open_writes();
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
    const auto found = landmarks_.critical.find(p);
    for (std::size_t i = 0; found != landmarks_.critical.end() && i < found->second.size();
         i += 2) {
      const double begin = y_at(found->second[i]);
      const double end = y_at(i + 1 < found->second.size() ? found->second[i + 1] : Trace::none);
      if (end > begin) d_.add(Kind::line, Ink::black, {{x, begin}, {x, end}}, 4);
    }
  }

  // Those that begin here, or are still open from an earlier page.
  void open_writes() {
    for (const std::uint32_t at : landmarks_.invocations) {
      const Trace::Entry& step = trace_.steps[at];
      const bool goes_on = is_before_page(at) && !is_before_page(step.until);
      if (!goes_on && !row_of_.contains(at)) continue;
      const auto [x, y] = point_of(at);
      d_.add(Kind::wash, Ink::purple, {{left, y}, {words_ - 10, y_at(step.until)}});
      if (std::ranges::binary_search(processes_, step.event.process))
        d_.add(Kind::line, Ink::purple, {{x, y}, {x, y_at(step.until)}}, 3);
    }
  }

  bool is_before_page(std::uint32_t step) const {
    return !row_of_.empty() && step < row_of_.begin()->first;
  }

  // An arrow cannot come from an earlier page.
  std::string words_of(const TraceRow& row) const {
    std::string text = describe(trace_, row);
    if (row.kind != Row::step || !is_before_page(trace_.steps[row.at].from)) return text;
    const std::uint32_t from = trace_.steps[row.at].from;
    const ProcessId writer = trace_.steps[from].event.process;
    return writer == trace_.steps[row.at].event.process
               ? text
               : fmt::format("{}, from p{} at {}", text, index(writer), from + 1);
  }

  void links(std::uint32_t at) {
    const Trace::Entry& step = trace_.steps[at];
    const auto [x, y] = point_of(at);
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
    const std::string text = words_of(row);
    if (row.kind >= Row::note)
      return d_.label({d_.width - 8, y}, text, Anchor::end, Ink::grey, 7.5);
    const Trace::Entry& step = trace_.steps[row.at];
    d_.label({words_, y}, text, Anchor::start, row.kind == Row::step ? Ink::black : Ink::grey,
             font);
    if (row.kind == Row::ghost) return;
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
    if (!footer_.empty()) d_.label({d_.width - 8, y}, footer_, Anchor::end, Ink::grey, 7.5);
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
  const Landmarks& landmarks_;
  std::vector<TraceRow> rows_;
  std::string footer_;
  std::vector<ProcessId> processes_;
  std::map<std::uint32_t, std::size_t> row_of_;
  double lane_ = 0;
  double words_ = 0;
  Drawing d_;
};

}  // namespace

std::vector<Drawing> draw_trace(const Trace& trace, std::vector<TraceRow> rows,
                                std::size_t page_rows) {
  const Landmarks landmarks(trace);
  std::vector<Drawing> drawings;
  for (Page& page : pages_of(trace, std::move(rows), page_rows))
    drawings.push_back(Figure(trace, landmarks, std::move(page)).draw());
  return drawings;
}

}  // namespace adversary
