// The memory models, as one table. Code that works in any model asks for its properties, and only
// code that is about one model names it. notes/memory.md has the rules in words.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>
#include <tuple>

#include "lib/language/op.h"

namespace adversary {

enum class MemoryModel : std::uint8_t {
  atomic,
  tso,
  tso_coalescing,
  safe,
  pso,
  regular,
  safe_overlap,
  pso_relaxed
};

// Says where a process's writes wait before they are stored.
enum class Buffering : std::uint8_t { none, one_queue, queue_per_cell };

// Says how a cell behaves while a write to it is open, that is, invoked and not yet finished.
enum class OpenWrites : std::uint8_t {
  none,               // Every write is atomic.
  regular,            // A read returns the present value, or that of an open write.
  last_wins,          // A read returns any value, and a later write closes the open one.
  overlap_scrambles,  // A read returns any value, and writes that overlap leave any value.
};

struct MemoryRules {
  std::string_view name;
  Buffering buffering = Buffering::none;
  bool coalesces = false;  // A write replaces a buffered write to the same cell, in its place.
  bool relaxed_primitives = false;  // A primitive waits only for the buffer of its own cell.
  OpenWrites open_writes = OpenWrites::none;
  MemoryModel stronger_model = MemoryModel::atomic;  // This allows every execution of that one.
  std::string_view assumption;                       // A finding in this model "assumes that ...".
  std::string_view caveat;  // `check` and `place-fences` warn so of what this model leaves out.
};

// The rows are in the order of the enumerators.
inline constexpr std::array memory_models = {
    MemoryRules{.name = "atomic"},
    MemoryRules{.name = "tso",
                .buffering = Buffering::one_queue,
                .assumption = "writes wait in a buffer (--memory tso)"},
    MemoryRules{.name = "tso-coalescing",
                .buffering = Buffering::one_queue,
                .coalesces = true,
                .assumption = "writes wait in a buffer, where a later one may replace an earlier "
                              "one (--memory tso-coalescing)"},
    MemoryRules{.name = "safe",
                .open_writes = OpenWrites::last_wins,
                .assumption = "the cells are safe registers (--memory safe), so a read during a "
                              "write may return any value"},
    MemoryRules{.name = "pso",
                .buffering = Buffering::queue_per_cell,
                .stronger_model = MemoryModel::tso,
                .assumption = "writes wait in a buffer for each cell (--memory pso)",
                .caveat =
                    "Under pso a primitive, such as cas or swap, is a full fence. Try --memory "
                    "pso-relaxed if yours is not."},
    MemoryRules{.name = "regular",
                .open_writes = OpenWrites::regular,
                .assumption = "the cells are regular registers (--memory regular), so a read "
                              "during a write may return the old value or the new"},
    MemoryRules{.name = "safe-overlap",
                .open_writes = OpenWrites::overlap_scrambles,
                .assumption =
                    "the cells are safe registers (--memory safe-overlap), so a read during a "
                    "write may return any value, and writes that overlap may leave any"},
    MemoryRules{.name = "pso-relaxed",
                .buffering = Buffering::queue_per_cell,
                .relaxed_primitives = true,
                .stronger_model = MemoryModel::pso,
                .assumption = "writes wait in a buffer for each cell, and a primitive is no fence "
                              "(--memory pso-relaxed)",
                .caveat = "ARM and RISC-V also reorder reads, which no memory model here does."}};

constexpr const MemoryRules& rules_of(MemoryModel model) {
  return memory_models[static_cast<std::size_t>(model)];
}
constexpr std::string_view name(MemoryModel model) { return rules_of(model).name; }

inline constexpr auto memory_names = [] {
  std::array<std::string_view, memory_models.size()> names;
  std::ranges::transform(memory_models, names.begin(), &MemoryRules::name);
  return names;
}();

// Lists the models as users see them: atomic, then those with buffers, then those with open writes.
inline constexpr auto memory_models_by_kind = [] {
  std::array<MemoryModel, memory_models.size()> all{};
  for (std::size_t i = 0; i < all.size(); ++i) all[i] = static_cast<MemoryModel>(i);
  std::ranges::sort(all, {}, [](MemoryModel m) {
    return std::tuple(rules_of(m).open_writes, rules_of(m).buffering, m);
  });
  return all;
}();

// `fence` is a step only in the models that have buffers.
constexpr bool has_buffers(MemoryModel model) {
  return rules_of(model).buffering != Buffering::none;
}
constexpr bool buffers_by_cell(MemoryModel model) {
  return rules_of(model).buffering == Buffering::queue_per_cell;
}
// Returns whether a write can be stored before an earlier write of the same process.
constexpr bool reorders_writes(MemoryModel model) {
  return buffers_by_cell(model) || rules_of(model).coalesces;
}
constexpr OpenWrites open_writes(MemoryModel model) { return rules_of(model).open_writes; }
constexpr bool is_nonatomic(MemoryModel model) { return open_writes(model) != OpenWrites::none; }

// Returns whether a step of this kind waits until all buffers of its process are empty.
constexpr bool drains_buffers(MemoryModel model, Op op) {
  return op == Op::fence || (is_read_modify_write(op) && !rules_of(model).relaxed_primitives);
}

constexpr bool allows_executions_of(MemoryModel model, MemoryModel stronger) {
  return model == stronger || (model != MemoryModel::atomic &&
                               allows_executions_of(rules_of(model).stronger_model, stronger));
}

}  // namespace adversary
