#include "apps/command/command.h"
#include "constructions/sweep/bounds.h"
#include "lib/math/threshold.h"

namespace adversary::command {
namespace {

Adaptivity adaptivity(const Arguments& arguments) {
  try {
    return arguments.has("-f") ? parse_adaptivity(arguments.text("-f")) : Adaptivity{};
  } catch (const std::invalid_argument& error) {
    throw InputError(std::string("-f takes linear[:C], exponential[:C] or a list such as 2,3,5: ") +
                     error.what());
  }
}

Report bound(const Arguments& arguments) {
  const auto bound = arguments.choice("CONSTRUCTION", sweep::bound_names, sweep::Bound::rmr);
  if (arguments.has("-n") == arguments.has("-k")) throw InputError("give just one of -n and -k");
  if (arguments.has("-f") && bound != sweep::Bound::fences)
    throw InputError("-f is for `bound fences`");
  const Adaptivity f = adaptivity(arguments);
  try {
    const sweep::Answer answer = arguments.has("-n")
                                     ? guarantee_at(bound, arguments.text("-n"), f)
                                     : processes_for(bound, arguments.text("-k"), f);
    return {Outcome::ok, answer.text, answer.json};
  } catch (const TooLarge& error) {
    const std::string message = error.what();
    return {Outcome::limit, "No answer: " + message + ".\n", JsonObject().add("message", message)};
  }
}

const Registration of_bound(
    {"bound",
     "What a theorem guarantees at N, or the N that it needs for a cost",
     "bound rmr -k 6",
     {{"CONSTRUCTION", "metasteps, rmr, adaptive, covering or fences", Option::Kind::required},
      {"-n", "The number of processes, such as 4096 or 10^100"},
      {"-k", "The cost to be guaranteed"},
      {"-f", "For fences, the adaptivity: linear[:C] (default), exponential[:C] or f(1),f(2),..."}},
     bound});

}  // namespace
}  // namespace adversary::command
