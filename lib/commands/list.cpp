// `list`: list the locks of the catalogue, with their claims.
#include <fmt/core.h>

#include "algorithms/claims.h"
#include "constructions/list.h"
#include "lib/commands/entries.h"
#include "lib/language/compiler/compile.h"

namespace adversary::command {
namespace {

std::string or_none(const std::string& text) { return text.empty() ? "none" : text; }

std::vector<std::string> constructions_for(const Program& program) {
  std::vector<std::string> names;
  for (const Adversary& adversary : constructions()) {
    if (adversary.scope.includes(program)) names.emplace_back(adversary.name);
  }
  return names;
}

JsonObject keys_of(const CatalogueEntry& entry) {
  return JsonObject()
      .add("name", entry.name)
      .add("family", entry.family)
      .add("summary", entry.summary());
}

void describe_lock(const CatalogueEntry& entry, std::string& text, std::vector<JsonObject>& all) {
  const Source source = find_source(std::string(entry.name));
  const LockClaims claims = claims_of(source);
  const std::vector<std::string> constructions = constructions_for(*compile(source, {}));
  std::vector<std::string> costs;
  costs.reserve(claims.costs.size());
  for (const CostClaim& cost : claims.costs) costs.push_back(cost.subject() + ": " + cost.law_text);

  JsonObject& keys = all.emplace_back(keys_of(entry));
  keys.add("source", claims.source).add("constructions", constructions);
  text += fmt::format("\n{} ({})\n  {}\n", entry.name, claims.source, entry.summary());
  if (claims.finding.empty()) {
    keys.add("properties", claims.properties)
        .add("memory", claims.memory)
        .add("cost", costs)
        .add("checks", claims.checks);
    text +=
        fmt::format("  claims     {}; on {}\n  costs      {}\n", or_none(joined(claims.properties)),
                    or_none(joined(claims.memory)), or_none(joined(costs, "; ")));
  } else {
    keys.add("finding", claims.finding).add("exposed_by", claims.exposed_by);
    text += fmt::format("  broken     {}, by `adversary {}`\n", claims.finding, claims.exposed_by);
  }
  text += fmt::format("  construct  {}\n", or_none(joined(constructions)));
}

Report list(const Arguments& /*arguments*/) {
  Report report;
  std::vector<JsonObject> algorithms;
  std::string_view family;
  for (const CatalogueEntry& entry : catalogue()) {
    if (std::exchange(family, entry.family) != entry.family)
      report.text += fmt::format("{}== {} ==\n", report.text.empty() ? "" : "\n", family);
    describe_lock(entry, report.text, algorithms);
  }
  report.text += "\n== parts, for `import` ==\n\n";
  std::vector<JsonObject> parts;
  for (const CatalogueEntry& entry : catalogue_parts()) {
    parts.push_back(keys_of(entry));
    report.text += fmt::format("{:<14} {}\n", entry.name, entry.summary());
  }
  report.json.add("algorithms", algorithms).add("parts", parts);
  return report;
}

}  // namespace

Command list_command() {
  return {{"list", "List the built-in locks and what each one claims", "list", {}}, list};
}

}  // namespace adversary::command
