#include "apps/play/verbs.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "adversary/adversary.h"
#include "lib/base/text.h"
#include "lib/language/op.h"

namespace adversary::play {
namespace {

constexpr std::string_view blanks = " \t\r";

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::vector<std::string> words_in(std::string_view text) {
  std::vector<std::string> words;
  while (!(text = trimmed(text)).empty())
    text.remove_prefix(words.emplace_back(text.substr(0, text.find_first_of(blanks))).size());
  return words;
}

std::vector<std::string> verb_names() {
  std::vector<std::string> names(usages.size());
  std::ranges::transform(usages, names.begin(), &Usage::name);
  return names;
}

std::vector<std::string> files_like(const std::string& begun) {
  const std::string folder = begun.substr(0, begun.rfind('/') + 1);
  std::vector<std::string> names;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, error), end;
       entry != end; entry.increment(error))
    names.push_back(folder + entry->path().filename().string() +
                    (entry->is_directory(error) ? "/" : ""));
  return names;
}

}  // namespace

std::optional<Sentence> Sentence::in(std::string_view line) {
  line = trimmed(line.substr(0, line.find('#')));
  std::vector<std::string> words = words_in(line);
  if (words.empty()) return std::nullopt;
  const auto usage = std::ranges::find(usages, words[0], &Usage::name);
  if (usage == usages.end()) {
    const std::string near = suggestion(words[0], verb_names());
    throw Error(fmt::format("there is no command `{}`; {}", words[0].substr(0, 40),
                            near.empty() ? "`help` lists them" : near));
  }
  Sentence sentence{static_cast<Verb>(usage - usages.begin()),
                    {words.begin() + 1, words.end()},
                    std::string(trimmed(line.substr(words[0].size())))};

  const std::vector<std::string> wanted = words_in(usage->arguments);
  const auto least =
      std::ranges::count_if(wanted, [](const std::string& word) { return word[0] != '['; });
  const bool is_open = usage->arguments.find("...") != std::string_view::npos ||
                       sentence.verb == Verb::note || sentence.verb == Verb::choose ||
                       sentence.verb == Verb::save || sentence.verb == Verb::load;
  if (std::ssize(sentence.words) < least || (!is_open && sentence.words.size() > wanted.size()))
    throw Error(fmt::format("the form is `{}{}{}`", usage->name, wanted.empty() ? "" : " ",
                            usage->arguments));
  return sentence;
}

std::string Sentence::text() const {
  return fmt::format("{}{}{}", usages[static_cast<std::size_t>(verb)].name, rest.empty() ? "" : " ",
                     rest);
}

std::string help_text() {
  std::string text;
  for (const Usage& usage : usages)
    text +=
        fmt::format("{:<27}{}\n", fmt::format("{} {}", usage.name, usage.arguments), usage.help);
  return text;
}

std::vector<std::string> completions(std::string_view typed, std::uint32_t n) {
  constexpr std::uint32_t most_processes = 64;
  std::vector<std::string> words = words_in(typed);
  if (typed.empty() || blanks.find(typed.back()) != std::string_view::npos) words.emplace_back();
  std::vector<std::string> all;
  if (words.size() == 1) {
    all = verb_names();
  } else if (words[0] == "save" || words[0] == "load") {
    all = files_like(words.back());
  } else if (words.size() == 3 && words[0] == "until") {
    all = {"enter", "exit", "rem"};
  } else if (words.size() == 3 && words[0] == "before") {
    all.assign(op_names.begin(), op_names.begin() + static_cast<std::ptrdiff_t>(Op::commit));
  } else if (const auto usage = std::ranges::find(usages, words[0], &Usage::name);
             usage != usages.end() && ((words.size() == 2 && usage->arguments.starts_with('P')) ||
                                       usage->arguments.find("P...") != std::string_view::npos)) {
    for (std::uint32_t p = 0; p < std::min(n, most_processes); ++p)
      all.push_back(std::to_string(p));
  }
  std::erase_if(all, [&](const std::string& word) { return !word.starts_with(words.back()); });
  return all;
}

}  // namespace adversary::play
