// `construct rmr`, `adaptive`, `covering` and `fences`.
#include "apps/command/round_options.h"

namespace adversary::command {
namespace {

template <Adversary adversary>
Report construct(const Arguments& arguments) {
  RoundOptions options = round_options(arguments);
  options.audit = arguments.has("--audit");
  const Account account = play(adversary, load_lock(arguments, needs_fences(adversary)), options);
  Report report{.text = account.course, .json = account.keys};
  report.json.add("steps_made", account.steps);
  const Certified certified = report_witness(report, account.witness, arguments);
  if (certified.outcome == Outcome::ok) report.text += account.conclusion(certified);
  return report;
}

std::vector<Option> options() {
  return with_limits(lock_options(with_round_options(
      {{"--audit", "Check the proof's invariants from their definitions", Option::Kind::flag},
       witness_option()})));
}

const Registration rmr({"construct rmr",
                        "Kim, chapter 5: force log N / log log N remote references",
                        "construct rmr lamport-fast -n 1024", options(),
                        construct<Adversary::rmr>});
const Registration adaptive({"construct adaptive",
                             "Kim, chapter 6: force a cost linear in the contention",
                             "construct adaptive splitter-chain -n 256", options(),
                             construct<Adversary::adaptive>});
const Registration covering({"construct covering",
                             "Kim, chapter 7: on safe registers a lock is slow alone, or breaks",
                             "construct covering lamport-fast -n 16", options(),
                             construct<Adversary::covering>});
const Registration fences({"construct fences",
                           "Ben-Baruch and Hendler: under TSO, force a fence for each contender",
                           "construct fences splitter-chain -n 16", options(),
                           construct<Adversary::fences>});

}  // namespace
}  // namespace adversary::command
