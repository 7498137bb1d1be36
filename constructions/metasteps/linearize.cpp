#include "constructions/metasteps/linearize.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>
#include <random>
#include <stdexcept>

#include "constructions/erasing/snapshot.h"
#include "constructions/metasteps/encode.h"
#include "lib/base/json.h"

namespace adversary::metasteps {
namespace {

// Breaks the ties of the partial order: at random if there is a seed, else oldest first.
class TieBreaker {
 public:
  explicit TieBreaker(std::optional<std::uint64_t> seed) {
    if (seed) random_.emplace(*seed);
  }

  std::uint64_t priority() { return random_ ? (*random_)() : 0; }

  void shuffle(std::vector<Move>& moves, std::size_t first) {
    if (!random_) return;
    for (std::size_t count = moves.size() - first; count > 1; --count) {
      std::swap(moves[first + count - 1], moves[first + (*random_)() % count]);
    }
  }

 private:
  std::optional<std::mt19937_64> random_;
};

// Sorts the metasteps topologically, by Kahn's algorithm.
std::vector<MetastepId> total_order(const std::vector<Metastep>& metasteps, TieBreaker& ties) {
  // The successors of id are successors[start[id]] up to successors[start[id + 1]].
  std::vector<std::size_t> start(metasteps.size() + 1);
  for (const Metastep& metastep : metasteps) {
    for_each_predecessor(metastep, [&](MetastepId below) { ++start[below]; });
  }
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<MetastepId> successors(start.back());
  std::vector<std::uint32_t> awaited(metasteps.size());

  using Ready = std::pair<std::uint64_t, MetastepId>;
  std::priority_queue<Ready, std::vector<Ready>, std::greater<>> ready;
  for (MetastepId id = 0; id < metasteps.size(); ++id) {
    for_each_predecessor(metasteps[id], [&](MetastepId below) {
      successors[--start[below]] = id;
      ++awaited[id];
    });
    if (awaited[id] == 0) ready.emplace(ties.priority(), id);
  }

  std::vector<MetastepId> sequence;
  sequence.reserve(metasteps.size());
  while (!ready.empty()) {
    const MetastepId id = ready.top().second;
    ready.pop();
    sequence.push_back(id);
    for (std::size_t edge = start[id]; edge < start[id + 1]; ++edge) {
      if (--awaited[successors[edge]] == 0) ready.emplace(ties.priority(), successors[edge]);
    }
  }
  if (sequence.size() != metasteps.size()) {
    throw std::logic_error("the order on the metasteps has a cycle, against Lemma 5.2");
  }
  return sequence;
}

std::vector<ProcessId> joined_by(const Metastep& metastep, Op op) {
  std::vector<ProcessId> processes;
  for (const JoinedStep& joined : metastep.joined_steps) {
    if (joined.op == op) processes.push_back(joined.process);
  }
  return processes;
}

// SEQ: the hidden writes come first, then the owner's step, then the reads.
void expand(const Metastep& metastep, TieBreaker& ties, std::vector<Move>& moves) {
  const auto append_joined = [&](Op op) {
    const std::size_t first = moves.size();
    for (const JoinedStep& joined : metastep.joined_steps) {
      if (joined.op == op) moves.push_back({joined.process});
    }
    ties.shuffle(moves, first);
  };
  append_joined(Op::write);
  moves.push_back({metastep.owner});
  append_joined(Op::read);
}

// PLIN: keeps the metasteps that are below one of `tops`.
void keep_below(const std::vector<Metastep>& metasteps, const std::vector<MetastepId>& tops,
                std::vector<MetastepId>& sequence) {
  std::vector<bool> kept(metasteps.size());
  for (const MetastepId top : tops) kept[top] = true;
  std::for_each(sequence.rbegin(), sequence.rend(), [&](MetastepId id) {
    if (!kept[id]) return;
    for_each_predecessor(metasteps[id], [&](MetastepId below) { kept[below] = true; });
  });
  std::erase_if(sequence, [&](MetastepId id) { return !kept[id]; });
}

// The `enter` of the last process that finished.
MetastepId last_holders_enter(const Construction& construction) {
  const auto& chain = construction.chains[construction.order[construction.stages - 1]];
  return *std::find_if(chain.begin(), chain.end(),
                       [&](MetastepId id) { return construction.metasteps[id].op == Op::enter; });
}

std::vector<MetastepId> predecessors(const Metastep& metastep) {
  std::vector<MetastepId> ids;
  for_each_predecessor(metastep, [&](MetastepId id) { ids.push_back(id); });
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return ids;
}

std::string order_annotation(const Construction& construction,
                             const std::optional<JsonObject>& code) {
  JsonObject json;
  json.add("note", "order")
      .add("order", construction.order)
      .add("metasteps", construction.metasteps.size());
  if (code) json.add("code", *code);
  return json.text();
}

std::string metastep_annotation(const Construction& construction, MetastepId id) {
  const Metastep& metastep = construction.metasteps[id];
  JsonObject json;
  json.add("note", "metastep")
      .add("id", id)
      .add("type", !has_cell(metastep.op) ? "critical" : name(metastep.op))
      .add("owner", metastep.owner)
      .add("entry", metastep.op == Op::flip ? "(coin)" : to_text(owners_entry(metastep)))
      .add("after", predecessors(metastep));
  if (has_cell(metastep.op)) json.add("var", construction.program->cell_name(metastep.cell));
  if (metastep.op == Op::write) {
    json.add("hidden", joined_by(metastep, Op::write))
        .add("readers", joined_by(metastep, Op::read))
        .add("prereads", metastep.prereads);
  }
  return json.text();
}

}  // namespace

Witness witness_of(const Construction& construction, const WitnessOptions& options) {
  const auto& metasteps = construction.metasteps;
  const Outcome outcome = construction.outcome;
  const bool finding = is_finding(outcome);
  Witness witness{.program = construction.program,
                  .made_by = "metasteps",
                  .outcome = outcome,
                  .measure = scope.measure,
                  .limit = construction.limit,
                  .assumption = construction.assumption};

  // Without a seed the newest metasteps come last, and they are the second `enter` or the loop.
  TieBreaker ties(finding ? std::nullopt : options.seed);
  std::vector<MetastepId> sequence = total_order(metasteps, ties);
  if (finding) {
    const std::uint32_t victim = construction.order[construction.stages];
    const std::vector<MetastepId>& chain = construction.chains[victim];
    witness.victim = ProcessId{victim};
    if (outcome == Outcome::exclusion_violated) {
      keep_below(metasteps, {last_holders_enter(construction), chain.back()}, sequence);
    } else if (outcome == Outcome::algorithm_error) {
      // A process may fail before its first step.
      keep_below(metasteps, chain, sequence);
    }
  }

  if (options.annotate)
    witness.annotations.push_back({0, order_annotation(construction, options.code)});
  for (const MetastepId id : sequence) {
    // A run that was cut short may have millions of metasteps, and proves nothing about them.
    if (options.annotate && outcome != Outcome::limit &&
        construction.order.size() <= erasing::most_in_a_snapshot) {
      witness.annotations.push_back({witness.moves.size(), metastep_annotation(construction, id)});
    }
    expand(metasteps[id], ties, witness.moves);
  }
  if (outcome == Outcome::no_progress) {
    witness.cycle_start = witness.moves.size() - construction.cycle_length;
  }
  return witness;
}

}  // namespace adversary::metasteps
