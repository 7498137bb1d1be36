// Matches a caller's arguments to the options that a command declares.
#include "lib/commands/arguments.h"

#include <fmt/core.h>

#include <algorithm>

#include "constructions/toolkit/bridge.h"

namespace adversary {

Argument::Argument(std::string option, double number)
    : Argument(std::move(option), fmt::format("{}", number)) {}

std::string Option::keyword() const {
  static const std::map<std::string, std::string> spelt_out = {
      {"ALG", "lock"}, {"W", "witness"}, {"FILE", "encoding"}, {"-o", "output"}};
  if (const auto found = spelt_out.find(name); found != spelt_out.end()) return found->second;
  std::string word = name.substr(name.find_first_not_of('-'));
  for (char& c : word) c = c == '-' ? '_' : to_lower(c);
  return word;
}

bool Option::answers_to(std::string_view word) const {
  return word == name || word == keyword() || word == name.substr(name.find_first_not_of('-'));
}

namespace command {
namespace {

// A Lock keeps the files as they were when it was opened.
Source source_of(const Lock& lock) {
  const std::vector<Source> files = lock.parts().program->files();
  return {files.front().name, files.front().text, [files](const std::string& key) {
            const auto found = std::find_if(files.begin() + 1, files.end(),
                                            [&](const Source& file) { return file.name == key; });
            if (found != files.end()) return std::optional(found->text);
            // An earlier edition of the lock may import other parts.
            const std::optional<Source> part = find_in_catalogue(key);
            return part ? std::optional(part->text) : std::nullopt;
          }};
}

const Option& option_named(const CommandInfo& command, const std::string& name) {
  std::vector<std::string> keywords;
  for (const Option& option : command.options) {
    if (option.answers_to(name)) return option;
    keywords.push_back(option.keyword());
  }
  const std::string near = suggestion(name, keywords);
  throw InputError(fmt::format("`{}` has no option `{}`; {}", command.name, name,
                               near.empty() ? "it has " + joined(keywords) : near));
}

void add_value(std::vector<std::string>& values, const Option& option, std::string value) {
  if (option.kind == Option::Kind::flag) {
    if (value != "true" && value != "false")
      throw InputError(fmt::format("{} is true or false, not `{}`", option.name, value));
    values.assign(value == "true" ? 1 : 0, value);
  } else if (values.empty() || option.kind == Option::Kind::repeated) {
    values.push_back(std::move(value));
  } else if (option.is_list) {
    values.back() += ',' + value;
  } else {
    throw InputError(fmt::format("{} takes only one value", option.name));
  }
}

bool is_required(const Option& option, const Wanted& wanted) {
  if (option.type == Option::Type::output && wanted.files) return false;
  return option.kind == Option::Kind::required ||
         (option.kind == Option::Kind::repeated && option.is_positional());
}

}  // namespace

Arguments::Arguments(const CommandInfo& command, std::span<const Argument> arguments,
                     const Wanted& wanted_parts, const Host& front_end)
    : wanted(wanted_parts), host(front_end), command_(command) {
  for (const Option& option : command.options) given[option.name];
  std::vector<const Lock*> locks;  // It has null for a lock that is given in another way.
  for (const Argument& argument : arguments) {
    const Option& option = option_named(command, argument.name);
    add_value(given[option.name], option, text_of(option, argument.value));
    if (option.type == Option::Type::lock) locks.push_back(std::get_if<Lock>(&argument.value));
  }
  inputs.set_output(text("-o"));
  take_settings(locks);
  for (const Option& option : command.options) {
    if (!has(option.name) && !option.default_value.empty())
      given[option.name] = {option.default_value};
    if (!has(option.name) && is_required(option, wanted))
      throw InputError(fmt::format("{} is required", option.name));
  }
}

// A File or a Lock is kept under a name, which then stands for it as a path does.
std::string Arguments::text_of(const Option& option, const Argument::Given& value) {
  if (const auto* text = std::get_if<std::string>(&value)) {
    if (text->find('\0') != std::string::npos)
      throw InputError(fmt::format("{} has a null character", option.name));
    return *text;
  }
  const bool takes_lock = option.type == Option::Type::lock;
  if (const auto* lock = std::get_if<Lock>(&value); lock != nullptr && takes_lock) {
    Source source = source_of(*lock);
    std::string name =
        unused_name(lock->parts().origin.empty() ? source.name : lock->parts().origin);
    locks_.emplace(name, std::move(source));
    return name;
  }
  if (const auto* file = std::get_if<File>(&value);
      file != nullptr && (takes_lock || option.type == Option::Type::input)) {
    std::string name = unused_name(file->name);
    inputs.add(name, file->contents);
    return name;
  }
  throw InputError(
      fmt::format("{} does not take {}", option.name,
                  std::holds_alternative<Lock>(value) ? "a lock" : "the text of a file"));
}

std::string Arguments::unused_name(const std::string& name) const {
  std::string unused = name;
  for (int copy = 2; locks_.contains(unused) || inputs.is_given(unused); ++copy)
    unused = fmt::format("{} ({})", name, copy);
  return unused;
}

void Arguments::take_settings(const std::vector<const Lock*>& locks) {
  if (locks.empty()) return;
  const auto settings_of = [](const Lock* lock) {
    return lock != nullptr ? lock->parts().settings : Settings();
  };
  const Settings settings = settings_of(locks.front());
  for (const Lock* lock : locks) {
    if (lock != nullptr) inputs.refuse_if_output(lock->parts().origin);
    if (settings_of(lock).params != settings.params || settings_of(lock).seed != settings.seed)
      throw InputError("all locks of one call must have the same params and the same seed");
  }
  if (locks.front() == nullptr) return;

  lock_seed = settings.seed;
  for (const Option& option : command_.options) {
    std::vector<std::string>& values = given[option.name];
    if (option.type == Option::Type::processes && values.empty())
      values = {std::to_string(settings.n)};
    if (option.type != Option::Type::param) continue;
    // A later setting of a param overrides an earlier one.
    for (auto param = settings.params.rbegin(); param != settings.params.rend(); ++param)
      values.insert(values.begin(), param->first + '=' + param->second);
  }
}

Source Arguments::source(const std::string& lock) const {
  const auto found = locks_.find(lock);
  return found != locks_.end() ? found->second : find_source(lock, inputs);
}

}  // namespace command
}  // namespace adversary
