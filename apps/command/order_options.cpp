#include "apps/command/order_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "lib/math/decimal.h"
#include "lib/math/permutations.h"

namespace adversary::command {
namespace {

metasteps::Order listed_order(std::string_view list, std::uint32_t n) {
  if (list.starts_with('[') && list.ends_with(']'))
    list = list.substr(1, list.size() - 2);  // From JSON.
  metasteps::Order order;
  for (const std::string_view item : list_items(list))
    order.push_back(Arguments::parse_number("--order", item, 0, UINT32_MAX));
  if (std::ranges::count(order, 0) == 0 && std::ranges::count(order, n) > 0) {
    throw InputError(fmt::format(
        "this order starts at 1, but the processes are numbered from 0 to {}; subtract 1 from each",
        n - 1));
  }
  return order;
}

metasteps::Order chosen_order(const Arguments& arguments, const Program& program) {
  const std::uint32_t n = program.n();
  // A lock with coins may need the seed for them.
  const bool seed_is_order = arguments.has("--seed") && !program.first_use(Op::flip);
  if (arguments.has("--order") + arguments.has("--rank") + seed_is_order > 1) {
    throw InputError("give only one of --order, --rank and --seed");
  }
  if (arguments.has("--order")) return listed_order(arguments.text("--order"), n);
  if (arguments.has("--rank")) {
    try {
      return order_of_rank(n, arguments.text("--rank"));
    } catch (const std::invalid_argument& error) {
      throw InputError(std::string("--rank: ") + error.what());
    }
  }
  if (arguments.has("--seed")) return random_order(n, arguments.number("--seed", 0));
  metasteps::Order identity(n);
  std::iota(identity.begin(), identity.end(), 0);
  return identity;
}

}  // namespace

std::vector<Option> order_options(std::vector<Option> more) {
  more.insert(more.begin(),
              {{"--order", "The order of entry, as in 2,0,1 (default 0,1,2,...)"},
               {"--rank", "The order at this lexicographic place, from 0 to n! - 1"},
               {"--seed", "A random order; it also fixes the lock's coins"},
               {"--max-steps", "Stop after this many steps (" +
                                   std::to_string(metasteps::Options{}.max_steps) + ")"}});
  return with_limits(lock_options(std::move(more)));
}

metasteps::Construction construct_for_order(const Arguments& arguments) {
  const ProgramPtr program = load_lock(arguments);
  metasteps::Options options{.progress = show_progress};
  options.max_steps = arguments.number("--max-steps", options.max_steps, 1, UINT32_MAX);
  return metasteps::construct(program, chosen_order(arguments, *program), options);
}

}  // namespace adversary::command
