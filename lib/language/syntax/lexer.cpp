#include "lib/language/syntax/lexer.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/base/text.h"
#include "lib/base/text_input.h"
#include "lib/language/foreign.h"

namespace adversary {
namespace {

constexpr std::string_view keywords[] = {
    "and", "await", "break", "continue", "downto", "else", "false",  "fence", "for", "goto",
    "if",  "in",    "loop",  "nil",      "not",    "or",   "return", "true",  "var", "while"};

// Longer symbols come first, because the first match wins.
constexpr std::string_view symbols[] = {
    ":=", "==", "!=", "<=", ">=", "..", "<<", ">>", "=>", "<", ">", "=", "&", "@", "+", "-",
    "*",  "/",  "%",  "^",  "(",  ")",  "[",  "]",  "{",  "}", ",", ":", ";", "|", "."};

// These Unicode signs come with text pasted from a PDF. They are unambiguous, so they are accepted.
constexpr std::pair<std::string_view, std::string_view> signs[] = {
    {"≠", "!="},  {"=\u0338", "!="}, {"\u0338=", "!="}, {"≤", "<="}, {"⩽", "<="},
    {"≥", ">="},  {"⩾", ">="},       {"∧", "and"},      {"∨", "or"}, {"¬", "not"},
    {"⊥", "nil"}, {"←", ":="},       {"≔", ":="},       {"−", "-"},  {"–", "-"},
    {"‐", "-"},   {"×", "*"},        {"·", "*"},        {"∗", "*"},  {"∈", "in"},
    {"…", ".."},  {"∀", "forall"},   {"∃", "exists"},   {"⇒", "=>"}, {"⟹", "=>"},
    {"⊕", "xor"}, {"\u2011", "-"},   {"⋅", "*"},        {"⟵", ":="}};

class Lexer {
 public:
  Lexer(std::string_view text, std::uint32_t file)
      : size_(text.size()), rest_(text), position_{1, 1, file} {}

  std::vector<Token> all() && {
    check_line();
    while (!rest_.empty()) {
      if (rest_[0] == '\n') {
        if (open_brackets_ <= 0 && !tokens_.empty()) add(Token::Kind::line_end, "\n");
        rest_.remove_prefix(1);
        position_ = {position_.line + 1, 1, position_.file};
        check_line();
      } else if (rest_[0] == '#') {
        skip(std::min(rest_.find('\n'), rest_.size()));
      } else {
        const std::size_t blank = leading_blank(rest_);
        const std::size_t begin = size_ - rest_.size();
        skip(blank > 0 ? blank : read_token());
        if (blank == 0) tokens_.back().bytes = {begin, size_ - rest_.size()};
      }
    }
    add(Token::Kind::file_end, "");
    return std::move(tokens_);
  }

 private:
  void check_line() const {
    if (std::min(rest_.find('\n'), rest_.size()) > max_line_bytes)
      refuse(position_, fmt::format("a line may have at most {} bytes", max_line_bytes));
  }

  void skip(std::size_t bytes) {
    position_.column += std::ranges::count_if(rest_.substr(0, bytes), starts_character);
    rest_.remove_prefix(bytes);
  }

  std::size_t add(Token::Kind kind, std::string_view text) {
    tokens_.push_back({kind, text, position_});
    if (text == "(" || text == "[") ++open_brackets_;
    if (text == ")" || text == "]") --open_brackets_;
    return text.size();
  }

  // The name of a file may have hyphens.
  bool names_a_file() const {
    if (tokens_.empty()) return false;
    const std::string_view word = tokens_.back().text;
    if (tokens_.size() == 1) return word == "algorithm" || word == "module";
    const std::string_view before = tokens_[tokens_.size() - 2].text;
    return word == "import" && (before == "\n" || before == ";");
  }

  std::size_t read_word() {
    const bool hyphens = names_a_file();
    std::size_t length = 1;
    while (length < rest_.size() &&
           (is_in_name(rest_[length]) || (hyphens && rest_[length] == '-')))
      ++length;
    const std::string_view word = rest_.substr(0, length);
    if (hyphens) return add(Token::Kind::name, word);
    if (is_digit(word[0])) return add(Token::Kind::number, word);
    return add(std::ranges::count(keywords, word) > 0 ? Token::Kind::symbol : Token::Kind::name,
               word);
  }

  std::size_t read_token() {
    if (is_in_name(rest_[0])) return read_word();
    if (leading_quote(rest_) > 0) {
      const std::optional<Quotation> quotation = leading_quotation(rest_);
      if (!quotation) refuse(position_, "this quote is not closed on its line");
      return add(Token::Kind::quoted, rest_.substr(0, quotation->size));
    }
    for (const auto& [unicode, ascii] : signs) {
      if (!rest_.starts_with(unicode)) continue;
      add(Token::Kind::symbol, ascii);
      return unicode.size();
    }
    refuse_if_foreign_sign(rest_, tokens_.empty() ? "" : tokens_.back().text, position_);
    for (const std::string_view symbol : symbols) {
      if (rest_.starts_with(symbol)) return add(Token::Kind::symbol, symbol);
    }
    const auto byte = static_cast<unsigned char>(rest_[0]);
    if (byte < ' ')
      refuse(position_, fmt::format("unexpected byte 0x{:02x}", byte), "is this a text file?");
    const auto end = std::find_if(rest_.begin() + 1, rest_.end(), starts_character);
    const std::string_view character(rest_.begin(), end);
    refuse(position_, fmt::format("unexpected `{}`", character), hint_for_character(character));
  }

  std::string_view hint_for_character(std::string_view character) const {
    if (character == "\uFFFD") return "a character was lost when the file was saved; type it again";
    const bool follows_name = !tokens_.empty() && tokens_.back().kind == Token::Kind::name &&
                              tokens_.back().bytes.end == size_ - rest_.size();
    if (with_ascii_signs(character) == "'" && !follows_name) return "a text is in double quotes";
    // The letters of most alphabets lie between these two, and the signs of mathematics after them.
    const bool is_letter = character >= "À" && character < "\u2000";
    return follows_name || is_letter ? "a name has ASCII letters, digits and `_`" : "";
  }

  std::size_t size_;
  std::string_view rest_;
  Position position_;
  std::vector<Token> tokens_;
  int open_brackets_ = 0;
};

}  // namespace

std::vector<Token> tokenize(std::string_view text, std::uint32_t file) {
  if (text.size() > max_source_bytes)
    refuse({1, 1, file}, fmt::format("a file may have at most {} bytes", max_source_bytes));
  return Lexer(text, file).all();
}

}  // namespace adversary
