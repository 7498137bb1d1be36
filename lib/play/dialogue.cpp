#include "lib/play/dialogue.h"

#include <fmt/core.h>

#include <istream>
#include <ostream>

#include "lib/base/text_encoding.h"
#include "lib/play/answers.h"

namespace adversary::play {
namespace {

Reply state_of(const Session& session, std::size_t most) {
  return poised_steps(session, processes_to_show(session, most));
}

void answer(std::ostream& out, Session& session, const std::optional<PlayCommand>& command,
            JsonObject json) {
  if (const std::vector<std::string> warnings = session.new_warnings(); !warnings.empty())
    json.add("warning", joined(warnings, "\n"));
  if (!command || command->verb != Verb::show) json.add_all(state_of(session, max_in_json).json);
  out << json.add("events", session.now().length()).text() << '\n' << std::flush;
}

}  // namespace

std::string warning_lines(Session& session) {
  std::string text;
  for (const std::string& warning : session.new_warnings()) text += "warning: " + warning + '\n';
  return text;
}

std::string table_of_processes(const Session& session) {
  return state_of(session, max_in_table).text;
}

std::string run_script(Session& session, const std::optional<std::string>& path) {
  struct Ended {};
  std::string transcript = session.title() + "\n\n" + warning_lines(session);
  std::size_t number = 0;
  try {
    const Inputs inputs = session.options().inputs;  // A `load` replaces the session.
    if (path)
      inputs.read_lines(*path, [&](std::string_view line) {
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
    refuse_line(*path, number, error.what());
  }
  return session.has_finding() ? transcript : transcript + '\n' + table_of_processes(session);
}

bool run_json_lines(Session& session, std::istream& in, std::ostream& out) {
  std::size_t number = 0;
  LineReader input(in);
  for (std::optional<std::string> line; out && (line = input.next());) {
    ++number;
    try {
      const std::optional<PlayCommand> command = PlayCommand::parse(*line);
      if (command && command->verb == Verb::quit) return true;
      JsonObject json = command ? execute(session, *command).json : JsonObject();
      if (session.has_finding()) json.add("finding", session.finding());
      answer(out, session, command, json.add("outcome", session.now().outcome()));
    } catch (const LimitReached&) {
      session.note_limit();
      return true;
    } catch (const Error& error) {
      answer(out, session, {},
             JsonObject()
                 .add("outcome", name(Outcome::invalid))
                 .add("message", error.what())
                 .add("line", number));
    }
  }
  return false;
}

}  // namespace adversary::play
