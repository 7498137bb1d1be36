// The invariant: the covering processes are poised to write different cells, and nothing of their
// passages is visible. To anybody else the state looks like one in which all are in the remainder.
#include "constructions/registers/construct.h"

#include <algorithm>
#include <set>

namespace adversary::registers {
namespace {

using toolkit::Action;
using toolkit::Ending;
using toolkit::Process;
using toolkit::Processes;

using Cover = std::map<std::string, Process>;  // This maps each cell to the process that covers it.

struct FaultFound {};  // This is thrown once the computation ends in a fault of the lock.

// A process's solo run, up to its first write to a cell that is not covered.
struct SoloPrefix {
  std::string cell;       // This is empty if the process reaches `enter` instead.
  Processes overwritten;  // The run wrote the cells that these processes cover.
};

// A run that was removed from the computation, and may be spliced back in later.
struct RemovedRun {
  std::size_t begin = 0;
  std::vector<Action> steps;
  std::string cell;
  Cover cover;
};

Processes coverers(const Cover& cover) {
  Processes all;
  for (const auto& [cell, p] : cover) all.push_back(p);
  std::ranges::sort(all);
  return all;
}

class Proof {
 public:
  Proof(toolkit::Computation& c, bool is_greedy) : c_(c), is_greedy_(is_greedy) {}

  // The induction step: processes 0 to p - 1 cover p cells, and afterwards p covers one more.
  void add(Process p, Cover& cover) {
    std::vector<RemovedRun> removed;
    for (;;) {
      const std::size_t begin = c_.length();
      const SoloPrefix run = run_to_uncovered_write(p, cover);
      if (run.cell.empty()) break_exclusion(p, is_greedy_ ? run.overwritten : coverers(cover));
      if (run.overwritten.empty()) return keep(p, run.cell, cover);
      if (is_greedy_ && try_partial_block_write(p, run, cover)) return;

      const std::size_t end = c_.length();
      removed.push_back({begin, c_.steps(begin), run.cell, cover});
      cover = cover_again(cover);
      const auto fits = [&](const RemovedRun& one) {
        return is_greedy_ ? !cover.contains(one.cell) : has_same_cells(one.cover, cover);
      };
      if (fits(removed.back())) return keep(p, run.cell, cover);
      splice(begin, end, {});
      if (const auto earlier = std::ranges::find_if(removed, fits); earlier != removed.end()) {
        splice(earlier->begin, earlier->begin, earlier->steps);
        ++counts_.insertions;
        return keep(p, earlier->cell, cover);
      }
    }
  }

  Round take_counts() { return std::exchange(counts_, {}); }

 private:
  static void keep(Process p, const std::string& cell, Cover& cover) { cover.emplace(cell, p); }
  static bool has_same_cells(const Cover& a, const Cover& b) {
    return std::ranges::equal(a, b, {}, &Cover::value_type::first, &Cover::value_type::first);
  }

  // The process sees no other, so by the progress property it would enter if it ran on.
  SoloPrefix run_to_uncovered_write(Process p, const Cover& cover) {
    std::set<Process> overwritten;
    const Ending ending = c_.run_until(p, [&](const Action& next) {
      if (next.op != "write") return next.op == "enter";
      const auto covered = cover.find(next.cell);
      if (covered != cover.end()) overwritten.insert(covered->second);
      return covered == cover.end();
    });
    if (ending != Ending::reached) show_fault({p});
    return {c_.poised(p).cell, {overwritten.begin(), overwritten.end()}};
  }

  // The block write overwrites what another process left in these cells. The writers then finish.
  void write_and_finish(const Processes& writers) {
    ++counts_.block_writes;
    for (const Process p : writers) {
      c_.step(p);
      if (c_.outcome() != "ok") throw FaultFound{};
    }
    if (c_.roll_forward(writers) != Ending::reached) show_fault(writers);
  }

  Cover cover_again(const Cover& old) {
    write_and_finish(coverers(old));
    Cover cover;
    for (Process p = 0; p < old.size(); ++p) add(p, cover);
    return cover;
  }

