#include "apps/command/command.h"
#include "constructions/sweep/bounds.h"
#include "lib/math/threshold.h"

namespace adversary::command {
namespace {

Report bound(const Arguments& arguments) {
  const auto bound = arguments.choice("CONSTRUCTION", sweep::bound_names, sweep::Bound::rmr);
  if (arguments.has("-n") == arguments.has("-k")) throw InputError("give just one of -n and -k");
  try {
    const sweep::Answer answer = arguments.has("-n") ? guarantee_at(bound, arguments.text("-n"))
                                                     : processes_for(bound, arguments.text("-k"));
    return {Outcome::ok, answer.text, answer.json};
  } catch (const TooLarge& error) {
    const std::string message = error.what();
    return {Outcome::limit, "No answer: " + message + ".\n", JsonObject().add("message", message)};
  }
}

const Registration registration(
    {"bound",
     "What a theorem guarantees at N, or the N that it needs for a cost",
     "bound rmr -k 6",
     {{"CONSTRUCTION", "metasteps, rmr or adaptive", Option::Kind::required},
      {"-n", "The number of processes, such as 4096 or 10^100"},
      {"-k", "The cost to be guaranteed"}},
     bound});

}  // namespace
}  // namespace adversary::command
