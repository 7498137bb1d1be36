// Where a lock's own file has fences and could have them, and its text with another choice of them.
#pragma once

#include <set>

#include "lib/language/program.h"

namespace adversary::search {

// Both number the statements of their kind in the order of the file, which no choice changes.
struct Fencing {
  std::set<std::uint32_t> kept;   // Of the fences that are there.
  std::set<std::uint32_t> after;  // The assignments that get one.

  auto operator<=>(const Fencing&) const = default;
};

class FenceSites {
 public:
  explicit FenceSites(const Program& program);

  // The assignments that write a shared cell.
  const std::set<std::uint32_t>& writes() const { return writes_; }
  std::set<std::uint32_t> fences() const;
  Position place_of_write(std::uint32_t number) const { return assignments_[number].position; }
  Position place_of_fence(std::uint32_t number) const { return fences_[number].position; }
  // The assignment that has the write at this position; nothing in an import.
  std::optional<std::uint32_t> write_at(Position position) const;

  // Every statement stays on its line.
  std::string text_with(const Fencing& fencing) const;
  // The same without the lines that are left empty.
  std::string tidy_text_with(const Fencing& fencing) const;

 private:
  struct Site {
    Position position;
    Bytes bytes;
  };

  std::string text_;
  std::vector<Site> assignments_;
  std::vector<Site> fences_;
  std::set<std::uint32_t> writes_;
};

}  // namespace adversary::search
