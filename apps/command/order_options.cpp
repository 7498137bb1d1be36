#include "apps/command/order_options.h"

#include <numeric>
#include <stdexcept>

#include "lib/math/permutations.h"

namespace adversary::command {
namespace {

metasteps::Order listed_order(std::string_view list, std::uint32_t n) {
  metasteps::Order order;
  for (;;) {
    const std::size_t comma = list.find(',');
    order.push_back(Arguments::parse_number("--order", list.substr(0, comma), 0, n - 1));
    if (comma == std::string_view::npos) return order;
    list.remove_prefix(comma + 1);
  }
}

metasteps::Order chosen_order(const Arguments& arguments, std::uint32_t n) {
  if (arguments.has("--order") + arguments.has("--rank") + arguments.has("--seed") > 1) {
    throw InputError("give only one of --order, --rank and --seed");
  }
  if (arguments.has("--order")) return listed_order(arguments.text("--order"), n);
  if (arguments.has("--seed")) return random_order(n, arguments.number("--seed", 0));
  if (arguments.has("--rank")) {
    try {
      return order_of_rank(n, arguments.text("--rank"));
    } catch (const std::invalid_argument& error) {
      throw InputError(std::string("--rank: ") + error.what());
    }
  }
  metasteps::Order identity(n);
  std::iota(identity.begin(), identity.end(), 0);
  return identity;
}

}  // namespace

std::vector<Option> order_options(std::vector<Option> more) {
  more.insert(more.begin(),
              {{"--order", "The order of entry, as in 2,0,1 (default 0,1,2,...)"},
               {"--rank", "The order at this lexicographic place, from 0 to n! - 1"},
               {"--seed", "A random order"},
               {"--max-steps", "Stop after this many steps (" +
                                   std::to_string(metasteps::Options{}.max_steps) + ")"}});
  return lock_options(std::move(more));
}

metasteps::Construction construct_for_order(const Arguments& arguments) {
  const ProgramPtr program = load_lock(arguments);
  metasteps::Options options{.progress = show_progress};
  options.max_steps = arguments.number("--max-steps", options.max_steps, 1, UINT32_MAX);
  return metasteps::construct(program, chosen_order(arguments, program->n()), options);
}

}  // namespace adversary::command
