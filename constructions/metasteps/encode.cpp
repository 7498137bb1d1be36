#include "constructions/metasteps/encode.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "constructions/metasteps/compact.h"
#include "lib/base/budget.h"

namespace adversary::metasteps {
namespace {

using Kind = Entry::Kind;

// Figure 2, lines 2-18.
Table table_of(const Construction& construction) {
  Table table(construction.chains.size());
  // Steps joined stage by stage, so this walk meets those of each metastep in their stored order.
  std::vector<std::uint32_t> joined_seen(construction.metasteps.size());
  for (const std::uint32_t p : construction.order) {
    table[p].reserve(construction.chains[p].size());
    for (const MetastepId id : construction.chains[p]) {
      const Metastep& metastep = construction.metasteps[id];
      if (metastep.op == Op::flip) continue;
      if (index(metastep.owner) == p) {
        table[p].push_back(owners_entry(metastep));
      } else {
        const JoinedStep& joined = metastep.joined_steps[joined_seen[id]++];
        table[p].push_back({joined.op == Op::read ? Kind::read : Kind::write});
      }
    }
  }
  return table;
}

}  // namespace

Entry owners_entry(const Metastep& metastep) {
  if (!has_cell(metastep.op)) return {Kind::critical};
  if (metastep.op == Op::read) return {metastep.is_preread ? Kind::preread : Kind::single_read};
  Signature signature{.prereads = static_cast<std::uint32_t>(metastep.prereads.size()),
                      .writes = 1};
  for (const JoinedStep& joined : metastep.joined_steps) {
    ++(joined.op == Op::read ? signature.reads : signature.writes);
  }
  return {Kind::winner, signature};
}

Encoding encode(const Construction& construction, BitCode code) {
  if (construction.outcome != Outcome::ok) {
    throw std::logic_error("only a finished construction has an encoding");
  }
  Encoding encoding{.table = table_of(construction), .code = code};
  encoding.bits = code == BitCode::paper ? to_bits(encoding.table)
                                         : to_compact(*construction.program, encoding.table);

  const std::uint64_t bound =
      length_of(code).most_bits(construction.cost, construction.order.size());
  if (encoding.bits.size() > bound) {
    throw std::logic_error(fmt::format("the encoding has {} bits, and Theorem 6.2 allows {}",
                                       encoding.bits.size(), bound));
  }
  return encoding;
}

void confirm_encoding(const ProgramPtr& program, const Order& order, const Table& table,
                      const Budget& budget) {
  // An entry is a step, so the table itself bounds the work.
  std::uint64_t steps = program->first_use(Op::flip) ? most_coins : 0;
  for (const Column& column : table) steps += column.size();
  const Construction construction =
      construct(program, order, budget.with_steps(steps).without_progress());
  budget.throw_if_halted();
  if (construction.outcome == Outcome::limit) {
    throw InvalidEncoding(
        "the table describes an execution, but is shorter than the encoding of that execution's "
        "order");
  }
  if (construction.outcome != Outcome::ok) {
    throw InvalidEncoding(fmt::format("its order has no encoding: the construction ends in {}",
                                      name(construction.outcome)));
  }
  const Table expected = table_of(construction);
  for (std::size_t p = 0; p < expected.size(); ++p) {
    const Column& column = table.at(p);
    if (column == expected[p]) continue;
    const auto differs =
        std::mismatch(column.begin(), column.end(), expected[p].begin(), expected[p].end()).first;
    throw InvalidEncoding(
        fmt::format("process {}, entry {}: the table describes an execution, but differs here "
                    "from the encoding of that execution's order",
                    p, differs - column.begin() + 1));
  }
}

}  // namespace adversary::metasteps
