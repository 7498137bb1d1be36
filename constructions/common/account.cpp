#include "constructions/common/account.h"

#include <fmt/core.h>

#include "lib/report/table.h"

namespace adversary {

std::string describe_course(const Witness& witness, std::string_view adversary,
                            const RoundOptions& options, Tactics played, Ending ending,
                            const std::vector<std::vector<std::string>>& rows,
                            std::string_view audited) {
  std::string text = fmt::format("{}, N = {}: {}, {} tactics\n", witness.program->name(),
                                 witness.program->n(), adversary, name(options.tactics));
  if (played != options.tactics) text += "The paper's tactics did better; this is their run.\n";
  if (rows.size() > 1) text += fmt::format("\n{}", text_table(rows));
  text += fmt::format("\nThe rounds ended because {}.\n", reason(ending));
  if (options.audit && rows.size() > 1) text += fmt::format("Audit: {}.\n", audited);
  return text;
}

std::string describe_graph(std::size_t vertices, std::uint64_t edges) {
  return vertices == 0 ? "-" : fmt::format("{} v, {} e", vertices, edges);
}

std::string count_or_dash(std::optional<std::size_t> count) {
  return count ? std::to_string(*count) : "-";
}

JsonObject common_keys(const Witness& witness, Tactics played, std::uint64_t guarantee,
                       Ending ending, const std::vector<JsonObject>& rounds) {
  return JsonObject()
      .add("construction", witness.made_by)
      .add("tactics", name(played))
      .add("guarantee", guarantee)
      .add("ending", name(ending))
      .add("rounds", rounds);
}

}  // namespace adversary
