#include "lib/play/play_command.h"

#include <fmt/core.h>

#include <algorithm>

#include "adversary/adversary.h"
#include "lib/base/errors.h"
#include "lib/base/text.h"
#include "lib/base/text_input.h"

namespace adversary::play {
namespace {

std::string_view without_comment(std::string_view text) {
  return trimmed(text.substr(0, text.find('#')));
}

// A `#` inside a file name, as in run#2.jsonl, starts a comment only after the extension.
std::string_view without_comment_after_file(std::string_view text) {
  for (std::size_t at = text.find('#'); at != std::string_view::npos; at = text.find('#', at + 1)) {
    const std::string_view before = text.substr(0, at);
    const bool is_inside_word = at > 0 && trimmed(before).size() == at && at + 1 < text.size() &&
                                leading_blank(text.substr(at + 1)) == 0;
    if (!is_inside_word || before.find('.', before.rfind('/') + 1) != std::string_view::npos)
      return trimmed(before);
  }
  return text;
}

std::optional<Quotation> quoted_file(std::string_view text) {
  for (const auto& [opening, closing] :
       {std::pair<std::string_view, std::string_view>{"'", "'"}, {"‘", "’"}}) {
    const std::size_t end = text.find(closing, opening.size());
    if (text.starts_with(opening) && end != std::string_view::npos)
      return {{text.substr(opening.size(), end - opening.size()), end + closing.size()}};
  }
  return leading_quotation(text);
}

void read_file_and_steps(PlayCommand& command, std::string_view text) {
  std::string_view file;
  std::string_view after;
  if (const std::optional<Quotation> quoted = quoted_file(text)) {
    file = quoted->inside;
    after = without_comment(text.substr(quoted->size));
    text = trimmed(text.substr(0, text.find('#', quoted->size)));
  } else {
    file = text = without_comment_after_file(text);
    const std::vector<std::string_view> words = split_words(text);
    if (command.verb == Verb::load && words.size() > 1 && whole_number(words.back())) {
      after = words.back();
      file = trimmed(text.substr(0, text.size() - after.size()));
    }
  }
  command.rest = text;
  if (file.empty()) return;
  command.words.emplace_back(file);
  for (const std::string_view word : split_words(after)) command.words.emplace_back(word);
}

bool takes_list(const Usage& usage) { return usage.processes == Usage::many_processes; }

void read_arguments(PlayCommand& command, const Usage& usage, std::string_view text) {
  if (command.verb == Verb::save || command.verb == Verb::load)
    return read_file_and_steps(command, text);
  command.rest = command.verb == Verb::note ? text : without_comment(text);
  std::string plain = with_ascii_signs(command.rest);
  if (command.verb != Verb::note && plain.ends_with(';')) plain.pop_back();
  const bool is_text = command.verb == Verb::note || command.verb == Verb::choose;
  for (const std::string_view word : split_words(plain, takes_list(usage) ? "," : "")) {
    // A list is refused, because `step 0, 1` could mean one step of p0 or one step of each.
    if (!is_text && word.find(',') != std::string_view::npos && !whole_number(word))
      throw Error(
          fmt::format("`{0}` takes no list; the form is `{0} {1}`", usage.name, usage.arguments));
    command.words.emplace_back(word);
  }
}

void require_form(const PlayCommand& command, const Usage& usage) {
  const std::vector<std::string_view> wanted = split_words(usage.arguments);
  const auto least =
      std::ranges::count_if(wanted, [](std::string_view word) { return word[0] != '['; });
  const bool is_open =
      takes_list(usage) || command.verb == Verb::note || command.verb == Verb::choose;
  if (std::ssize(command.words) < least || (!is_open && command.words.size() > wanted.size()))
    throw Error(fmt::format("the form is `{}{}{}`", usage.name, wanted.empty() ? "" : " ",
                            usage.arguments));
}

}  // namespace

std::optional<PlayCommand> PlayCommand::parse(std::string_view line) {
  line = trimmed(line);
  const std::vector<std::string_view> words = split_words(without_comment(line), ";");
  if (words.empty()) return std::nullopt;
  const std::optional<Verb> verb = verb_named(words[0]);
  if (!verb) {
    if (line.starts_with('{') || line.starts_with('"'))
      throw Error("a line is a command such as `step 0`, and is not JSON or in quotes");
    const std::string near = suggestion(words[0], verb_names());
    throw Error(fmt::format("there is no command `{}`; {}", words[0].substr(0, 40),
                            near.empty() ? "`help` lists them" : near));
  }
  PlayCommand command{*verb};
  const Usage& usage = usages[static_cast<std::size_t>(*verb)];
  read_arguments(command, usage, trimmed(line.substr(words[0].end() - line.begin())));
  require_form(command, usage);
  return command;
}

std::string PlayCommand::text() const {
  return fmt::format("{}{}{}", usages[static_cast<std::size_t>(verb)].name, rest.empty() ? "" : " ",
                     rest);
}

void refuse_line(const std::string& path, std::size_t number, const char* reason) {
  throw InputError(
      Diagnostic{fmt::format("{}:{}: error: {}", path, number, reason), reason, {path, number}});
}

}  // namespace adversary::play
