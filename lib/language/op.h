// Names the kinds of step.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace adversary {

enum class Op : std::uint8_t {
  try_,
  enter,
  exit,
  rem,
  read,
  write,
  cas,
  tas,
  swap,
  fetch_add,
  fetch_or,
  fetch_and,
  fetch_phi,  // This is a primitive that the lock defines.
  cas2,       // This is Kim's two-valued compare-and-swap, 2VCAS.
  fence,
  commit,  // This and the next three are the memory's steps; no process is poised at them.
  invoke,
  respond,
  effect,  // An open write of a regular register takes effect.
  flip,    // A coin flip costs nothing.
  fault,   // This is not a step: the process has hit an algorithm error and moves no more.
  look,    // This is not a step: an invariant inspects a process.
};

// `critical` lasts from `enter` to `exit`.
enum class Section : std::uint8_t { remainder, entry, critical, exit };

inline constexpr std::array<std::string_view, 4> section_names = {"remainder", "entry", "critical",
                                                                  "exit"};

inline constexpr std::array<std::string_view, 22> op_names = {
    "try",    "enter",     "exit",     "rem",       "read",      "write", "cas",   "tas",
    "swap",   "fetch_add", "fetch_or", "fetch_and", "fetch_phi", "cas2",  "fence", "commit",
    "invoke", "respond",   "effect",   "flip",      "fault",     "look"};

constexpr std::string_view name(Op op) { return op_names[static_cast<std::size_t>(op)]; }
constexpr bool is_transition(Op op) { return op <= Op::rem; }
constexpr bool is_comparison(Op op) { return op == Op::cas || op == Op::tas || op == Op::cas2; }
constexpr bool is_arithmetic(Op op) { return op >= Op::fetch_add && op <= Op::fetch_and; }
constexpr bool is_read_modify_write(Op op) { return op >= Op::cas && op <= Op::cas2; }
constexpr bool reads_cell(Op op) { return op == Op::read || is_read_modify_write(op); }
constexpr bool has_cell(Op op) { return op >= Op::read && op <= Op::effect && op != Op::fence; }
// These are the later parts of a nonatomic write. Only its `invoke` counts as an access.
constexpr bool continues_write(Op op) { return op == Op::respond || op == Op::effect; }

}  // namespace adversary
