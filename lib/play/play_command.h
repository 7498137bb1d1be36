// Parses one command of `play`, from a script or from the prompt.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/play/verbs.h"

namespace adversary::play {

struct PlayCommand {
  Verb verb = Verb::show;
  std::vector<std::string> words;  // These follow the verb. A file name is one word, unquoted.
  std::string rest;                // This is the text after the verb, as it was typed.

  // Returns nothing for an empty line. Throws Error for an unknown verb or a wrong number of words.
  static std::optional<PlayCommand> parse(std::string_view line);
  std::string text() const;
};

// Throws InputError, with the position of this line of a script.
[[noreturn]] void refuse_line(const std::string& path, std::size_t number, const char* reason);

}  // namespace adversary::play
