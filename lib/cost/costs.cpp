#include "lib/cost/costs.h"

#include "lib/base/json.h"

namespace adversary {

std::string to_json(const Costs& costs) {
  JsonObject object;
  for (std::size_t i = 0; i < cost_names.size(); ++i) object.add(cost_names[i], costs.counts[i]);
  return object.text();
}

}  // namespace adversary
