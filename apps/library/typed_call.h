// Calls a command for one of the functions that take and return types of their own.
#pragma once

#include <nlohmann/json.hpp>

#include "lib/commands/command.h"

namespace adversary {

struct TypedResult {
  command::Report report;
  nlohmann::json keys;

  std::string outcome() const { return std::string(name(report.outcome)); }
  // Returns the command's witness, which it must have.
  Execution take_execution();
};

inline File witness_named(std::string_view witness) { return {"witness", std::string(witness)}; }

// Only `limits` limit the time and the memory. Throws Error if there is no result.
TypedResult typed_call(std::string_view command, const std::vector<Argument>& arguments,
                       const Limits& limits, const Wanted& wanted = {.text = false});

// Returns freed memory to the system when it ends, if the process has grown much since it began.
class HeapTrimmer {
 public:
  HeapTrimmer();
  HeapTrimmer(const HeapTrimmer&) = delete;
  HeapTrimmer& operator=(const HeapTrimmer&) = delete;
  ~HeapTrimmer();

 private:
  std::uint64_t resident_bytes_;
};

}  // namespace adversary
