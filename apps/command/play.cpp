// `play`: be the adversary yourself.
#include <fmt/core.h>
#include <unistd.h>

#include "apps/command/limits.h"
#include "apps/play/dialogue.h"
#include "apps/play/game_files.h"
#include "lib/base/text_typed.h"

namespace adversary::command {
namespace {

play::Game opening(const Arguments& arguments) {
  const play::Game::Options options{
      arguments.choice("--cost", cost_names, Cost::cc_wb), {arguments.budget()}, find_source};
  if (arguments.has("--load")) {
    if (arguments.has("ALG") || arguments.has("-n") || arguments.has("--memory") ||
        arguments.has("--param") || arguments.has("--seed") || arguments.has("--free-coins"))
      throw InputError("a witness has its own lock, N, memory and coins, so --load takes none");
    std::optional<std::uint64_t> steps;
    if (arguments.has("--at")) steps = arguments.number("--at", 0);
    return play::load_game(with_home(arguments.text("--load")), steps, options, nullptr);
  }
  if (arguments.has("--at")) throw InputError("--at needs --load");
  if (!arguments.has("ALG") || !arguments.has("-n"))
    throw InputError("give a lock and -n, or --load and a witness; see --help");
  Configuration chosen = configuration(arguments, arguments.number("-n", 2, 1, max_processes));
  if (arguments.has("--free-coins")) chosen.coin_seed.reset();
  return {{compile_lock(arguments, chosen), memory_model(arguments), options.allowance},
          arguments.text("ALG"),
          options};
}

Report play_lock(const Arguments& arguments) {
  play::Game game = opening(arguments);
  Report report;
  if (!arguments.has("--script") && arguments.has("--json")) {
    report.is_unasked = !play::answer_lines(game);
  } else if (!arguments.has("--script") && isatty(STDIN_FILENO) != 0) {
    play::converse(game, forgive_interrupt);
  } else {
    report.text = game.title() + "\n\n";
    report.text += play::follow_script(
        game, arguments.has("--script") ? with_home(arguments.text("--script")) : "/dev/stdin");
  }
  Witness witness = game.witness();
  report_witness(report, witness, arguments);
  return report;
}

std::vector<Option> play_options() {
  std::vector<Option> options = lock_options(
      {memory_option(),
       {"--script", "Take the commands from this file, one on each line"},
       {"--load", "Go on from this witness or saved script, in place of ALG and -n"},
       {"--at", "Load only so many of its steps (all)"},
       {"--cost", "The measure to add up, and to choose the victim by (cc-wb)"},
       {"--seed", "Fixes the lock's coins (0)"},
       {"--free-coins", "Leave them to `choose`; they fall as false otherwise", Option::Kind::flag},
       {"--max-steps", "Stop after this many steps (10000000)"},
       witness_option()});
  for (Option& option : options) {
    if (option.kind == Option::Kind::required) option.kind = Option::Kind::optional;
  }
  return options;
}

const Registration of_play({"play", "Be the adversary yourself, at a prompt or by a script",
                            "play peterson -n 2", play_options(), play_lock, 0});

}  // namespace
}  // namespace adversary::command
