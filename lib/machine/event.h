// A scheduler's choice, and what came of it.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "lib/language/op.h"
#include "lib/language/value.h"

namespace adversary {

enum class MemoryModel : std::uint8_t { atomic, tso, tso_coalescing, safe };

inline constexpr std::array<std::string_view, 4> memory_names = {"atomic", "tso", "tso-coalescing",
                                                                 "safe"};

constexpr std::string_view name(MemoryModel model) {
  return memory_names[static_cast<std::size_t>(model)];
}
// Just these models need Configuration::keep_fences.
constexpr bool has_buffers(MemoryModel model) {
  return model == MemoryModel::tso || model == MemoryModel::tso_coalescing;
}

struct Move {
  enum class Kind : std::uint8_t {
    step,    // The poised step; or `respond`, if the process has invoked a write.
    commit,  // Store the oldest buffered write.
    invoke,  // Open the poised write.
  };

  ProcessId process{};
  Kind kind = Kind::step;
  // How a coin falls, unless a seed fixes it, or what a read returns while a write to its cell is
  // open.
  std::optional<Value> choice;
};

struct Event {
  ProcessId process{};
  Op op = Op::try_;
  bool stored = false;         // It wrote the cell in memory (an invoke does; a respond does not).
  bool buffered = false;       // A write into the buffer, or a read served from it.
  bool changed_state = false;  // The process's own state differs afterwards.
  std::uint32_t line = 0;      // Packed (source.h).
  CellId cell{};
  // What a read, read-modify-write or flip returned; what a write, commit or invoke stores.
  Value value;
};

}  // namespace adversary
