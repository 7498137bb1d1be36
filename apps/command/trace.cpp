// `trace`: print a witness step by step.

#include <cstdlib>

#include "apps/command/filter_options.h"
#include "lib/base/system.h"
#include "lib/render/exports.h"
#include "lib/render/terminal.h"

namespace adversary::command {
namespace {

bool wants_colour() {
  const auto setting = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  return os::is_terminal(stdout) && setting("NO_COLOR").empty() && setting("TERM") != "dumb";
}

Report trace(const Arguments& arguments) {
  const Trace trace = trace_in(arguments.text("W"), arguments);
  const Selected steps = chosen_steps(trace, arguments);
  Report report{.is_styled = true, .only_displays = true};
  if (arguments.has("--json")) report.json.add("steps", steps_as_json(trace, steps));
  report_certified(report, trace.certified);
  if (!arguments.has("--json")) {
    report.text =
        steps_as_text(trace, rows_of(trace, steps, !arguments.has("--no-fold")), wants_colour()) +
        printable(report.text);
  }
  return report;
}

const Registration of_trace({"trace", "Print a witness step by step",
                             "trace witness.jsonl --costly",
                             with_filters({{"W", "A witness file", Option::Kind::required}}),
                             trace});

}  // namespace
}  // namespace adversary::command
