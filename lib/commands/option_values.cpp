// Reads the values of options.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "lib/base/numbers.h"
#include "lib/commands/arguments.h"

namespace adversary::command {
namespace {

struct Unit {
  std::string_view names;  // The unit's spellings, separated by spaces.
  double size = 1;
};

constexpr Unit time_units[] = {{"s sec secs second seconds", 1},
                               {"ms", 0.001},
                               {"m min mins minute minutes", 60},
                               {"h hour hours", 3600},
                               {"d day days", 86400}};
// As in the options of Slurm and Docker, these are powers of 1024 however they are spelt.
constexpr Unit memory_units[] = {
    {"m mb mi mib", 1}, {"g gb gi gib", 1U << 10}, {"t tb ti tib", 1U << 20}};

// Parses a number with an optional unit. The result is in the first of `units`, the default.
std::optional<double> amount_in(std::string_view typed, std::span<const Unit> units) {
  const std::string text = lower_case(with_ascii_signs(typed));
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  const std::string number = text.substr(0, end);
  const std::string_view name = trimmed(std::string_view(text).substr(end));
  const auto unit = std::ranges::find_if(units, [&](const Unit& one) {
    return name.empty() || std::ranges::count(split_words(one.names), name) > 0;
  });
  // A comma is refused, because 1,500 could mean either 1500 or 1.5.
  if (unit == units.end() || number.find(',') != std::string::npos) return std::nullopt;
  if (const std::optional<std::uint64_t> whole = whole_number(number))
    return unit->size * static_cast<double>(*whole);
  const std::optional<double> fraction = decimal<double>(number);
  return fraction ? std::optional(unit->size * *fraction) : std::nullopt;
}

std::string_view note_on_comma(const std::string& text) {
  return text.find(',') == std::string::npos ? "" : "; write no comma, and a fraction with a point";
}

}  // namespace

std::vector<std::string> Arguments::all(const std::string& name) const {
  const auto found = given.find(name);
  return found == given.end() ? std::vector<std::string>{} : found->second;
}

std::string Arguments::text(const std::string& name) const {
  return has(name) ? all(name).back() : "";
}

std::uint64_t Arguments::number(const std::string& name, std::uint64_t otherwise,
                                std::uint64_t least, std::uint64_t most) const {
  return has(name) ? parse_number(name, text(name), least, most) : otherwise;
}

double Arguments::seconds(const std::string& name) const {
  const double value = amount_in(text(name), time_units).value_or(-1);
  if (value >= 0 && value < 1e9) return value;
  throw InputError(fmt::format("{} takes a number of seconds, or a time such as 5m; not `{}`{}",
                               name, text(name), note_on_comma(text(name))));
}

std::uint64_t Arguments::bytes(const std::string& name) const {
  const double value = amount_in(text(name), memory_units).value_or(0);
  if (value >= 1 && value <= 0x1p40) return std::llround(value) << 20;
  throw InputError(
      fmt::format("{} takes a number of MiB from 1 on, or a size such as 4G; not `{}`{}", name,
                  text(name), note_on_comma(text(name))));
}

Budget Arguments::budget(std::uint64_t most_steps) const {
  if (has("--max-steps")) return limits.with_steps(number("--max-steps", 0, 1, most_steps));
  return max_steps ? limits.with_steps(std::min(*max_steps, most_steps)) : limits;
}

std::uint64_t Arguments::parse_number(const std::string& option, std::string_view text,
                                      std::uint64_t least, std::uint64_t most) {
  // `sweep` reads -n 2,128 as two sizes, so no other command may read it as one.
  const bool is_list =
      option == "-n" && (text.find("..") != std::string_view::npos || list_items(text).size() > 1);
  const std::optional<std::uint64_t> number = whole_number(text);
  if (!is_list && number && least <= *number && *number <= most) return *number;
  throw InputError(fmt::format("{} takes a whole number from {} to {}, not `{}`{}", option, least,
                               most, text, is_list ? "; `adversary sweep` takes several" : ""));
}

std::size_t Arguments::position_of(const std::string& name, std::string_view word) const {
  const std::vector<std::string>& choices =
      std::ranges::find(command_.options, name, &Option::name)->choices;
  if (const std::optional<std::size_t> found =
          find_name(std::vector<std::string_view>(choices.begin(), choices.end()), word))
    return *found;

  const std::string near = suggestion(word, choices);
  throw InputError(fmt::format("{} takes one of {}; not `{}`{}", name, joined(choices), word,
                               near.empty() ? "" : "; " + near));
}

}  // namespace adversary::command
