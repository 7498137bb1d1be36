#include "lib/play/dialogue.h"

#include <fmt/core.h>

#include <iostream>

#include "lib/base/text_encoding.h"
#include "lib/play/answers.h"
#include "lib/play/prompt.h"

namespace adversary::play {
namespace {

Reply state_of(const Session& session, std::size_t most) {
  return poised_steps(session, processes_to_show(session, most));
}

void say(const std::string& text) { std::cout << printable(text) << std::flush; }

void answer(Session& session, const std::optional<PlayCommand>& command, JsonObject json) {
  if (const std::vector<std::string> warnings = session.new_warnings(); !warnings.empty())
    json.add("warning", joined(warnings, "\n"));
  if (!command || command->verb != Verb::show) json.add_all(state_of(session, max_in_json).json);
  std::cout << json.add("events", session.now().length()).text() << '\n' << std::flush;
}

}  // namespace

std::string warning_lines(Session& session) {
  std::string text;
  for (const std::string& warning : session.new_warnings()) text += "warning: " + warning + '\n';
  return text;
}

std::string run_script(Session& session, const std::string& path) {
  struct Ended {};
  std::string transcript = warning_lines(session);
  std::size_t number = 0;
  try {
    const Inputs inputs = session.options().inputs;  // A `load` replaces the session.
    inputs.read_lines(path, [&](std::string_view line) {
      ++number;
      const std::optional<PlayCommand> command = PlayCommand::parse(line);
      if (!command) return;
      if (command->verb == Verb::quit) throw Ended{};
      if (session.ends_script(*command)) {
        transcript += fmt::format(
            "The lock has shown a fault, so the script is not played from line {} on.\n", number);
        throw Ended{};
      }
      transcript += fmt::format("> {}\n", command->text());
      transcript += execute(session, *command).text;
      transcript += warning_lines(session);
    });
  } catch (const Ended&) {
  } catch (const LimitReached& limit) {
    session.note_limit();
    return transcript + fmt::format("At line {}, {}.\n", number, limit.what());
  } catch (const Error& error) {
    refuse_line(path, number, error.what());
  }
  return session.has_finding() ? transcript
                               : transcript + '\n' + state_of(session, max_in_table).text;
}

bool run_json_lines(Session& session) {
  std::size_t number = 0;
  LineReader input(std::cin);
  for (std::optional<std::string> line; std::cout && (line = input.next());) {
    ++number;
    try {
      const std::optional<PlayCommand> command = PlayCommand::parse(*line);
      if (command && command->verb == Verb::quit) return true;
      JsonObject json = command ? execute(session, *command).json : JsonObject();
      if (session.has_finding()) json.add("finding", session.finding());
      answer(session, command, json.add("outcome", session.now().outcome()));
    } catch (const LimitReached&) {
      session.note_limit();
      return true;
    } catch (const Error& error) {
      answer(session, {},
             JsonObject()
                 .add("outcome", name(Outcome::invalid))
                 .add("message", error.what())
                 .add("line", number));
    }
  }
  return false;
}

void run_prompt(Session& session, const std::function<bool()>& clear_interrupt) {
  const Budget budget = session.now().parts().budget;
  Prompt prompt([&](std::string_view typed) { return completions(typed, session.now().n()); });
  say(fmt::format("{}. You are the adversary: try `step 0`, or `help`.\n\n{}", session.title(),
                  state_of(session, max_in_table).text));
  say(warning_lines(session));
  while (const std::optional<std::string> line = prompt.read()) {
    if (budget.halted() && !clear_interrupt()) return session.note_limit();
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
                 : state_of(session, max_in_table).text));
    } catch (const LimitReached& limit) {
      if (budget.halted() && !clear_interrupt()) return session.note_limit();
      session.recover();
      say(fmt::format("\nStopped, as {}. The last whole move stands.\n", limit.what()));
    } catch (const Error& error) {
      say(fmt::format("error: {}\n", error.what()));
    }
  }
}

}  // namespace adversary::play
