#include "constructions/metasteps/annotations.h"

#include <fmt/core.h>

#include <algorithm>

namespace adversary::metasteps {
namespace {

std::string json_list(const std::vector<std::uint32_t>& numbers) {
  std::string text = "[";
  for (const std::uint32_t number : numbers) {
    if (text.size() > 1) text += ',';
    text += std::to_string(number);
  }
  return text + ']';
}

std::vector<std::uint32_t> guests(const Metastep& metastep, Op op) {
  std::vector<std::uint32_t> processes;
  for (const Guest& guest : metastep.guests) {
    if (guest.op == op) processes.push_back(index(guest.process));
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
  return fmt::format(R"({{"note":"order","order":{}}})", json_list(construction.order));
}

std::string metastep_annotation(const Construction& construction, MetastepId id) {
  const Metastep& metastep = construction.metasteps[id];
  std::string text = fmt::format(R"({{"note":"metastep","id":{},"type":"{}","owner":{},"after":{})",
                                 id, is_transition(metastep.op) ? "critical" : name(metastep.op),
                                 index(metastep.owner), json_list(predecessors(metastep)));
  if (has_cell(metastep.op)) {
    // A cell's name is an identifier and numbers in brackets, so it needs no escaping.
    text += fmt::format(R"(,"var":"{}")", construction.program->cell_name(metastep.cell));
  }
  if (metastep.op == Op::write) {
    text += fmt::format(R"(,"hidden":{},"readers":{},"prereads":{})",
                        json_list(guests(metastep, Op::write)),
                        json_list(guests(metastep, Op::read)), json_list(metastep.prereads));
  }
  return text + '}';
}

}  // namespace adversary::metasteps
