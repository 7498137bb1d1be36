// The invariant: the coverers are poised to write different cells, and nothing of their passages is
// visible. To anybody else the state looks like one in which all are in the remainder.
#include "constructions/registers/construct.h"

#include <algorithm>
#include <set>

namespace adversary::registers {
namespace {

using toolkit::Action;
using toolkit::Ending;
using toolkit::Process;
using toolkit::Processes;

using Cover = std::map<std::string, Process>;  // By cell.

struct Found {};  // The computation ends in a fault of the lock.

// A newcomer's run alone, up to its first write outside the cover.
struct Approach {
  std::string cell;       // Of that write; empty if it comes to `enter` instead.
  Processes overwritten;  // Those whose cells it wrote on the way.
};

// An approach that was not kept, as it may yet be.
struct Attempt {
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

  // The induction step: from p cells, covered by those below p, to one more.
  void add(Process p, Cover& cover) {
    std::vector<Attempt> attempts;
    for (;;) {
      const std::size_t begin = c_.length();
      const Approach run = approach(p, cover);
      if (run.cell.empty()) break_exclusion(p, is_greedy_ ? run.overwritten : coverers(cover));
      if (run.overwritten.empty()) return keep(p, run.cell, cover);
      if (is_greedy_ && hide_with_few(p, run, cover)) return;

      const std::size_t end = c_.length();
      attempts.push_back({begin, c_.steps(begin), run.cell, cover});
      cover = cover_again(cover);
      const auto fits = [&](const Attempt& attempt) {
        return is_greedy_ ? !cover.contains(attempt.cell) : has_same_cells(attempt.cover, cover);
      };
      if (fits(attempts.back())) return keep(p, run.cell, cover);
      splice(begin, end, {});
      if (const auto earlier = std::ranges::find_if(attempts, fits); earlier != attempts.end()) {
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

  // It sees nobody, so by progress it would enter if it went on.
  Approach approach(Process p, const Cover& cover) {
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

  // They write all at once, which wipes out what a newcomer left in their cells, and finish.
  void write_and_finish(const Processes& writers) {
    ++counts_.hidings;
    for (const Process p : writers) {
      c_.step(p);
      if (c_.outcome() != "ok") throw Found{};
    }
    if (c_.roll_forward(writers) != Ending::reached) show_fault(writers);
  }

  Cover cover_again(const Cover& old) {
    write_and_finish(coverers(old));
    Cover cover;
    for (Process p = 0; p < old.size(); ++p) add(p, cover);
    return cover;
  }

  // Only those whose cells were written need to move. It may not work, and is then taken back.
  bool hide_with_few(Process p, const Approach& run, Cover& cover) {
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

  // Each may in turn displace only lower ones, so this ends.
  bool displace(Process p, const Approach& run, Cover& cover) {
    if (run.cell.empty()) break_exclusion(p, run.overwritten);
    keep(p, run.cell, cover);
    if (run.overwritten.empty()) return true;
    if (run.overwritten.back() > p) return false;
    std::erase_if(cover, [&](const auto& entry) {
      return std::ranges::binary_search(run.overwritten, entry.second);
    });
    write_and_finish(run.overwritten);
    return std::ranges::all_of(run.overwritten,
                               [&](Process q) { return displace(q, approach(q, cover), cover); });
  }

  // The block write that follows hides the steps that go, and those that come.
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

  // The newcomer enters, and the block write hides it. So one of the writers enters too.
  [[noreturn]] void break_exclusion(Process p, const Processes& writers) {
    c_.step(p);
    if (c_.outcome() == "ok" && !writers.empty()) write_and_finish(writers);
    if (c_.outcome() == "ok" && c_.n() > 1) {  // It has written nothing, so anybody else will do.
      const Process other = p == 0 ? 1 : 0;
      if (c_.run_through(other, "enter") == Ending::spins) show_fault({other});
    }
    throw Found{};
  }

  // If they spin, they do so also without the passages that they cannot see.
  [[noreturn]] void show_fault(const Processes& stuck) {
    if (c_.outcome() != "ok") throw Found{};
    Processes others = c_.active();
    std::erase_if(others, [&](Process p) { return std::ranges::binary_search(stuck, p); });
    c_.erase_passages(others);
    if (c_.roll_forward(stuck) != Ending::finding)
      throw std::logic_error("the construction lost a livelock");
    throw Found{};
  }

  toolkit::Computation& c_;
  bool is_greedy_;
  Round counts_;
};

toolkit::Note note_of(Process p, const Round& round, const Cover& cover) {
  constexpr std::size_t most_drawn = 256;
  const std::string who = "p" + std::to_string(p);
  toolkit::Note note{
      round.hidings == 0
          ? who + " runs alone, and is stopped just before it writes " + round.cell +
                ". It has written nothing."
          : who + " writes cells that are covered before it comes to " + round.cell +
                ". Their coverers write them, which hides that; they finish, and cover again.",
      round.hidings == 0 ? "cover" : "hide and cover",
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
  } catch (const Found&) {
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
