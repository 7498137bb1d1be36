#include "lib/commands/filter_options.h"

#include "lib/base/numbers.h"

namespace adversary::command {
namespace {

// Accepts "3", "3..5", "3.." or "..5".
std::optional<Filter::Range> range_in(const Arguments& arguments, const std::string& option) {
  if (!arguments.has(option)) return std::nullopt;
  const std::string text = with_ascii_signs(arguments.text(option));
  const std::size_t dots = text.find("..");
  const auto end = [&](const std::string& part, std::uint64_t otherwise) {
    return part.empty() && dots != std::string::npos
               ? otherwise
               : Arguments::parse_number(option, part, 0, UINT64_MAX);
  };
  const std::uint64_t first = end(text.substr(0, dots), 0);
  const std::uint64_t last =
      dots == std::string::npos ? first : end(text.substr(dots + 2), UINT64_MAX);
  if (last < first) throw InputError(option + ": the range `" + text + "` is empty");
  return {{first, last}};
}

}  // namespace

std::vector<Option> with_filters(std::vector<Option> more) {
  more.insert(
      more.end(),
      {{"--process", "Only these processes, as in 0,3", Option::Kind::repeated},
       text_option("--cell", "Only these cells or arrays, as in X,B[3]", Option::Kind::repeated),
       {"--round", "Only these rounds of the proof, as in 3 or 2..4", Option::Kind::optional,
        Option::Type::range},
       {"--range", "Only these steps, counted from 1, as in 10..50", Option::Kind::optional,
        Option::Type::range},
       {"--costly", "Only the steps that add to the cost", Option::Kind::flag},
       cost_option("The cost measure to show for each step (default: that of the witness)"),
       {"--no-fold", "Do not collapse spin loops and array scans", Option::Kind::flag}});
  return more;
}

Trace trace_in(const std::string& path, const Arguments& arguments) {
  if (!arguments.has("--cost"))
    return read_trace(arguments.inputs, path, std::nullopt, arguments.limits);
  return read_trace(arguments.inputs, path, arguments.choice("--cost", Cost::steps),
                    arguments.limits);
}

std::optional<Filter::Range> chosen_rounds(const Arguments& arguments) {
  return range_in(arguments, "--round");
}

std::vector<std::uint32_t> chosen_steps(const Trace& trace, const Arguments& arguments) {
  Filter filter{.rounds = chosen_rounds(arguments),
                .steps = range_in(arguments, "--range"),
                .only_costly = arguments.has("--costly")};
  for (const std::string& list : arguments.all("--process")) {
    for (const std::string_view item : list_items(list)) {
      const std::string_view number =
          item.substr(item.starts_with('p') || item.starts_with('P') ? 1 : 0);
      filter.processes.push_back(static_cast<ProcessId>(
          Arguments::parse_number("--process", number, 0, trace.program().n() - 1)));
    }
  }
  for (const std::string& list : arguments.all("--cell")) {
    for (const std::string_view item : list_items(list)) filter.cells.emplace_back(item);
  }
  return select_steps(trace, filter);
}

}  // namespace adversary::command
