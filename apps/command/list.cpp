#include "algorithms/catalogue.h"
#include "apps/command/command.h"
#include "lib/report/table.h"

namespace adversary::command {
namespace {

Report list(const Arguments& /*arguments*/) {
  std::vector<std::vector<std::string>> rows = {{"name", "family", "summary"}};
  std::vector<JsonObject> algorithms;
  for (const CatalogueEntry& entry : catalogue()) {
    rows.push_back(
        {std::string(entry.name), std::string(entry.family), std::string(entry.summary())});
    algorithms.push_back(JsonObject()
                             .add("name", entry.name)
                             .add("family", entry.family)
                             .add("summary", entry.summary()));
  }
  return {.text = text_table(rows), .json = JsonObject().add("algorithms", algorithms)};
}

const Registration registration({"list", "List the locks of the catalogue", "list", {}, list});

}  // namespace
}  // namespace adversary::command
