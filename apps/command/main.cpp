// The command line: it parses the words, calls one command of the table, and prints the reply.
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "apps/command/dialogue.h"
#include "apps/command/limits.h"
#include "apps/command/mpi_cluster.h"
#include "apps/command/parser.h"
#include "lib/base/system.h"
#include "lib/base/threads.h"
#include "lib/commands/reply.h"

namespace adversary::command {
namespace {

// Rewrites one line of standard error, if that is a terminal. An empty text clears it.
void show_progress(std::string_view text) {
  if (os::is_terminal(stderr)) fmt::print(stderr, "\r\033[K{}", text);
}

bool wants_colour() {
  const auto setting = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  return os::is_terminal(stdout) && setting("NO_COLOR").empty() && setting("TERM") != "dumb";
}

// Returns the exit status.
int print(std::string_view text, int status) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0)
    return status;
  std::perror("adversary: cannot write the output");
  return bad_input;
}

int display(const Reply& reply, bool as_json) {
  show_progress("");
  // An editor can follow a compiler's message only if its position comes first.
  const bool is_compilers = reply.location && reply.status != finding;
  if (!reply.error.empty())
    std::fprintf(stderr, "%s%s\n", is_compilers ? "" : "adversary: ", reply.error.c_str());
  if (!as_json) return print(reply.text, reply.status);
  return print(reply.json.empty() ? "" : reply.json + '\n', reply.status);
}

int run(const CommandLine& line, bool as_json) {
  const auto give_up = [as_json](Halt why) {
    const std::string message =
        fmt::format("{}, and there is nothing verified to hand back", reason(why));
    std::_Exit(display(refusal(cut_short, message, {}, why), as_json));
  };
  MpiCluster cluster;
  const Host host{
      .is_command_line = true,
      .has_colour = wants_colour(),
      .warn = [](const std::string& warning) { std::fprintf(stderr, "%s\n", warning.c_str()); },
      .watch = [&](const Budget& budget) { enforce_limits(budget, give_up); },
      .converse = [&](play::Session& session) { return play::converse(session, as_json); },
      .cluster = &cluster};
  remove_draft_on_signals();
  const Reply reply = answer(line.command, line.arguments, {.progress = show_progress},
                             {.text = !as_json, .json = as_json, .files = false}, host);
  lift_limits();
  const int status = display(reply, as_json);
  if (!reply.has_result) MpiCluster::abort(status);
  return status;
}

}  // namespace
}  // namespace adversary::command

int main(int argc, char** argv) {
  using namespace adversary;
  using namespace adversary::command;
  os::tune_heap_for_large_arrays();
  allow_more_threads_than_cores();
  const bool as_json = std::find(argv + 1, argv + argc, std::string_view("--json")) != argv + argc;
  try {
    const CommandLine line = parse_command_line({argv + 1, argv + argc});
    return line.command.empty() ? print(line.text, fine) : run(line, as_json);
  } catch (const InputError& error) {
    return display(refusal(bad_input, error.what()), as_json);
  }
}
