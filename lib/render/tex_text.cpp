#include "lib/render/tex_text.h"

#include <fmt/core.h>

#include <cstdint>
#include <map>

#include "lib/base/text.h"

namespace adversary {
namespace {

using TexForms = std::map<std::string_view, std::string>;

// The characters correspond, in order, to the words, which each end in a space.
void add_tex_forms(TexForms& forms, std::string_view characters, std::string_view before,
                   std::string_view words, std::string_view after = "}") {
  while (!characters.empty()) {
    const std::string_view character = first_character(characters);
    const std::size_t end = words.find(' ');
    forms[character] = fmt::format("{}{}{}", before, words.substr(0, end), after);
    characters.remove_prefix(character.size());
    words.remove_prefix(end + 1);
  }
}

TexForms make_tex_forms() {
  TexForms forms = {{"\u00A0", "~"}};
  add_tex_forms(forms, "áćéíĺńóŕśúýźÁĆÉÍĹŃÓŔŚÚÝŹ", "\\'{",
                "a c e \\i l n o r s u y z A C E I L N O R S U Y Z ");
  add_tex_forms(forms, "àèìòùÀÈÌÒÙ", "\\`{", "a e \\i o u A E I O U ");
  add_tex_forms(forms, "âêîôûÂÊÎÔÛ", "\\^{", "a e \\i o u A E I O U ");
  add_tex_forms(forms, "äëïöüÿÄËÏÖÜ", "\\\"{", "a e \\i o u y A E I O U ");
  add_tex_forms(forms, "ãñõÃÑÕ", "\\~{", "a n o A N O ");
  add_tex_forms(forms, "čěňřšžČĚŇŘŠŽ", "\\v{", "c e n r s z C E N R S Z ");
  add_tex_forms(forms, "őűŐŰ", "\\H{", "o u O U ");
  add_tex_forms(forms, "çşÇŞ", "\\c{", "c s C S ");
  add_tex_forms(forms, "ßæœøåłıÆŒØÅŁ…", "{\\", "ss ae oe o aa l i AE OE O AA L dots ");
  add_tex_forms(forms, "–—‘’“”", "{", "-- --- ` ' `` '' ");
  add_tex_forms(forms, "αβγδεζηθικλμµνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", "$\\",
                "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu mu nu xi pi "
                "rho sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma "
                "Phi Psi Omega ",
                "$");
  add_tex_forms(forms, "→←↔⇒⇔≤≥≠≈≡×·•±∞¬∧∨∈∉⊂⊆∪∩∅∀∃⊥⊤√⌈⌉⌊⌋⟨⟩", "$\\",
                "to gets leftrightarrow Rightarrow Leftrightarrow le ge ne approx equiv times cdot "
                "bullet pm infty neg wedge vee in notin subset subseteq cup cap emptyset forall "
                "exists bot top surd lceil rceil lfloor rfloor langle rangle ",
                "$");
  add_tex_forms(forms, "₀₁₂₃₄₅₆₇₈₉", "$_", "0 1 2 3 4 5 6 7 8 9 ", "$");
  add_tex_forms(forms, "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ°", "$^", "0 1 2 3 4 5 6 7 8 9 n \\circ ", "$");
  add_tex_forms(forms, "−", "$", "- ", "$");
  return forms;
}

const TexForms& tex_forms() {
  static const TexForms forms = make_tex_forms();
  return forms;
}

std::uint32_t code_point_of(std::string_view character) {
  constexpr std::uint32_t replacement = 0xFFFD;
  if (character.size() < 2 || character.size() > 4) return replacement;
  std::uint32_t code = static_cast<unsigned char>(character[0]) & (0x7FU >> character.size());
  for (const char byte : character.substr(1))
    code = code << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
  return code;
}

std::string ascii_for_tex(char c, std::string_view rest) {
  if (std::string_view("\\{}$&#^_%~<>|\"").find(c) != std::string_view::npos)
    return fmt::format("\\texttt{{\\char{}}}", static_cast<int>(c));
  if (c == '`') return "\\texttt{\\char18}";
  // TeX would join two hyphens into a dash, and two apostrophes into a quotation mark.
  if ((c == '-' || c == '\'') && rest.starts_with(c)) return std::string(1, c) + "\\kern1pt";
  return std::string(1, c >= ' ' && c <= '~' ? c : '?');
}

}  // namespace

std::string_view first_character(std::string_view text) { return leading_characters(text, 1); }

bool has_tex_form(std::string_view character) { return tex_forms().contains(character); }

std::string for_tex(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const std::string_view character = first_character(text);
    text.remove_prefix(character.size());
    if (static_cast<unsigned char>(character[0]) < 0x80) {
      safe += ascii_for_tex(character[0], text);
    } else if (has_tex_form(character)) {
      safe += tex_forms().at(character);
    } else {
      safe += fmt::format("{{\\tiny[U+{:04X}]}}", code_point_of(character));
    }
  }
  return safe;
}

}  // namespace adversary
