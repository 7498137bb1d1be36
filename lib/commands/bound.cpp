// `bound`: what a theorem guarantees at N, or the N that it needs for a cost.
#include "constructions/list.h"
#include "lib/base/text_input.h"
#include "lib/commands/entries.h"
#include "lib/math/threshold.h"

namespace adversary::command {
namespace {

Report bound(const Arguments& arguments) {
  const Adversary& adversary = constructions()[arguments.choice("CONSTRUCTION", std::size_t{0})];
  if (arguments.has("-n") == arguments.has("-k")) throw InputError("give just one of -n and -k");
  if (arguments.has("-f") && !adversary.assumes_adaptivity)
    throw InputError("-f is for `bound fences`");
  if (arguments.has("--cas2") && !adversary.with_cas2)
    throw InputError("--cas2 is for `bound rmr`");
  const Bound bound =
      arguments.has("--cas2")
          ? adversary.with_cas2->bound()
          : adversary.bound(arguments.has("-f") ? std::optional(arguments.text("-f"))
                                                : std::nullopt);
  try {
    const BoundReport answer = arguments.has("-n")
                                   ? guarantee_at(bound, plain_number(arguments.text("-n")))
                                   : processes_for(bound, plain_number(arguments.text("-k")));
    return {Outcome::ok, answer.text,
            JsonObject().add("construction", adversary.name).add_all(answer.json)};
  } catch (const TooLarge& error) {
    const std::string message = error.what();
    return {Outcome::limit, "No answer: " + message + ".\n", JsonObject().add("message", message)};
  }
}

}  // namespace

Command bound_command() {
  return {
      {"bound",
       "Compute the cost that a theorem guarantees at N, or the N that a cost needs",
       "bound rmr -k 6",
       {choice_option("CONSTRUCTION", one_of(construction_names()), construction_names(),
                      Option::Kind::required),
        {"-n", "The number of processes, such as 4096 or 10^100"},
        {"-k", "Find the number of processes at which this cost is guaranteed"},
        as_list(text_option(
            "-f",
            "For `fences`, the adaptivity function: linear[:C] (default), exponential[:C] or "
            "f(1),f(2),...")),
        {"--cas2", "For `rmr`, the guarantee for locks that also use cas2", Option::Kind::flag}}},
      bound};
}

}  // namespace adversary::command
