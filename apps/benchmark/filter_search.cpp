// The baseline for `check filter --property exclusion`: a search that is written for that lock
// alone, knows the size of its table in advance, and keeps no witness. It takes no arguments.
#include <array>
#include <cstdint>
#include <cstdio>

#include "lib/base/big_array.h"

namespace {

using State = std::uint64_t;

constexpr unsigned n = 5;
constexpr int table_bits = 26;
constexpr std::size_t batch = 16;

// A program counter takes 6 bits. Each level has two writes, and two reads per other process.
constexpr unsigned steps_per_level = 2 * n;
constexpr unsigned at_enter = 1 + (n - 1) * steps_per_level;
constexpr unsigned at_exit = at_enter + 1;
constexpr unsigned at_release = at_enter + 2;
constexpr unsigned at_rem = at_enter + 3;

constexpr unsigned level_of(unsigned p) { return 6 * n + 3 * p; }
constexpr unsigned victim_of(unsigned level) { return 9 * n + 3 * (level - 1); }
constexpr unsigned program_counter(State state, unsigned p) { return state >> 6 * p & 63; }
constexpr unsigned cell(State state, unsigned at) { return state >> at & 7; }
constexpr State written(State state, unsigned at, State value) {
  return (state & ~(State{7} << at)) | value << at;
}

State step(State state, unsigned p) {
  const unsigned at = program_counter(state, p);
  const State one = State{1} << 6 * p;
  if (at == at_rem) return state - at_rem * one;
  if (at == at_release) return written(state, level_of(p), 0) + one;
  if (at == 0 || at >= at_enter) return state + one;
  const unsigned level = 1 + (at - 1) / steps_per_level;
  const unsigned within = (at - 1) % steps_per_level;
  if (within == 0) return written(state, level_of(p), level) + one;
  if (within == 1) return written(state, victim_of(level), p) + one;
  const unsigned other = within / 2 - 1;
  if (within % 2 == 0)
    return state + (cell(state, level_of(other + (other >= p ? 1 : 0))) < level ? 2 * one : one);
  return cell(state, victim_of(level)) != p ? state + one : state - one;
}

bool violates_exclusion(State state) {
  unsigned inside = 0;
  for (unsigned p = 0; p < n; ++p) inside += program_counter(state, p) == at_exit ? 1 : 0;
  return inside > 1;
}

std::size_t slot_of(State state) { return state * 0x9E3779B97F4A7C15 >> (64 - table_bits); }

}  // namespace

int main() {
  adversary::BigArray<State> table(std::size_t{1} << table_bits);  // Holds each state plus one.
  adversary::BigArray<State> queue(table.size());
  std::size_t found = 1;
  table[slot_of(0)] = 1;
  for (std::size_t next = 0; next < found;) {
    std::array<State, batch * n> successors{};
    std::size_t count = 0;
    for (; next < found && count < successors.size(); ++next) {
      if (violates_exclusion(queue[next])) return 1;
      for (unsigned p = 0; p < n; ++p) {
        successors[count] = step(queue[next], p);
        __builtin_prefetch(&table[slot_of(successors[count++])]);
      }
    }
    for (std::size_t i = 0; i < count; ++i) {
      std::size_t at = slot_of(successors[i]);
      while (table[at] != 0 && table[at] != successors[i] + 1)
        at = (at + 1) % (std::size_t{1} << table_bits);
      if (table[at] != 0) continue;
      table[at] = successors[i] + 1;
      queue[found++] = successors[i];
    }
  }
  std::printf("{\"states\":%zu}\n", found);
}
