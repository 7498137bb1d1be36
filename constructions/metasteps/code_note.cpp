#include "constructions/metasteps/code_note.h"

#include <algorithm>

#include "constructions/metasteps/bound.h"
#include "constructions/metasteps/compact.h"
#include "constructions/metasteps/decode.h"
#include "constructions/metasteps/encode.h"
#include "lib/math/permutations.h"

namespace adversary::metasteps {
namespace {

// Nobody steps through more entries than this, or reads more than 5! leaves.
constexpr std::uint64_t most_entries_noted = 4000;
constexpr std::uint32_t max_n_for_all_words = 5;

// Lists the entries as the decoder asks for them, each with the processes that it lets move.
std::vector<JsonObject> decoder_steps(const Construction& construction, const Table& table) {
  const Program& program = *construction.program;
  std::vector<JsonObject> steps;
  std::vector<std::vector<std::uint32_t>> moved;
  std::vector<std::vector<MetastepId>> chains = construction.chains;
  for (std::vector<MetastepId>& chain : chains)
    std::erase_if(chain, [&](MetastepId id) { return construction.metasteps[id].op == Op::flip; });
  decode_from(
      program,
      [&](ProcessId p, std::size_t row, Op op) {
        const Entry& entry = table[index(p)][row];
        JsonObject& step = steps.emplace_back();
        step.add("process", index(p)).add("op", name(op));
        if (has_cell(op))
          step.add("var", program.cell_name(construction.metasteps[chains[index(p)][row]].cell));
        step.add("bits", to_compact(entry));
        moved.emplace_back();
        return entry;
      },
      [&](ProcessId p) { moved.back().push_back(index(p)); });
  for (std::size_t i = 0; i < steps.size(); ++i) steps[i].add("moved", moved[i]);
  return steps;
}

// Returns nothing if some order has no encoding, since a part of the tree would prove nothing.
std::optional<std::vector<JsonObject>> words_of_all_orders(const ProgramPtr& program,
                                                           const Budget& budget) {
  const Budget bounded =
      budget.with_steps(std::min(budget.most_steps(), 2 * most_entries_noted)).without_progress();
  std::vector<JsonObject> words;
  Order order = identity_order(program->n());
  do {
    const Construction construction = construct(program, order, bounded);
    if (construction.outcome != Outcome::ok) return std::nullopt;
    words.push_back(JsonObject()
                        .add("order", order)
                        .add("bits", encode(construction, BitCode::compact).bits)
                        .add("cost", construction.cost));
  } while (std::next_permutation(order.begin(), order.end()));
  return words;
}

}  // namespace

JsonObject code_note(const Construction& construction, const Budget& budget) {
  const std::uint32_t n = construction.program->n();
  const Table table = encode(construction).table;
  JsonObject json;
  json.add("length", compact_length(table))
      .add("cost", construction.cost)
      .add("a", code_length.a)
      .add("log2_factorial", order_bits(n));
  std::uint64_t entries = 0;
  for (const Column& column : table) entries += column.size();
  if (entries > most_entries_noted) return json;
  json.add("steps", decoder_steps(construction, table));
  if (n <= max_n_for_all_words)
    json.add("words", words_of_all_orders(construction.program, budget));
  return json;
}

}  // namespace adversary::metasteps
