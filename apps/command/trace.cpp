#include "lib/report/trace.h"

#include "apps/command/command.h"

namespace adversary::command {
namespace {

Report trace(const Arguments& arguments) {
  const Trace trace = read_trace(arguments.text("W"));
  Report report{.only_displays = true};
  if (arguments.has("--json")) {
    report.json.add("steps", steps_as_json(trace));
  } else {
    report.text = steps_as_text(trace);
  }
  report_certified(report, trace.certified);
  return report;
}

const Registration registration({"trace",
                                 "Print a witness step by step",
                                 "trace witness.jsonl",
                                 {{"W", "A witness file", Option::Kind::required}},
                                 trace});

}  // namespace
}  // namespace adversary::command
