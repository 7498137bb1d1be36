// Parses the command line, runs one subcommand, and turns its report into output and a status.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdio>

#include "adversary/adversary.h"
#include "apps/command/limits.h"
#include "apps/command/self_description.h"
#include "constructions/list.h"
#include "lib/base/files.h"
#include "lib/base/system.h"
#include "lib/base/threads.h"
#include "lib/experiments/cluster.h"
#include "lib/language/value_table.h"

namespace adversary::command {

std::map<std::string, Command>& commands() {
  static std::map<std::string, Command> all;
  return all;
}

Registration::Registration(Command command) {
  add_limits(command);
  const std::string name = command.name;
  commands().emplace(name, std::move(command));
}

Registration::Registration(Command (*command_for)(const Adversary&)) {
  for (const Adversary& adversary : constructions()) const Registration one(command_for(adversary));
}

namespace {

enum ExitCode : int { fine = 0, finding = 1, bad_input = 2, cut_short = 3, our_bug = 70 };

ExitCode print(std::string_view text, ExitCode status) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0)
    return status;
  std::perror("adversary: cannot write the output");
  return bad_input;
}

ExitCode fail(bool as_json, const std::string& message, ExitCode status, Halt halt = Halt::none,
              bool has_position = false) {
  show_progress("");
  std::fprintf(stderr, "%s%s\n", has_position ? "" : "adversary: ", printable(message).c_str());
  if (!as_json) return status;
  const Outcome outcome = status == cut_short ? Outcome::limit : Outcome::invalid;
  JsonObject json = JsonObject().add("outcome", name(outcome)).add("message", message);
  if (halt != Halt::none) json.add("halted", reason(halt));
  return print(json.text() + '\n', status);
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

// Lists may be typed with spaces, as in `--order 2 0 1`. CLI11 takes the words in reverse.
std::vector<std::string> words_of(std::span<char*> typed) {
  std::vector<std::string> words;
  for (const std::string_view word : typed) {
    const std::string option = words.size() < 2 ? "" : words[words.size() - 2];
    const bool in_list = option == "--order" || (option == "-n" && words[0] == "sweep");
    if (in_list && word.find_first_not_of("0123456789,^.") == std::string_view::npos) {
      (words.back() += ' ') += word;
    } else {
      words.emplace_back(word);
    }
  }
  std::ranges::reverse(words);
  return words;
}

// An unrecognized word is reported first, as it is the likely cause of a missing argument.
std::string explain(CLI::App& app, const CLI::ParseError& error) {
  CLI::App* inner = &app;
  while (!inner->get_subcommands().empty()) inner = inner->get_subcommands().front();
  const std::vector<std::string> unknown = app.remaining(true);
  if (unknown.empty()) return std::string(error.what()) + "; see --help";
  std::vector<std::string> known;
  for (const CLI::App* sub : inner->get_subcommands({})) known.push_back(sub->get_name());
  for (const CLI::Option* option : inner->get_options()) {
    if (option->nonpositional()) known.push_back(option->get_name());
  }
  const std::string word = unknown.front().substr(0, unknown.front().find('='));
  const std::string near = suggestion(word, known);
  return "unexpected `" + word + "`; " + (near.empty() ? "see --help" : near);
}

ExitCode run_command(const Command& command, const CLI::App& parsed, bool as_json) {
  Arguments arguments;
  for (const Option& option : command.options) {
    std::vector<std::string>& values = arguments.given[option.name];
    values = parsed.get_option(option.name)->results();
    if (values.empty() && !option.default_value.empty()) values = {option.default_value};
  }
  if (as_json) arguments.given["--json"] = {"true"};
  remove_draft_on_signals();
  if (arguments.has("-o")) require_writable(arguments.text("-o"));
  arguments.inputs.set_output(arguments.text("-o"));

  arguments.limits = enforce_limits(arguments, [=](Halt why) {
    std::_Exit(fail(as_json,
                    fmt::format("{}, and there is nothing verified to hand back", reason(why)),
                    cut_short, why));
  });
  Report report;
  const bool takes_threads = std::ranges::count(command.options, "--threads", &Option::name) != 0;
  with_threads(takes_threads ? arguments.number("--threads", 0, 1, 4096) : 0,
               [&] { report = command.run(arguments); });
  lift_limits();
  show_progress("");
  if (report.is_silent) return fine;
  if (report.outcome == Outcome::limit && arguments.limits.halted()) {
    const Halt halt = arguments.limits.halt();
    report.json.add("halted", reason(halt));
    report.text += "Stopped because " + std::string(reason(halt)) + ".\n";
  }
  ExitCode status = report.outcome == Outcome::ok || report.only_displays ? fine
                    : report.outcome == Outcome::limit                    ? cut_short
                                                                          : finding;
  const bool only_refutes = report.refutes && !is_finding(report.outcome);
  if (only_refutes) status = finding;
  if (!report.failure.empty()) {
    status = fail(false, report.failure, bad_input);
    report.json.add("failure", report.failure);
    if (report.outcome == Outcome::ok) report.json.add("message", report.failure);
  }
  if (report.omits_output) return status;
  if (as_json)
    return print(
        report.json.add("outcome", only_refutes ? "refuted" : name(report.outcome)).text() + '\n',
        status);
  return print(report.is_styled ? report.text : printable(report.text), status);
}

ExitCode run(std::span<char*> typed, bool as_json) {
  CLI::App app("Runs the lower-bound proofs of mutual exclusion against your lock.", "adversary");
  app.set_version_flag("--version", "adversary " ADVERSARY_VERSION);
  const CLI::Option* manual = app.add_flag("--manual")->description("Print the manual page");
  const CLI::Option* completion =
      app.add_flag("--completion")->description("Print the completion for bash");
  app.require_subcommand(0, 1);
  std::map<std::string, CLI::App*> declared;
  for (const auto& [name, command] : commands()) declared[name] = declare(app, command);
  app.footer("Example:\n  adversary construct rmr lamport-fast -n 1024");
  try {
    std::vector<std::string> words = words_of(typed);
    app.parse(words);
  } catch (const CLI::Success& help_or_version) {
    std::ostringstream text;
    app.exit(help_or_version, text);
    return print(text.str(), fine);
  } catch (const CLI::ParseError& error) {
    throw InputError(explain(app, error));
  }
  if (*manual) return print(manual_page(), fine);
  if (*completion) return print(bash_completion(), fine);
  for (const auto& [name, command] : commands()) {
    if (declared[name]->parsed()) return run_command(command, *declared[name], as_json);
  }
  throw InputError("a subcommand is needed\n" + app.help());
}

}  // namespace
}  // namespace adversary::command

int main(int argc, char** argv) {
  using namespace adversary;
  using namespace adversary::command;
  os::tune_heap_for_large_arrays();
  allow_more_threads_than_cores();
  const ValueScope values;
  const bool as_json = std::find(argv + 1, argv + argc, std::string_view("--json")) != argv + argc;
  const auto end_with = [&](const std::string& message, ExitCode status,
                            bool has_position = false) {
    lift_limits();
    status = fail(as_json, message, status, Halt::none, has_position);
    sweep::abort_cluster(status);
    return status;
  };
  try {
    return run({argv + 1, argv + argc}, as_json);
  } catch (const LimitReached& error) {
    return end_with(error.what(), cut_short);
  } catch (const Error& error) {
    return end_with(error.what(), bad_input);
  } catch (const InputError& error) {
    return end_with(error.what(), bad_input, error.position() != nullptr);
  } catch (const InvalidWitness& error) {
    return end_with(error.what(), finding);
  } catch (const CutShort& error) {
    return end_with(error.what(), cut_short, error.position() != nullptr);
  } catch (const std::bad_alloc&) {
    return end_with("out of memory", cut_short);
  } catch (const std::exception& error) {
    return end_with(std::string("internal error, please report it: ") + error.what(), our_bug);
  }
}