  // Tries a block write of only the cells that p wrote, and takes it back if that fails.
  bool try_partial_block_write(Process p, const SoloPrefix& run, Cover& cover) {
    const std::size_t begin = c_.length();
    const Round before = counts_;
    if (Cover next = cover; displace(p, run, next)) {
      cover = std::move(next);
      return true;
    }
    c_.take_back(begin);
    counts_ = before;
    return false;
  }

  // A displaced process may only displace processes with lower ids, so the recursion ends.
  bool displace(Process p, const SoloPrefix& run, Cover& cover) {
    if (run.cell.empty()) break_exclusion(p, run.overwritten);
    keep(p, run.cell, cover);
    if (run.overwritten.empty()) return true;
    if (run.overwritten.back() > p) return false;
    std::erase_if(cover, [&](const auto& entry) {
      return std::ranges::binary_search(run.overwritten, entry.second);
    });
    write_and_finish(run.overwritten);
    return std::ranges::all_of(run.overwritten, [&](Process q) {
      return displace(q, run_to_uncovered_write(q, cover), cover);
    });
  }

  // Replaces the steps from `begin` to `end`. The block write after them hides the difference.
  void splice(std::size_t begin, std::size_t end, const std::vector<Action>& steps) {
    const std::vector<Action> rest = c_.steps(end);
    c_.take_back(begin);
    try {
      c_.redo(steps);
      c_.redo(rest);
    } catch (const toolkit::Refused& refusal) {
      throw std::logic_error(std::string("a block write hid too little: ") + refusal.what());
    }
  }

  // Process p enters and the block write hides it, so one of the writers enters too.
  [[noreturn]] void break_exclusion(Process p, const Processes& writers) {
    c_.step(p);
    if (c_.outcome() == "ok" && !writers.empty()) write_and_finish(writers);
    if (c_.outcome() == "ok" && c_.n() > 1) {  // p is hidden, so any other process can enter.
      const Process other = p == 0 ? 1 : 0;
      if (c_.run_through(other, "enter") == Ending::spins) show_fault({other});
    }
    throw FaultFound{};
  }

  // Processes that spin cannot see the other active passages, so they also spin without them.
  [[noreturn]] void show_fault(const Processes& stuck) {
    if (c_.outcome() != "ok") throw FaultFound{};
    Processes others = c_.active();
    std::erase_if(others, [&](Process p) { return std::ranges::binary_search(stuck, p); });
    c_.erase_passages(others);
    if (c_.roll_forward(stuck) != Ending::finding)
      throw std::logic_error("the construction lost a livelock");
    throw FaultFound{};
  }

  toolkit::Computation& c_;
  bool is_greedy_;
  Round counts_;
};

toolkit::Note note_of(Process p, const Round& round, const Cover& cover) {
  constexpr std::size_t most_drawn = 256;
  const std::string who = "p" + std::to_string(p);
  toolkit::Note note{
      round.block_writes == 0
          ? who + " runs alone, and is stopped just before it writes " + round.cell +
                ". It has written nothing."
          : who + " writes cells that are covered before it comes to " + round.cell +
                ". Their coverers write them, which hides that; they finish, and cover again.",
      round.block_writes == 0 ? "cover" : "hide and cover",
      {{"covered", cover.size()}}};
  if (cover.size() <= most_drawn) note.covering = coverers(cover);
  return note;
}

}  // namespace

std::vector<Round> construct(toolkit::Computation& c, const Options& options) {
  Proof proof(c, options.is_greedy);
  Cover cover;
  std::vector<Round> rounds;
  try {
    for (Process p = 0; p < c.n(); ++p) {
      proof.add(p, cover);
      Round& round = rounds.emplace_back(proof.take_counts());
      round.cell = c.poised(p).cell;
      round.length = c.length();
      c.note(note_of(p, round, cover));
      if (options.after_round) options.after_round(rounds);
    }
  } catch (const FaultFound&) {
    if (c.outcome() == "exclusion-violated")
      c.note(
          {"One process gets in without writing outside the covered cells. A block write hides "
           "whatever it wrote, so another gets in too.",
           "break"});
  } catch (const LimitReached&) {
    c.take_back(rounds.empty() ? 0 : rounds.back().length);
  }
  return rounds;
}

}  // namespace adversary::registers
