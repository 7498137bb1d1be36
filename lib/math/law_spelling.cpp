#include "lib/math/law_spelling.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <optional>

#include "lib/base/text_typed.h"

namespace adversary {
namespace {

using Respelling = std::pair<std::string_view, std::string_view>;

// Rounding changes a law by no more than a constant factor, so its signs are only brackets.
constexpr Respelling law_signs[] = {
    {"Θ", " Theta "}, {"θ", " Theta "},  {"ϴ", " Theta "},
    {"𝒪", " Theta "}, {"Ο", " Theta "},  {"√", " sqrt "},
    {"⌈", "("},       {"⌉", ")"},        {"⌊", "("},
    {"⌋", ")"},       {"{", "("},        {"}", ")"},
    {"$", " "},       {"\\cdot", "*"},   {"\\times", "*"},
    {"\\left", " "},  {"\\right", " "},  {"\\lceil", "("},
    {"\\rceil", ")"}, {"\\lfloor", "("}, {"\\rfloor", ")"},
    {"\\,", " "},     {"\\", " "},       {"𝑁", " N "},
    {"𝑛", " N "},     {"𝑘", " k "},      {"\\mathcal{O}", " Theta "}};

// Longer ones come first. The base of a logarithm is a constant factor.
constexpr Respelling law_functions[] = {{"log10", "log"}, {"log2", "log"}, {"log_", "log_"},
                                        {"log", "log"},   {"lg", "log"},   {"ln", "log"},
                                        {"sqrt", "sqrt"}, {"min", "min"},  {"max", "max"}};

std::string with_ascii_law_signs(std::string_view text) {
  std::string ascii;
  while (!text.empty()) {
    Respelling longest = {{}, text.substr(0, 1)};
    for (const Respelling& sign : law_signs) {
      if (text.starts_with(sign.first) && sign.first.size() > longest.first.size()) longest = sign;
    }
    ascii += longest.second;
    text.remove_prefix(std::max<std::size_t>(longest.first.size(), 1));
  }
  return with_ascii_signs(ascii);
}

// Puts spaces into a word such as 2NlogN. Nothing if some part of it is unknown.
std::optional<std::string> with_spaces(std::string_view word, const std::set<std::string>& names) {
  std::string spaced;
  while (!word.empty() && !names.contains(std::string(word))) {
    const std::string lower = lower_case(word);
    const auto function = std::ranges::find_if(
        law_functions, [&](const Respelling& one) { return lower.starts_with(one.first); });
    std::size_t size = 1;
    if (function != std::end(law_functions)) {
      size = function->first.size();
      spaced += function->second;
      if (function->second == "log_") return spaced.append(word.substr(size));
    } else if (std::isdigit(static_cast<unsigned char>(word[0])) != 0) {
      double number = 0;
      size = std::from_chars(word.data(), word.data() + word.size(), number).ptr - word.data();
      spaced += word.substr(0, size);
    } else if (word[0] == 'N' || word[0] == 'n' || word[0] == 'k') {
      // N2 is what is left of N² when it is copied from a PDF, and is no product.
      if (word.size() > 1 && std::isdigit(static_cast<unsigned char>(word[1])) != 0) return {};
      spaced += word[0];
    } else {
      return std::nullopt;
    }
    spaced += ' ';
    word.remove_prefix(size);
  }
  return spaced.append(word);
}

}  // namespace

std::string plain_spelling_of_law(std::string_view text, const std::set<std::string>& names) {
  const std::string ascii = with_ascii_law_signs(text);
  const auto in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '.' || c == '_'; };
  std::string plain;
  for (std::string_view rest = ascii; !rest.empty();) {
    const std::string word(rest.begin(), std::ranges::find_if_not(rest, in_word));
    const bool is_order = (word == "O" || lower_case(word) == "theta") && !names.contains(word) &&
                          trimmed(rest.substr(word.size())).starts_with('(');
    if (word.empty()) {
      plain += rest[0];
    } else if (!is_order) {
      plain += with_spaces(word, names).value_or(word);
    }
    rest.remove_prefix(std::max<std::size_t>(word.size(), 1));
  }
  return plain;
}

}  // namespace adversary
