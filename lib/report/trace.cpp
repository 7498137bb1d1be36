#include "lib/report/trace.h"

#include <fmt/core.h>

#include <sstream>

#include "lib/execution/files.h"
#include "lib/verify/verifier.h"

namespace adversary {
namespace {

bool is_charged(const Trace::Entry& step, Cost cost) {
  return (step.charged >> static_cast<int>(cost) & 1) != 0;
}

std::vector<std::string> trimmed_lines(const std::string& text) {
  std::vector<std::string> lines = {""};  // Line 0 is that of the transitions.
  std::istringstream in(text);
  for (std::string line; std::getline(in, line);) {
    line.erase(line.find_last_not_of(" \t\r") + 1);
    lines.push_back(line.erase(0, line.find_first_not_of(" \t")));
  }
  return lines;
}

std::string action(const Program& program, const Event& e) {
  std::string text(name(e.op));
  if (has_cell(e.op)) text += fmt::format(" {}", program.cell_name(e.cell));
  const bool writes = e.op == Op::write || e.op == Op::commit || e.op == Op::invoke;
  if (has_value(e.op)) text += fmt::format(" {} {}", writes ? ":=" : "->", to_string(e.value));
  if (is_comparison(e.op) && !e.stored) text += " (fails)";
  if (e.buffered) text += " (buffer)";
  return text;
}

}  // namespace

Trace read_trace(const std::string& path) {
  Trace trace;
  Verifier verifier(path);
  verifier.on_step = [&](const Event& event, const Costs& costs) {
    Trace::Entry& step = trace.steps.emplace_back(Trace::Entry{event});
    for (std::size_t i = 0; i < costs.counts.size(); ++i) step.charged |= costs.counts[i] << i;
  };
  verifier.on_note = [&](std::string_view json) {
    trace.notes.push_back({trace.steps.size(), std::string(json)});
  };
  read_lines(path, [&](std::string_view line) { verifier.feed(line); });
  trace.certified = verifier.finish();
  trace.header = verifier.header();
  return trace;
}

std::string steps_as_text(const Trace& trace) {
  const Header& header = trace.header;
  const std::vector<std::string> source = trimmed_lines(header.program->source().text);
  std::string text =
      fmt::format("{}, N = {}, {} memory, made by {}. A * marks a step charged under {}.\n\n",
                  header.program->name(), header.program->n(), name(header.memory), header.made_by,
                  name(header.measure));
  auto note = trace.notes.begin();
  for (std::size_t i = 0; i <= trace.steps.size(); ++i) {
    for (; note != trace.notes.end() && note->before == i; ++note)
      text += fmt::format("-- {}\n", describe_note(note->json));
    if (i == trace.steps.size()) break;
    if (header.cycle_start == i) text += "-- the steps from here on can repeat for ever\n";
    const Event& e = trace.steps[i].event;
    text += fmt::format("{:>7}  p{:<6}{} ", i + 1, index(e.process),
                        is_charged(trace.steps[i], header.measure) ? '*' : ' ');
    text += e.line == 0 ? action(*header.program, e)
                        : fmt::format("{:<30} {:>3} | {}", action(*header.program, e), e.line,
                                      source[e.line]);
    text += '\n';
  }
  return text;
}

std::vector<JsonObject> steps_as_json(const Trace& trace) {
  std::vector<JsonObject> steps;
  steps.reserve(trace.steps.size());
  for (const Trace::Entry& step : trace.steps) {
    std::vector<std::string_view> charged;
    for (std::size_t i = 0; i < cost_names.size(); ++i) {
      if (is_charged(step, static_cast<Cost>(i))) charged.push_back(cost_names[i]);
    }
    steps.push_back(step_keys(*trace.header.program, step.event).add("charged", charged));
  }
  return steps;
}

}  // namespace adversary
