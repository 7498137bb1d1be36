// Parses the values of options, and declares the options that several subcommands share.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "apps/command/command.h"
#include "lib/base/numbers.h"
#include "lib/language/compiler/compile.h"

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

std::optional<Value> param_value(std::string_view text) {
  if (const std::optional<Value> value = parse_param(text)) return value;
  const std::optional<std::uint64_t> number = whole_number(text);
  if (!number || *number > INT64_MAX) return std::nullopt;
  return Value::integer(static_cast<std::int64_t>(*number));
}

// Accepts "K=3", "K = 2^4" or "K=3,WIDE=true".
void set_params(std::map<std::string, Value>& params, const std::string& typed) {
  const std::string text = with_ascii_signs(typed);
  const std::vector<std::string_view> words = split_words(text, ",;=");
  bool is_valid = !words.empty() && std::ranges::count(text, '=') * 2 == std::ssize(words);
  for (std::size_t i = 0; is_valid && i < words.size(); i += 2) {
    const std::optional<Value> value = param_value(words[i + 1]);
    is_valid = value && trimmed({words[i].end(), words[i + 1].begin()}) == "=";
    if (is_valid) params[std::string(words[i])] = *value;
  }
  if (!is_valid)
    throw InputError(
        fmt::format("--param takes a name and a value, as in K=3 or PHI=store; not `{}`", typed));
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

std::uint64_t Arguments::mebibytes(const std::string& name, std::uint64_t otherwise) const {
  if (!has(name)) return otherwise;
  const double value = amount_in(text(name), memory_units).value_or(0);
  if (value >= 1 && value <= 0x1p40) return std::llround(value);
  throw InputError(
      fmt::format("{} takes a number of MiB from 1 on, or a size such as 4G; not `{}`{}", name,
                  text(name), note_on_comma(text(name))));
}

Budget Arguments::budget(std::uint64_t most_steps) const {
  return has("--max-steps") ? limits.with_steps(number("--max-steps", 0, 1, most_steps)) : limits;
}

std::string one_of(std::span<const std::string_view> names) {
  return fmt::format("{} or {}", joined(names.first(names.size() - 1)), names.back());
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

std::size_t Arguments::position_in(std::span<const std::string_view> names,
                                   const std::string& option, const std::string& word) {
  if (const std::optional<std::size_t> found = find_name(names, word)) return *found;

  const std::string near = suggestion(word, {names.begin(), names.end()});
  throw InputError(fmt::format("{} takes one of {}; not `{}`{}", option, joined(names), word,
                               near.empty() ? "" : "; " + near));
}

std::vector<Option> lock_options(std::vector<Option> more) {
  more.insert(
      more.begin(),
      {{"ALG", "A name from `adversary list`, or the path of an .alg file", Option::Kind::required},
       {"-n", "The number of processes, such as 64 or 2^20", Option::Kind::required},
       {"--param", "Set a parameter of the lock, as in K=3", Option::Kind::repeated}});
  return more;
}

Option memory_option() {
  std::vector<std::string_view> names;
  names.reserve(memory_models.size());
  for (const MemoryModel model : memory_models_by_kind) names.push_back(name(model));
  return {"--memory", "The memory model: " + one_of(names) + " (default: atomic)"};
}
Option threads_option() {
  return {"--threads",
          "The number of threads; it does not affect the result (default: one per core)"};
}

Option witness_option() {
  return {"-o", "Save the execution as a witness file, or as a page if the name ends in .html"};
}

MemoryModel memory_model(const Arguments& arguments) {
  return arguments.choice("--memory", memory_names, MemoryModel::atomic);
}

Configuration configuration(const Arguments& arguments, std::uint32_t n) {
  Configuration result{.n = n, .keep_fences = has_buffers(memory_model(arguments))};
  if (arguments.declares("--seed")) result.coin_seed = arguments.number("--seed", 0);
  for (const std::string& setting : arguments.all("--param")) set_params(result.params, setting);
  return result;
}

ProgramPtr load_lock(const Arguments& arguments, bool keep_fences) {
  Configuration chosen = configuration(arguments, arguments.number("-n", 2, 1, max_processes));
  chosen.keep_fences = chosen.keep_fences || keep_fences;
  return compile_lock(arguments, std::move(chosen));
}

ProgramPtr compile_lock(const Arguments& arguments, Configuration configuration) {
  ProgramPtr program = compile(arguments.source(arguments.text("ALG")), std::move(configuration));
  for (const std::string& warning : program->warnings()) fmt::print(stderr, "{}\n", warning);
  return program;
}

}  // namespace adversary::command
