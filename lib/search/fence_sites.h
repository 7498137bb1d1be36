// Where a lock's own file has fences and could have them, and its text with another choice of them.
#pragma once

#include <set>

#include "lib/language/program.h"
#include "lib/language/tree.h"

namespace adversary::search {

// Fences and sites are numbered in a way that no choice of fences changes.
struct Fencing {
  std::set<std::uint32_t> kept;   // The fences of the file that stay.
  std::set<std::uint32_t> after;  // The sites that get one.

  bool operator==(const Fencing&) const = default;
  bool operator<(const Fencing& other) const {
    return kept != other.kept ? kept < other.kept : after < other.after;
  }
};

// A place where a fence can go.
struct FenceSite {
  enum class Kind : std::uint8_t { write, exit };

  Kind kind = Kind::write;  // It follows a write, or it is the first step of the exit section.
  Position after;           // It comes after this statement, or this brace of `exit`.
};

// There is a site after each write. For `release` the critical section counts as a write too, and
// its site is at the start of `exit`, after any ghost code that belongs to the `exit` step.
class FenceSites {
 public:
  struct Options {
    bool includes_exit = false;
    bool follows_ghost_code = false;  // A write's site comes after the ghost code that follows it.
  };

  FenceSites(const Program& program, Options options);
  explicit FenceSites(const Program& program) : FenceSites(program, {}) {}

  const std::set<std::uint32_t>& sites() const { return sites_; }
  std::set<std::uint32_t> fences() const;
  FenceSite site(std::uint32_t number) const;
  Position place_of_fence(std::uint32_t number) const { return fences_[number].position; }
  // The site of the write at this position; nothing in an import.
  std::optional<std::uint32_t> write_at(Position position) const;
  std::uint32_t exit_site() const { return gaps_.size() - 1; }
  // Whether a fence at that site may also run at other times than right after the `exit` step.
  bool exit_site_recurs() const { return exit_site_recurs_; }
  bool has_ghost_code_after_a_write() const;

  // Every statement stays on its line.
  std::string text_with(const Fencing& fencing) const;
  // Like text_with(), but a fence that is at its site already stays, and emptied lines are removed.
  std::string tidy_text_with(Fencing fencing) const;

 private:
  struct Fence {
    Position position;
    ByteRange bytes;
  };
  // The place in the text after an assignment, or after the brace that opens `exit`.
  struct Gap {
    Position owner;
    Position after;  // This becomes FenceSite::after.
    std::size_t byte = 0;
    bool follows_brace = false;
    bool has_ghost_code = false;             // Ghost code comes right after its owner.
    std::optional<std::size_t> fence_begin;  // It is set if a fence of the file comes next.
  };

  bool is_ghost(const syntax::Statement& s) const;
  Gap gap_before(std::span<const syntax::Statement> rest, Gap gap) const;
  void note_statements(std::span<const syntax::Statement> body, bool follows_ghost_code);
  Gap gap_in_exit(const syntax::File& file, const std::vector<Position>& steps);

  std::string text_;
  std::vector<Position> ghost_statements_;
  std::vector<Gap> gaps_;  // Those of the assignments are in file order, and `exit` is last.
  std::vector<Fence> fences_;
  std::set<std::uint32_t> sites_;
  bool exit_site_recurs_ = false;
};

}  // namespace adversary::search
