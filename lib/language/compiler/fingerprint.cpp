#include "lib/language/compiler/fingerprint.h"

#include <fmt/core.h>

#include "lib/base/mix.h"
#include "lib/language/syntax/lexer.h"

namespace adversary {

std::string fingerprint(const Program& program) {
  std::uint64_t hash = 0;
  const auto add = [&](std::string_view word) {
    for (const unsigned char c : word) hash = mix(hash ^ c);
    hash = mix(hash);
  };
  for (const Source& file : program.files()) {
    const std::vector<Token> tokens = tokenize(file.text, 0);
    bool begins_statement = true;
    int depth = 0;
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
      const std::string_view word = tokens[i].text;
      if (begins_statement && tokens[i].kind == Token::Kind::number && tokens[i + 1].text == ":") {
        ++i;
      } else if (begins_statement && depth == 0 && word == "about" && tokens[i + 1].text == "{") {
        while (tokens[i].text != "}") ++i;
      } else {
        if (word != "\n" && word != ";") add(word);
        depth += static_cast<int>(word == "{") - static_cast<int>(word == "}");
        begins_statement = word == "\n" || word == ";" || word == "{" || word == "}";
      }
    }
  }
  for (const auto& [name, value] : program.params()) add(to_string(value));
  return fmt::format("{:016x}", hash);
}

}  // namespace adversary
