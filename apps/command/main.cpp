// Parses the command line, runs one subcommand, and turns its report into output and a status.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdio>

#include "apps/command/command.h"

namespace adversary::command {

std::map<std::string, Command>& commands() {
  static std::map<std::string, Command> all;
  return all;
}

Registration::Registration(Command command) {
  const std::string name = command.name;
  commands().emplace(name, std::move(command));
}

namespace {

enum Status : int { fine = 0, finding = 1, bad_input = 2, cut_short = 3, our_bug = 70 };

Status print(std::string_view text, Status status) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0)
    return status;
  std::perror("adversary: cannot write the output");
  return bad_input;
}

Status fail(bool as_json, const std::string& message, Status status) {
  show_progress("");
  const bool has_position = message.find(": error: ") != std::string::npos;
  std::fprintf(stderr, "%s%s\n", has_position ? "" : "adversary: ", printable(message).c_str());
  if (!as_json) return status;
  const Outcome outcome = status == cut_short ? Outcome::limit : Outcome::invalid;
  return print(JsonObject().add("outcome", name(outcome)).add("message", message).text() + '\n',
               status);
}

std::string summary_of_group(const std::string& group) {
  static const std::map<std::string, std::string> summaries = {
      {"construct", "Run a lower-bound proof against a lock"},
      {"sweep", "Repeat an experiment over many N, and fit its growth"}};
  return summaries.at(group);
}

CLI::App* declare(CLI::App& app, const Command& command) {
  const std::size_t space = command.name.find(' ');
  CLI::App* parent = &app;
  if (space != std::string::npos) {
    const std::string group = command.name.substr(0, space);
    const auto known =
        app.get_subcommands([&](const CLI::App* sub) { return sub->get_name() == group; });
    parent = known.empty() ? app.add_subcommand(group, summary_of_group(group)) : known.front();
    parent->require_subcommand(0, 1)->footer("Example:\n  adversary " + command.example);
  }
  CLI::App* sub = parent->add_subcommand(command.name.substr(space + 1), command.summary);
  sub->footer("Example:\n  adversary " + command.example);
  for (const Option& option : command.options) {
    if (option.kind == Option::Kind::flag) {
      sub->add_flag(option.name)->description(option.help);
      continue;
    }
    const bool positional = option.name[0] != '-';
    const bool repeated = option.kind == Option::Kind::repeated;
    CLI::Option* added = sub->add_option(option.name)->description(option.help);
    if (!positional) added->type_name("VALUE");
    if (repeated) added->expected(1, -1)->allow_extra_args(positional)->take_all();
    added->required(option.kind == Option::Kind::required || (repeated && positional));
  }
  sub->add_flag("--json")->description("Print one JSON object");
  return sub;
}

Status run(int argc, char** argv, bool as_json) {
  CLI::App app("Runs the lower-bound proofs of mutual exclusion against your lock.", "adversary");
  app.set_version_flag("--version", "adversary " ADVERSARY_VERSION);
  app.require_subcommand(0, 1);
  std::map<std::string, CLI::App*> declared;
  for (const auto& [name, command] : commands()) declared[name] = declare(app, command);
  app.footer("Example:\n  adversary construct rmr lamport-fast -n 1024");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help_or_version) {
    return static_cast<Status>(app.exit(help_or_version));
  } catch (const CLI::ParseError& error) {
    throw InputError(std::string(error.what()) + "; see --help");
  }

  for (const auto& [name, command] : commands()) {
    if (!declared[name]->parsed()) continue;
    Arguments arguments;
    for (const Option& option : command.options) {
      arguments.given[option.name] = declared[name]->get_option(option.name)->results();
    }
    if (as_json) arguments.given["--json"] = {"true"};
    Report report = command.run(arguments);
    show_progress("");
    const Status status = report.outcome == Outcome::ok || report.only_displays ? fine
                          : report.outcome == Outcome::limit                    ? cut_short
                                                                                : finding;
    return print(as_json ? report.json.add("outcome", adversary::name(report.outcome)).text() + '\n'
                         : printable(report.text),
                 status);
  }
  throw InputError("a subcommand is needed\n" + app.help());
}

}  // namespace
}  // namespace adversary::command

int main(int argc, char** argv) {
  using namespace adversary;
  using namespace adversary::command;
  const bool as_json = std::find(argv + 1, argv + argc, std::string_view("--json")) != argv + argc;
  try {
    return run(argc, argv, as_json);
  } catch (const InputError& error) {
    return fail(as_json, error.what(), bad_input);
  } catch (const InvalidWitness& error) {
    return fail(as_json, error.what(), finding);
  } catch (const std::bad_alloc&) {
    return fail(as_json, "out of memory", cut_short);
  } catch (const std::exception& error) {
    return fail(as_json, std::string("internal error, please report it: ") + error.what(), our_bug);
  }
}
