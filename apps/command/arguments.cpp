// Options and their values.
#include <fmt/core.h>

#include <algorithm>

#include "apps/command/command.h"
#include "lib/base/numbers.h"
#include "lib/language/compiler/compile.h"

namespace adversary::command {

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
  const double value = decimal<double>(text(name)).value_or(-1);
  if (value >= 0 && value < 1e9) return value;
  throw InputError(fmt::format("{} takes a number of seconds, not `{}`", name, text(name)));
}

std::uint64_t Arguments::mebibytes(const std::string& name, std::uint64_t otherwise) const {
  if (!has(name)) return otherwise;
  std::string number = text(name);
  const std::uint64_t unit = number.ends_with('G') ? 1024 : 1;
  if (number.ends_with('G') || number.ends_with('M')) number.pop_back();
  return unit * parse_number(name, number, 1, 1U << 30);
}

Budget Arguments::budget(std::uint64_t most_steps) const {
  return has("--max-steps") ? limits.with_steps(number("--max-steps", 0, 1, most_steps)) : limits;
}

std::string one_of(std::span<const std::string_view> names) {
  return fmt::format("{} or {}", joined(names.first(names.size() - 1)), names.back());
}

std::uint64_t Arguments::parse_number(const std::string& option, std::string_view text,
                                      std::uint64_t least, std::uint64_t most) {
  const std::optional<std::uint64_t> number = decimal_or_power(text);
  if (number && least <= *number && *number <= most) return *number;
  const bool is_list =
      option == "-n" && (text.find("..") != std::string_view::npos || list_items(text).size() > 1);
  throw InputError(fmt::format("{} takes a whole number from {} to {}, not `{}`{}", option, least,
                               most, text, is_list ? "; `adversary sweep` takes several" : ""));
}

std::size_t Arguments::position_in(std::span<const std::string_view> names,
                                   const std::string& option, const std::string& word) {
  const auto found = std::find(names.begin(), names.end(), word);
  if (found != names.end()) return found - names.begin();

  const std::string near = suggestion(word, {names.begin(), names.end()});
  throw InputError(fmt::format("{} takes one of {}; not `{}`{}", option, joined(names), word,
                               near.empty() ? "" : "; " + near));
}

std::vector<Option> lock_options(std::vector<Option> more) {
  more.insert(
      more.begin(),
      {{"ALG", "A name from `adversary list`, or the path of an .alg file", Option::Kind::required},
       {"-n", "The number of processes, such as 64 or 2^20", Option::Kind::required},
       {"--param", "Set a param of the lock, as in K=3", Option::Kind::repeated}});
  return more;
}

Option memory_option() {
  return {"--memory", "atomic (default), tso, tso-coalescing, pso, regular, safe or safe-overlap"};
}
Option threads_option() {
  return {"--threads", "They change only the time that it takes (one for each core)"};
}

Option witness_option() {
  return {"-o", "Write the witness to this file, or its page to an .html file"};
}

MemoryModel memory_model(const Arguments& arguments) {
  return arguments.choice("--memory", memory_names, MemoryModel::atomic);
}

Configuration configuration(const Arguments& arguments, std::uint32_t n) {
  Configuration result{.n = n, .keep_fences = has_buffers(memory_model(arguments))};
  if (arguments.declares("--seed")) result.coin_seed = arguments.number("--seed", 0);
  for (const std::string& setting : arguments.all("--param")) {
    const std::size_t equals = setting.find('=');
    const auto value = parse_param(std::string_view(setting).substr(equals + 1));
    if (equals == std::string::npos || !value) {
      throw InputError(fmt::format(
          "--param takes a name and a value, as in K=3 or PHI=store; not `{}`", setting));
    }
    result.params[setting.substr(0, equals)] = *value;
  }
  return result;
}

ProgramPtr load_lock(const Arguments& arguments, bool keep_fences) {
  Configuration chosen = configuration(arguments, arguments.number("-n", 2, 1, max_processes));
  chosen.keep_fences = chosen.keep_fences || keep_fences;
  return compile_lock(arguments, std::move(chosen));
}

ProgramPtr compile_lock(const Arguments& arguments, Configuration configuration) {
  ProgramPtr program = compile(find_source(arguments.text("ALG")), std::move(configuration));
  for (const std::string& warning : program->warnings()) fmt::print(stderr, "{}\n", warning);
  return program;
}

}  // namespace adversary::command
