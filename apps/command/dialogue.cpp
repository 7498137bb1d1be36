#include "apps/command/dialogue.h"

#include <fmt/core.h>

#include <iostream>

#include "apps/command/limits.h"
#include "apps/command/prompt.h"
#include "lib/base/system.h"
#include "lib/play/answers.h"
#include "lib/play/dialogue.h"

namespace adversary::play {
namespace {

void say(const std::string& text) { std::cout << printable(text) << std::flush; }

void run_prompt(Session& session) {
  const Budget budget = session.now().parts().budget;
  Prompt prompt([&](std::string_view typed) { return completions(typed, session.now().n()); });
  say(fmt::format("{}. You are the adversary: try `step 0`, or `help`.\n\n{}", session.title(),
                  table_of_processes(session)));
  say(warning_lines(session));
  while (const std::optional<std::string> line = prompt.read()) {
    if (budget.halted() && !command::clear_interrupt()) return session.note_limit();
    try {
      const std::optional<PlayCommand> command = PlayCommand::parse(*line);
      if (!command) continue;
      if (command->verb == Verb::quit) return;
      const Reply reply = execute(session, *command);
      say(reply.text + warning_lines(session));
      if (reply.has_changed)
        say('\n' +
            (session.has_finding()
                 ? session.finding() + "\n`undo` takes it back, and `save FILE.jsonl` keeps it.\n"
                 : table_of_processes(session)));
    } catch (const LimitReached& limit) {
      if (budget.halted() && !command::clear_interrupt()) return session.note_limit();
      session.recover();
      say(fmt::format("\nStopped, as {}. The last whole move stands.\n", limit.what()));
    } catch (const Error& error) {
      say(fmt::format("error: {}\n", error.what()));
    }
  }
}

}  // namespace

std::optional<std::string> converse(Session& session, bool as_json) {
  if (as_json) {
    if (run_json_lines(session, std::cin, std::cout)) return "";
    fmt::print(stderr, "{}", printable(warning_lines(session)));
    return std::nullopt;
  }
  if (!os::is_terminal(stdin)) return run_script(session, "/dev/stdin");
  run_prompt(session);
  return "";
}

}  // namespace adversary::play
