#include "constructions/metasteps/annotations.h"

#include <algorithm>

#include "constructions/metasteps/encode.h"
#include "lib/base/json.h"

namespace adversary::metasteps {
namespace {

std::vector<ProcessId> guests(const Metastep& metastep, Op op) {
  std::vector<ProcessId> processes;
  for (const Guest& guest : metastep.guests) {
    if (guest.op == op) processes.push_back(guest.process);
  }
  return processes;
}

std::vector<MetastepId> predecessors(const Metastep& metastep) {
  std::vector<MetastepId> ids;
  for_each_predecessor(metastep, [&](MetastepId id) { ids.push_back(id); });
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return ids;
}

}  // namespace

std::string order_annotation(const Construction& construction) {
  return JsonObject()
      .add("note", "order")
      .add("order", construction.order)
      .add("metasteps", construction.metasteps.size())
      .text();
}

std::string metastep_annotation(const Construction& construction, MetastepId id) {
  const Metastep& metastep = construction.metasteps[id];
  JsonObject json;
  json.add("note", "metastep")
      .add("id", id)
      .add("type", !has_cell(metastep.op) ? "critical" : name(metastep.op))
      .add("owner", metastep.owner)
      .add("entry", metastep.op == Op::flip ? "(coin)" : to_text(owners_entry(metastep)))
      .add("after", predecessors(metastep));
  if (has_cell(metastep.op)) json.add("var", construction.program->cell_name(metastep.cell));
  if (metastep.op == Op::write) {
    json.add("hidden", guests(metastep, Op::write))
        .add("readers", guests(metastep, Op::read))
        .add("prereads", metastep.prereads);
  }
  return json.text();
}

}  // namespace adversary::metasteps
