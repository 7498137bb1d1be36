// One line of a script, as people type it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "apps/play/verbs.h"

namespace adversary::play {

// A line without its comment, in words.
struct Sentence {
  Verb verb = Verb::show;
  std::vector<std::string> words;  // After the verb. A file's name is one word, without quotes.
  std::string rest;                // The same, as typed.

  // Nothing for an empty line. Throws Error for an unknown verb, or a wrong number of words.
  static std::optional<Sentence> in(std::string_view line);
  std::string text() const;
};

}  // namespace adversary::play
