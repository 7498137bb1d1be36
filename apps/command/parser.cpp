#include "apps/command/parser.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <sstream>

#include "apps/command/self_description.h"
#include "lib/base/errors.h"
#include "lib/base/text.h"

namespace adversary::command {
namespace {

CLI::App* declare(CLI::App& app, const CommandInfo& command) {
  const std::size_t space = command.name.find(' ');
  CLI::App* parent = &app;
  if (space != std::string::npos) {
    const std::string group = command.name.substr(0, space);
    const auto known =
        app.get_subcommands([&](const CLI::App* sub) { return sub->get_name() == group; });
    parent = known.empty() ? app.add_subcommand(group, group_summary(group)) : known.front();
    parent->require_subcommand(0, 1)->footer("Example:\n  adversary " + command.example);
  }
  CLI::App* sub = parent->add_subcommand(command.name.substr(space + 1), command.summary);
  sub->footer("Example:\n  adversary " + command.example);
  for (const Option& option : command.options) {
    if (option.kind == Option::Kind::flag) {
      sub->add_flag(option.name)->description(option.help);
      continue;
    }
    const bool positional = option.is_positional();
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
std::vector<std::string> words_of(std::span<char*> typed, const std::vector<CommandInfo>& all) {
  const std::string first_words =
      joined(typed.first(std::min<std::size_t>(typed.size(), 2)), " ") + ' ';
  const auto command = std::ranges::find_if(
      all, [&](const CommandInfo& one) { return first_words.starts_with(one.name + ' '); });
  const auto takes_list = [&](const std::string& name) {
    return command != all.end() && std::ranges::any_of(command->options, [&](const Option& option) {
             return option.name == name && option.is_list && option.type == Option::Type::number;
           });
  };
  std::vector<std::string> words;
  for (const std::string_view word : typed) {
    const bool in_list = words.size() >= 2 && takes_list(words[words.size() - 2]);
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

std::vector<Argument> arguments_of(const CommandInfo& command, const CLI::App& parsed) {
  std::vector<Argument> arguments;
  for (const Option& option : command.options) {
    for (const std::string& value : parsed.get_option(option.name)->results())
      arguments.emplace_back(option.name, option.kind == Option::Kind::flag ? "true" : value);
  }
  return arguments;
}

}  // namespace

CommandLine parse_command_line(std::span<char*> typed) {
  CLI::App app("Runs the lower-bound proofs of mutual exclusion against your lock.", "adversary");
  app.set_version_flag("--version", "adversary " + version());
  const CLI::Option* manual = app.add_flag("--manual")->description("Print the manual page");
  const CLI::Option* completion =
      app.add_flag("--completion")->description("Print the completion for bash");
  app.require_subcommand(0, 1);
  const std::vector<CommandInfo> all = commands();
  std::map<std::string, CLI::App*> declared;
  for (const CommandInfo& command : all) declared[command.name] = declare(app, command);
  app.footer("Example:\n  adversary construct rmr lamport-fast -n 1024");
  try {
    std::vector<std::string> words = words_of(typed, all);
    app.parse(words);
  } catch (const CLI::Success& help_or_version) {
    std::ostringstream text;
    app.exit(help_or_version, text);
    return {.text = text.str()};
  } catch (const CLI::ParseError& error) {
    throw InputError(explain(app, error));
  }
  if (*manual) return {.text = manual_page()};
  if (*completion) return {.text = bash_completion()};
  for (const CommandInfo& command : all) {
    const CLI::App& parsed = *declared[command.name];
    if (parsed.parsed()) return {command.name, arguments_of(command, parsed)};
  }
  throw InputError("a subcommand is needed\n" + app.help());
}

}  // namespace adversary::command
