#include "algorithms/claims.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/base/text.h"
#include "lib/language/program.h"
#include "lib/language/syntax/parse.h"

namespace adversary {
namespace {

constexpr std::array<std::string_view, 6> kind_words = {"",         "solo",    "amortized",
                                                        "response", "touched", "space"};

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    const std::size_t first = part.find_first_not_of(' ');
    if (first != std::string_view::npos)
      parts.emplace_back(part.substr(first, part.find_last_not_of(' ') + 1 - first));
  }
  return parts;
}

std::optional<Quantity> parse_quantity(std::span<const std::string> words) {
  Quantity quantity;
  if (words.empty()) return std::nullopt;
  if (const auto kind = std::ranges::find(kind_words, words[0]); kind != kind_words.end()) {
    quantity.kind = static_cast<Quantity::Kind>(kind - kind_words.begin());
    words = words.subspan(1);
  }
  if (quantity.kind > Quantity::Kind::amortized)
    return words.empty() ? std::optional(quantity) : std::nullopt;
  const auto cost = words.size() == 1 ? std::ranges::find(cost_names, words[0]) : cost_names.end();
  if (cost == cost_names.end()) return std::nullopt;
  quantity.measure = static_cast<Cost>(cost - cost_names.begin());
  return quantity;
}

// QUANTITY [with NAME=VALUE ...]: LAW [[CITATION]]
std::optional<CostClaim> parse_cost(std::string_view text) {
  CostClaim claim;
  if (const std::size_t open = text.find('[');
      open != std::string_view::npos && text.ends_with(']')) {
    claim.citation = text.substr(open + 1, text.size() - open - 2);
    text = text.substr(0, open);
  }
  const std::vector<std::string> sides = split(text, ':');
  if (sides.size() != 2) return std::nullopt;
  const std::vector<std::string> words = split(sides[0], ' ');
  const auto with = std::ranges::find(words, "with");
  for (auto setting = with == words.end() ? with : with + 1; setting != words.end(); ++setting) {
    const std::vector<std::string> parts = split(*setting, '=');
    const std::optional<Value> value = parts.size() == 2 ? parse_param(parts[1]) : std::nullopt;
    if (!value) return std::nullopt;
    claim.params[parts[0]] = *value;
  }
  const std::optional<Quantity> quantity = parse_quantity({words.begin(), with});
  claim.law_text = sides[1];
  if (claim.law_text != "unbounded") claim.law = Law::parse(claim.law_text);
  if (!quantity || (!claim.law && claim.law_text != "unbounded")) return std::nullopt;
  claim.quantity = *quantity;
  return claim;
}

}  // namespace

std::string Quantity::text() const {
  const std::string_view word = kind_words[static_cast<std::size_t>(kind)];
  if (kind > Kind::amortized) return std::string(word);
  return fmt::format("{}{}{}", word, word.empty() ? "" : " ", name(measure));
}

std::string CostClaim::subject() const {
  std::string text = quantity.text() + (params.empty() ? "" : " with");
  for (const auto& [name, value] : params) text += fmt::format(" {}={}", name, to_string(value));
  return text;
}

LockClaims claims_of(const Source& lock) {
  std::map<std::string, std::string> about = syntax::parse(lock).about;
  LockClaims claims{.source = about["source"],
                    .properties = split(about["properties"], ','),
                    .memory = split(about["memory"], ','),
                    .checks = split(about["check"], ';'),
                    .finding = about["finding"],
                    .exposed_by = about["exposed_by"]};
  if (about.contains("contention")) {
    const auto kind = std::ranges::find(crowd_names, about["contention"]);
    if (kind == crowd_names.end())
      throw InputError(
          fmt::format("{}: `contention` is one of {}", lock.name, joined(crowd_names)));
    claims.contention = static_cast<Crowd::Kind>(kind - crowd_names.begin());
  }
  for (const std::string& text : split(about["cost"], ';')) {
    const std::optional<CostClaim> claim = parse_cost(text);
    if (!claim) {
      throw InputError(
          fmt::format("{}: `{}` is no cost claim, as are `dsm: log N`, `solo steps: 1`, `space: N` "
                      "and `cc-wb: unbounded`",
                      lock.name, text));
    }
    claims.costs.push_back(*claim);
  }
  return claims;
}

}  // namespace adversary
