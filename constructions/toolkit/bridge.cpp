#include "constructions/toolkit/bridge.h"

#include "lib/base/text_encoding.h"
#include "lib/verify/certify.h"
#include "lib/verify/verifier.h"

namespace adversary {
namespace {

Confirmation confirmed(const Certified& certified) {
  Confirmation confirmation{.outcome = std::string(name(certified.outcome)),
                            .finding = certified.finding,
                            .cost = by_name(certified.cost),
                            .total = by_name(certified.total),
                            .contention = certified.contention,
                            .events = certified.events};
  if (certified.victim) confirmation.victim = index(*certified.victim);
  if (certified.solo) confirmation.solo = by_name(*certified.solo);
  if (certified.was_overcounted()) {
    confirmation.cost["critical-corrected"] = certified.passage.costs[Cost::critical];
    confirmation.total["critical-corrected"] = certified.all.costs[Cost::critical];
    if (certified.alone)
      confirmation.solo["critical-corrected"] = certified.alone->costs[Cost::critical];
  }
  return confirmation;
}

}  // namespace

StoppableBudget StoppableBudget::of(const Limits& limits) {
  constexpr std::uint64_t most_mebibytes = 1U << 30;
  if (!(limits.seconds >= 0)) throw Error("a limit of time cannot be negative");
  StoppableBudget stoppable;
  if (limits.seconds > 0 || limits.mebibytes || limits.stop.stop_possible() || limits.progress) {
    const Budget budget({std::chrono::duration<double>(limits.seconds),
                         std::min(limits.mebibytes.value_or(most_mebibytes), most_mebibytes) << 20},
                        limits.progress);
    stoppable = {budget, std::make_shared<std::stop_callback<std::function<void()>>>(
                             limits.stop, [budget] { budget.interrupt(); })};
  }
  if (limits.max_steps) stoppable.budget = stoppable.budget.with_steps(*limits.max_steps);
  return stoppable;
}

std::map<std::string, std::uint64_t> by_name(const Costs& costs) {
  std::map<std::string, std::uint64_t> named;
  for (std::size_t i = 0; i < cost_names.size(); ++i) named.emplace(cost_names[i], costs.counts[i]);
  return named;
}

Confirmation confirmation_of(std::string_view witness) {
  Verifier verifier("witness");
  const std::string text = as_plain_text(witness);
  for (const std::string_view line : lines_of(text)) verifier.feed(line);
  return confirmed(verifier.finish());
}

Execution execution_of(Witness witness, const Budget& budget) {
  Execution execution;
  execution.confirmed = confirmed(certify_as_text(witness, execution.witness, budget));
  return execution;
}

}  // namespace adversary
