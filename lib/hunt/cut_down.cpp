#include "lib/hunt/cut_down.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <bit>

#include "lib/hunt/ledger.h"

namespace adversary::hunt {
namespace {

class Cutter {
 public:
  Cutter(const Options& options, Witness& witness, std::uint64_t effort)
      : machine_(options), witness_(witness), effort_(effort) {}

  std::uint64_t run() {
    work_ = witness_.moves.size();
    std::optional<Ledger> whole = ledger_of(machine_, witness_);
    if (!whole) return work_;
    ledger_ = std::move(*whole);
    drop_steps();
    for (bool shrank = true; shrank && may_go_on();) {
      const std::size_t before = witness_.moves.size();
      drop_processes();
      drop_steps();
      shrank = witness_.moves.size() < before;
    }
    return work_;
  }

 private:
  bool may_go_on() const { return work_ + witness_.moves.size() <= effort_ && !budget_.halted(); }

  bool shows_as_much(const Ledger& ledger, const Witness& shorter) const {
    if (ledger.entries.size() < shorter.moves.size()) return false;
    if (witness_.outcome == Outcome::no_progress) return ledger.is_livelock;
    if (is_finding(witness_.outcome))
      return ledger.outcome == witness_.outcome &&
             shorter.moves.back().process == witness_.moves.back().process;
    if (witness_.cycle_start) return ledger.is_unbounded;
    return ledger.outcome == Outcome::ok && ledger.cost >= ledger_.cost && ledger.passage_end > 0;
  }

  bool try_keeping(const std::vector<bool>& kept) {
    Witness shorter{.victim = witness_.victim};
    for (std::size_t at = 0; at < kept.size(); ++at) {
      if (witness_.cycle_start == at) shorter.cycle_start = shorter.moves.size();
      if (kept[at]) shorter.moves.push_back(witness_.moves[at]);
    }
    if (shorter.moves.empty() || shorter.moves.size() == kept.size()) return false;
    work_ += kept.size();
    try {
      std::optional<Ledger> ledger = ledger_of(machine_, shorter);
      if (!ledger || !shows_as_much(*ledger, shorter)) return false;
      ledger_ = std::move(*ledger);
    } catch (const CutShort&) {
      return false;
    }
    witness_.moves = std::move(shorter.moves);
    witness_.cycle_start = shorter.cycle_start;
    return true;
  }

  // The steps for which the witness is there.
  std::vector<bool> goals() const {
    const auto& entries = ledger_.entries;
    std::vector<bool> goals(entries.size());
    absl::flat_hash_set<Seat> seen;
    for (std::size_t at = entries.size(); at-- > 0;) {
      const bool is_its_last = seen.insert(entries[at].seat).second;
      if (witness_.cycle_start) {
        goals[at] = at >= *witness_.cycle_start ||
                    (is_its_last && witness_.outcome == Outcome::no_progress);
      } else if (is_finding(witness_.outcome)) {
        goals[at] = at + 1 == entries.size() || (is_its_last && entries[at].op == Op::enter);
      } else {
        goals[at] =
            at + 1 == ledger_.passage_end ||
            (entries[at].is_charged && ledger_.passage_begin <= at && at < ledger_.passage_end);
      }
    }
    return goals;
  }

  // From the back: a step stays if one that stays reads from it, pays for it, or comes later in its
  // process. But a loop that leaves no trace goes.
  void drop_steps() {
    if (budget_.margin_used() > 0.2) return;
    struct Line {
      std::vector<std::uint32_t> loose;   // Kept only to lead to a later step; the latest first.
      std::uint32_t firm = Ledger::none;  // The step after those.
    };
    const auto& entries = ledger_.entries;
    std::vector<bool> needed = goals();
    std::vector<bool> kept(entries.size());
    absl::flat_hash_map<Seat, Line> lines;
    absl::flat_hash_map<std::uint64_t, std::uint32_t> next_in_state;
    for (std::uint32_t at = entries.size(); at-- > 0;) {
      const Ledger::Entry& entry = entries[at];
      Line& line = lines[entry.seat];
      if (!needed[at] && line.firm == Ledger::none) continue;

      const auto [again, is_new] = next_in_state.try_emplace(entry.state, at);
      if (needed[at] || entry.leaves_a_trace) {
        line.loose.clear();
        line.firm = at;
      } else if (!is_new && again->second <= line.firm && kept[again->second]) {
        for (; !line.loose.empty() && line.loose.back() < again->second; line.loose.pop_back())
          kept[line.loose.back()] = false;
        continue;
      } else {
        line.loose.push_back(at);
      }
      kept[at] = true;
      again->second = at;
      const bool needs_source =
          reads_cell(entry.op) || (witness_.cycle_start && at >= *witness_.cycle_start);
      if (needs_source && entry.source != Ledger::none) needed[entry.source] = true;
      if (needed[at] && entry.cause != Ledger::none && !is_finding(witness_.outcome))
        needed[entry.cause] = true;
    }
    try_keeping(kept);
  }

  // Halves of the others, then quarters, and so on down to single ones.
  void drop_processes() {
    std::vector<ProcessId> others;
    for (const Move& move : witness_.moves) {
      if (move.process != witness_.victim && (others.empty() || others.back() != move.process))
        others.push_back(move.process);
    }
    std::ranges::sort(others);
    others.erase(std::unique(others.begin(), others.end()), others.end());

    for (std::size_t length = std::bit_ceil(others.size()); length > 0; length /= 2) {
      for (std::size_t first = 0; first < others.size() && may_go_on();) {
        const std::size_t end = std::min(first + length, others.size());
        std::vector<bool> kept(witness_.moves.size());
        for (std::size_t at = 0; at < kept.size(); ++at) {
          const ProcessId p = witness_.moves[at].process;
          kept[at] = p == witness_.victim || p < others[first] || p > others[end - 1];
        }
        if (try_keeping(kept)) {
          others.erase(others.begin() + static_cast<std::ptrdiff_t>(first),
                       others.begin() + static_cast<std::ptrdiff_t>(end));
        } else {
          first = end;
        }
      }
    }
  }

  DenseMachine machine_;
  Witness& witness_;
  std::uint64_t effort_;
  const Budget& budget_ = machine_.options().budget;
  Ledger ledger_;
  std::uint64_t work_ = 0;
};

}  // namespace

std::uint64_t cut_down(const Options& options, Witness& witness, std::uint64_t effort) {
  return Cutter(options.for_program(witness.program), witness, effort).run();
}

}  // namespace adversary::hunt
