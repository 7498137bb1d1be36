// `verify`: replay a witness and check everything that it claims.
#include <fmt/core.h>

#include "lib/commands/entries.h"
#include "lib/verify/verifier.h"

namespace adversary::command {
namespace {

Report verify(const Arguments& arguments) {
  Verifier verifier(arguments.text("W"));
  Budget budget = arguments.budget();
  verifier.on_step = [&](const Event& /*event*/, const Costs& /*costs*/) {
    if (!budget.take_step())
      throw CutShort(fmt::format(
          "a limit cut the check short; the first {} steps are true, and no claim was judged",
          budget.steps_taken()));
    if (budget.steps_taken() % (1U << 18) == 0)
      budget.show(fmt::format("{} steps", budget.steps_taken()));
  };
  verifier.heartbeat = [&] { budget.throw_if_halted(); };
  arguments.inputs.read_lines(arguments.text("W"),
                              [&](std::string_view line) { verifier.feed(line); });
  const Certified certified = verifier.finish();
  const Header& header = verifier.header();
  Report report{.text = subject_in_words(*header.program, header.memory) + '\n'};
  report.json.add("valid", true);
  add_subject(report.json, *header.program, header.memory);
  report_certified(report, certified);
  return report;
}

}  // namespace

Command verify_command() {
  return {{"verify",
           "Replay a witness and check everything that it claims",
           "verify witness.jsonl",
           {input_option("W", "A witness file"),
            {"--max-steps", "Stop after this many steps (default: no limit)"}}},
          verify};
}

}  // namespace adversary::command
