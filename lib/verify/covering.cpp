#include "lib/verify/covering.h"

#include <fmt/core.h>

#include <map>
#include <numeric>

#include "lib/machine/machine.h"

namespace adversary {
namespace {

using Pair = std::pair<std::size_t, CellId>;  // A segment index and a cell.

struct CoveringAudit {
  const Program& program;
  const CoveringClaim& claim;
  Machine machine;
  std::map<ProcessId, std::vector<Event>> critical;  // ce(p, j) is at j - 1.
  // C(p, m), by p and m.
  std::map<std::pair<ProcessId, std::size_t>, std::vector<Event>> invocations;
  std::map<Pair, std::set<ProcessId>> active_writers;    // AW
  std::map<Pair, std::set<ProcessId>> covering_writers;  // CW
  CaseCounts cases = {{"R1", 0}, {"R2", 0}, {"R3", 0}, {"R4", 0}, {"rank", 0}};

  std::size_t induction_number() const { return claim.segment_lengths.size(); }
  bool is_covered(std::size_t m, CellId cell) const { return covering_writers.contains({m, cell}); }
};

// (7.11): a segment is a series of blocks, each one solo segment and then invocations.
AuditViolation read_structure(CoveringAudit& h, const std::vector<Move>& moves) {
  std::set<std::tuple<ProcessId, Op, CellId>> done;
  auto move = moves.begin();
  for (std::size_t m = 1; m <= h.induction_number(); ++m) {
    std::optional<ProcessId> running;
    for (std::size_t i = 0; i < h.claim.segment_lengths[m - 1]; ++i) {
      const Event e = h.machine.apply(*move++);
      ++h.cases["R3"];
      if (e.op == Op::enter) return fmt::format("R3: p{} enters", index(e.process));
      if (e.op == Op::invoke && running) {
        h.invocations[{*running, m}].push_back(e);
      } else if (e.op != Op::flip && done.emplace(e.process, e.op, e.cell).second) {
        running = e.process;
        h.critical[e.process].push_back(e);
        if (h.critical[e.process].size() != m)
          return fmt::format("(7.11): p{} has not one critical event a segment", index(e.process));
        if (e.op == Op::write) h.active_writers[{m, e.cell}].insert(e.process);
      } else if (running != e.process || h.invocations.contains({e.process, m})) {
        return fmt::format("(7.11): a solo segment of p{} is interrupted", index(e.process));
      }
    }
  }
  for (const auto& [p, events] : h.critical) {
    const Step next = h.machine.poised(p);
    if (next.op == Op::flip || done.contains({p, next.op, next.cell}))
      return fmt::format("(7.11): p{} stops within a solo segment", index(p));
    if (h.claim.covering.contains(p)) {
      if (next.op != Op::write)
        return fmt::format("(7.6): p{} covers, but is at no write", index(p));
      h.covering_writers[{events.size() + 1, next.cell}].insert(p);
    } else if (events.size() != h.induction_number()) {
      return fmt::format("(7.4): p{} is neither active nor covering", index(p));
    }
  }
  return {};
}

// An invocation covers a cell that the process wrote when the invoker was selected.
AuditViolation r1(CoveringAudit& h) {
  for (const auto& [place, invocations] : h.invocations) {
    const auto [p, m] = place;
    for (const Event& e : invocations) {
      ++h.cases["R1"];
      const std::size_t j = h.critical.at(e.process).size() + 1;
      const auto writers = h.active_writers.find({j, e.cell});
      if (j > m || !h.claim.covering.contains(e.process) || writers == h.active_writers.end() ||
          !writers->second.contains(p)) {
        return fmt::format("R1: p{} is no covering writer for p{}", index(e.process), index(p));
      }
    }
  }
  return {};
}

// A covered write is covered again after each later segment of its process.
AuditViolation r2(CoveringAudit& h) {
  for (const auto& [pair, writers] : h.active_writers) {
    if (!h.covering_writers.contains(pair)) continue;
    for (const ProcessId p : writers) {
      for (std::size_t m = pair.first; m <= h.critical.at(p).size(); ++m) {
        ++h.cases["R2"];
        const auto found = h.invocations.find({p, m});
        if (found == h.invocations.end() ||
            std::ranges::count(found->second, pair.second, &Event::cell) != 1) {
          return fmt::format("R2: C(p{}, {}) has not one invocation on {}", index(p), m,
                             h.program.cell_name(pair.second));
        }
      }
    }
  }
  return {};
}

// No other process accesses a cell after an uncovered write to it.
AuditViolation r4(CoveringAudit& h) {
  std::map<CellId, std::pair<std::size_t, ProcessId>> single;  // Only the first is kept.
  for (const auto& [pair, writers] : h.active_writers) {
    if (!h.covering_writers.contains(pair))
      single.try_emplace(pair.second, pair.first, *writers.begin());
  }
  for (const auto& [q, events] : h.critical) {
    for (std::size_t j = 2; j <= events.size(); ++j) {
      const Event& e = events[j - 1];
      const auto found = single.find(e.cell);
      h.cases["R4"] += found != single.end();
      if (found == single.end() || found->second.second == q) continue;
      const std::size_t m = found->second.first;
      if (j < m && (e.op == Op::write ? h.is_covered(j, e.cell) : events.size() < m)) continue;
      return fmt::format("R4: p{} accesses {}, whose single writer is p{}", index(q),
                         h.program.cell_name(e.cell), index(found->second.second));
    }
  }
  return {};
}

// (7.15) and (7.16)
AuditViolation ranks(CoveringAudit& h) {
  const std::int64_t c = h.claim.c;
  for (const auto& [pair, covering] : h.covering_writers) {
    const auto active = h.active_writers.find(pair);
    if (active == h.active_writers.end()) continue;
    ++h.cases["rank"];
    const std::int64_t req =
        c * (std::ssize(active->second) + c - std::ssize(h.claim.segment_lengths));
    if (std::ssize(covering) < req) {
      return fmt::format("rank: ({}, {}) has {} covering writers and needs {}", pair.first,
                         h.program.cell_name(pair.second), covering.size(), req);
    }
  }
  return {};
}

}  // namespace

AuditViolation check_solo_behaviour(const ProgramPtr& program, const std::vector<Move>& moves,
                                    CaseCounts* cases) {
  if (cases != nullptr) (*cases)["solo behaviour"] += moves.size();
  Machine machine(program, MemoryModel::safe);
  std::map<ProcessId, std::vector<Event>> events;
  for (const Move& move : moves) {
    if (const auto refusal = machine.refusal(move)) return "no computation: " + *refusal;
    events[move.process].push_back(machine.apply(move));
  }
  for (const auto& [p, own] : events) {
    Machine alone(program, MemoryModel::safe);
    for (const Event& e : own) {
      const Event expected = alone.step(p);
      const Op op = e.op == Op::invoke && &e == &own.back() ? Op::write : e.op;
      if (op != expected.op || e.cell != expected.cell || e.value != expected.value)
        return fmt::format("solo: p{}'s {} at line {} is not as alone", index(p), name(e.op),
                           e.line);
    }
  }
  return {};
}

AuditViolation check_covering(const ProgramPtr& program, const std::vector<Move>& moves,
                              const CoveringClaim& claim, CaseCounts* cases) {
  const auto& lengths = claim.segment_lengths;
  if (std::accumulate(lengths.begin(), lengths.end(), std::size_t{0}) != moves.size())
    return "(7.11): the segments are not the whole computation";
  if (auto violation = check_solo_behaviour(program, moves, cases)) return violation;
  CoveringAudit h{*program, claim, Machine(program, MemoryModel::safe)};
  if (auto violation = read_structure(h, moves)) return violation;
  for (const auto condition : {r1, r2, r4, ranks}) {
    if (auto violation = condition(h)) return violation;
  }
  if (cases != nullptr) add_cases(*cases, h.cases);
  return {};
}

}  // namespace adversary
