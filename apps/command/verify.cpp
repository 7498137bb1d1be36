#include <fmt/core.h>

#include "apps/command/command.h"
#include "lib/execution/files.h"
#include "lib/verify/verifier.h"

namespace adversary::command {
namespace {

Report verify(const Arguments& arguments) {
  Verifier verifier(arguments.text("W"));
  read_lines(arguments.text("W"), [&](std::string_view line) { verifier.feed(line); });
  const Certified certified = verifier.finish();
  const Header& header = verifier.header();
  Report report{.text = fmt::format("{}, N = {}, {} memory\n", header.program->name(),
                                    header.program->n(), name(header.memory))};
  report.json.add("valid", true)
      .add("algorithm", header.program->name())
      .add("n", header.program->n())
      .add("memory", name(header.memory));
  report_certified(report, certified);
  return report;
}

const Registration registration({"verify",
                                 "Replay a witness and recount all that it claims",
                                 "verify witness.jsonl",
                                 {{"W", "A witness file", Option::Kind::required}},
                                 verify});

}  // namespace
}  // namespace adversary::command
