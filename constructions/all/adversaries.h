// The constructions that go round by round, behind one door.
#pragma once

#include "constructions/common/account.h"
#include "constructions/common/lock_class.h"

namespace adversary {

enum class Adversary : std::uint8_t { rmr, adaptive, covering, fences };

inline constexpr std::array<std::string_view, 4> adversary_names = {"rmr", "adaptive", "covering",
                                                                    "fences"};

constexpr std::string_view name(Adversary adversary) {
  return adversary_names[static_cast<std::size_t>(adversary)];
}
constexpr bool needs_fences(Adversary adversary) { return adversary == Adversary::fences; }
constexpr LockClass class_of(Adversary adversary) {
  return adversary == Adversary::covering ? LockClass::read_write : LockClass::with_comparisons;
}
constexpr Cost measure_of(Adversary adversary) {
  if (adversary == Adversary::covering) return Cost::distinct;
  return adversary == Adversary::fences ? Cost::fences : Cost::critical;
}

// Throws InputError if the lock is outside the theorem's class.
Account play(Adversary adversary, const ProgramPtr& program, const RoundOptions& options = {});

}  // namespace adversary
