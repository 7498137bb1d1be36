#include "lib/language/lexer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace adversary {
namespace {

constexpr std::string_view keywords[] = {
    "and", "await", "break", "continue", "downto", "else", "false",  "fence", "for", "goto",
    "if",  "in",    "loop",  "nil",      "not",    "or",   "return", "true",  "var", "while"};

// Longer ones first.
constexpr std::string_view symbols[] = {":=", "==", "!=", "<=", ">=", "..", "<", ">", "=",
                                        "+",  "-",  "*",  "/",  "%",  "^",  "(", ")", "[",
                                        "]",  "{",  "}",  ",",  ":",  ";",  "|"};

struct Habit {
  std::string_view theirs;
  std::string_view ours;
};
constexpr Habit habits[] = {{"&&", "and"}, {"||", "or"}, {"//", "#"}, {"/*", "#"},  {"<>", "!="},
                            {"≠", "!="},   {"≤", "<="},  {"≥", ">="}, {"∧", "and"}, {"∨", "or"},
                            {"¬", "not"},  {"⊥", "nil"}, {"←", ":="}, {"−", "-"}};

bool is_digit(char c) { return std::isdigit(static_cast<unsigned char>(c)) != 0; }
bool is_word(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

Token read_token(const Source& source, std::string_view rest, Position position, bool hyphens) {
  if (is_word(rest[0])) {
    std::size_t length = 1;
    while (length < rest.size() && (is_word(rest[length]) || (hyphens && rest[length] == '-')))
      ++length;
    const std::string_view word = rest.substr(0, length);
    if (hyphens) return {Token::Kind::name, word, position};
    if (is_digit(word[0])) return {Token::Kind::number, word, position};
    const bool keyword =
        std::find(std::begin(keywords), std::end(keywords), word) != std::end(keywords);
    return {keyword ? Token::Kind::symbol : Token::Kind::name, word, position};
  }
  for (const Habit& habit : habits) {
    if (rest.starts_with(habit.theirs)) {
      refuse(source, position, fmt::format("unexpected `{}`", habit.theirs),
             fmt::format("write `{}`", habit.ours));
    }
  }
  for (const std::string_view symbol : symbols) {
    if (rest.starts_with(symbol)) return {Token::Kind::symbol, symbol, position};
  }
  const auto byte = static_cast<unsigned char>(rest[0]);
  refuse(source, position,
         std::isgraph(byte) != 0 ? fmt::format("unexpected `{}`", rest[0])
                                 : fmt::format("unexpected byte 0x{:02x}", byte),
         rest[0] == '!' ? "write `not`" : "outside comments a lock is plain ASCII");
}

}  // namespace

std::vector<Token> tokenize(const Source& source) {
  if (source.text.size() > max_source_bytes) {
    throw InputError(
        fmt::format("{}: a lock may have at most {} bytes", source.name, max_source_bytes));
  }
  std::string_view rest = source.text;
  if (rest.starts_with("\xEF\xBB\xBF")) rest.remove_prefix(3);

  std::vector<Token> tokens;
  Position position{1, 1};
  int open_brackets = 0;
  while (!rest.empty()) {
    std::size_t length = 1;
    if (rest[0] == '\n') {
      if (open_brackets <= 0 && !tokens.empty())
        tokens.push_back({Token::Kind::line_end, "\n", position});
      position = {position.line + 1, 0};
    } else if (rest[0] == '#') {
      length = std::min(rest.find('\n'), rest.size());
    } else if (rest[0] != ' ' && rest[0] != '\t' && rest[0] != '\r') {
      const bool names_the_algorithm = tokens.size() == 1 && tokens[0].text == "algorithm";
      const Token& token =
          tokens.emplace_back(read_token(source, rest, position, names_the_algorithm));
      length = token.text.size();
      if (token.text == "(" || token.text == "[") ++open_brackets;
      if (token.text == ")" || token.text == "]") --open_brackets;
    }
    position.column += length;
    rest.remove_prefix(length);
  }
  tokens.push_back({Token::Kind::file_end, "", position});
  return tokens;
}

}  // namespace adversary
