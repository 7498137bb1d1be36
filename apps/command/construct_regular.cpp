#include "apps/command/command.h"
#include "constructions/regular/construct.h"
#include "constructions/regular/report.h"

namespace adversary::command {
namespace {

using namespace regular;

template <Theorem theorem>
Report construct_regular(const Arguments& arguments) {
  constexpr std::array<std::string_view, 2> tactics = {name(Tactics::greedy), name(Tactics::paper)};
  Options options{.theorem = theorem, .audit = arguments.has("--audit"), .progress = show_progress};
  options.tactics = arguments.choice("--tactics", tactics, options.tactics);
  options.rounds = arguments.number("--rounds", options.rounds, 0, UINT32_MAX);
  if (arguments.has("--max-steps")) options.max_steps = arguments.number("--max-steps", 0, 1);

  const Result result = construct(load_lock(arguments), options);
  Report report{.text = describe_rounds(result, options)};
  const Certified certified = report_witness(report, result.witness, arguments);
  report.text += describe_conclusion(result, options, certified);
  add_keys(report.json, result, options);
  return report;
}

std::vector<Option> options() {
  return lock_options({{"--tactics", "greedy (default), or paper for the printed thresholds"},
                       {"--rounds", "The most rounds to play (100)"},
                       {"--audit", "Check RF1-RF5 after every round", Option::Kind::flag},
                       {"--max-steps", "Stop after this many steps (20000000 + 512 N)"},
                       witness_option()});
}

const Registration rmr({"construct rmr",
                        "Kim, chapter 5: force log N / log log N remote references",
                        "construct rmr lamport-fast -n 1024", options(),
                        construct_regular<Theorem::rmr>});
const Registration adaptive({"construct adaptive",
                             "Kim, chapter 6: force a cost linear in the contention",
                             "construct adaptive splitter-chain -n 256", options(),
                             construct_regular<Theorem::adaptive>});

}  // namespace
}  // namespace adversary::command
