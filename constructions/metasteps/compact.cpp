#include "constructions/metasteps/compact.h"

#include "constructions/metasteps/bit_reader.h"
#include "constructions/metasteps/decode.h"

namespace adversary::metasteps {
namespace {

constexpr Entry lone_winner{Entry::Kind::winner, {.writes = 1}};

void append_compact(std::string& bits, const Entry& entry) {
  if (entry.kind == Entry::Kind::critical) return;
  if (entry.kind == Entry::Kind::single_read || entry == lone_winner) {
    bits += '0';
    return;
  }
  bits += entry.kind == Entry::Kind::read || entry.kind == Entry::Kind::write ? "10" : "11";
  if (entry.kind == Entry::Kind::winner) append_signature(bits, entry.signature);
}

Entry read_compact(BitReader& reader, std::uint32_t p, Op op) {
  if (!has_cell(op)) return {Entry::Kind::critical};
  const bool reads = op == Op::read;
  if (!reader.bit(p)) return reads ? Entry{Entry::Kind::single_read} : lone_winner;
  if (!reader.bit(p)) return {reads ? Entry::Kind::read : Entry::Kind::write};
  if (reads) return {Entry::Kind::preread};
  const Entry winner{Entry::Kind::winner, reader.signature(p)};
  if (winner == lone_winner)
    throw InvalidEncoding(fmt::format("a lone winner of process {} is spelt the long way", p));
  return winner;
}

}  // namespace

std::string to_compact(const Entry& entry) {
  std::string bits;
  append_compact(bits, entry);
  return bits;
}

std::uint64_t compact_length(const Table& table) {
  std::string bits;
  for (const Column& column : table) {
    for (const Entry& entry : column) append_compact(bits, entry);
  }
  return bits.size();
}

std::string to_compact(const Program& program, const Table& table) {
  std::string bits;
  decode_from(program, [&](ProcessId p, std::size_t row, Op /*op*/) {
    append_compact(bits, table.at(index(p)).at(row));
    return table[index(p)][row];
  });
  return bits;
}

Table from_compact(const Program& program, std::string_view bits, std::size_t padding) {
  BitReader reader(bits);
  Table table(program.n());
  decode_from(program, [&](ProcessId p, std::size_t /*row*/, Op op) {
    return table[index(p)].emplace_back(read_compact(reader, index(p), op));
  });
  reader.require_end(padding);
  return table;
}

}  // namespace adversary::metasteps
