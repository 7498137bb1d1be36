// Holds the named constants, tuples and sets of one piece of work, such as a command. Each is
// stored once, so that equal values have equal addresses. All of them are freed with the table.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "lib/base/threads.h"
#include "lib/language/value.h"

namespace adversary {

struct Compound {
  std::span<const Value> items;
  std::size_t parts = 0;  // This counts nested parts too.
};

// All functions are thread-safe.
class ValueTable : public TaskContext, public std::enable_shared_from_this<ValueTable> {
 public:
  ValueTable();
  ~ValueTable();

  // Returns the table of the innermost ValueScope. Throws std::logic_error outside any.
  static ValueTable& current();

  const std::string& add_name(std::string_view name);
  const Compound* find(std::span<const Value> items);
  // Throws std::bad_alloc beyond 4 GiB.
  const Compound& add(const Compound& value);
  std::uint64_t bytes() const;

 private:
  struct Contents;

  std::unique_ptr<Contents> contents_;
};

// New values go into this scope's table. A value, and so a Program, may be used only in a scope of
// the table that it was made in.
class ValueScope {
 public:
  explicit ValueScope(std::shared_ptr<ValueTable> table = std::make_shared<ValueTable>())
      : table_(std::move(table)), scope_(table_.get()) {}

 private:
  std::shared_ptr<ValueTable> table_;
  TaskContext::Scope scope_;
};

}  // namespace adversary
