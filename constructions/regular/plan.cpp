#include "constructions/regular/plan.h"

#include "constructions/regular/stop.h"
#include "lib/math/independent_set.h"

namespace adversary::regular {
namespace {

// Figure 5.8: writes, failing comparisons, comparisons of which at most one succeeds, reads.
void append_in_order(Computation& c, CellId cell, const std::vector<ProcessId>& contenders) {
  std::vector<ProcessId> comparisons;
  std::vector<ProcessId> reads;
  for (const ProcessId p : contenders) {
    const Op op = c.poised(p).op;
    if (op == Op::write) {
      c.step(p);
    } else {
      (op == Op::read ? reads : comparisons).push_back(p);
    }
  }
  const auto promote_writer = [&] {
    if (const auto writer = c.invisible_writer(cell)) c.promote(*writer);
  };
  promote_writer();  // LW(v)

  const Value alpha = c.value(cell);
  std::vector<ProcessId> matching;
  for (const ProcessId p : comparisons) {
    if (c.poised(p).expected == alpha) {
      matching.push_back(p);
    } else {
      c.step(p);
    }
  }
  for (const ProcessId p : matching) {
    c.step(p);
    promote_writer();  // SC(v)
  }
  for (const ProcessId p : reads) c.step(p);
}

}  // namespace

Plan make_plan(const Computation& c, const NextEvents& next, std::vector<Treatment> treatments) {
  Plan plan{std::move(treatments), std::vector<bool>(c.program().n())};

  // The set K of (5.111): a cell that is ordered must be local to nobody who stays.
  std::vector<bool> killed(c.program().n());
  for (std::size_t i = 0; i < next.size(); ++i) {
    if (plan.treatments[i] != Treatment::order) continue;
    if (const auto home = c.invisible_home(next[i].cell, next[i].contenders.front())) {
      killed[index(*home)] = true;
    }
  }

  // Contenders for one cell are a clique (R2). Those that are ordered do not conflict, so each is
  // a clique of its own; they can still be in the way at another cell.
  CliqueGraph graph;
  std::vector<ProcessId> process_of;
  absl::flat_hash_map<ProcessId, std::uint32_t> vertex_of;
  bool separates = false;
  for (std::uint32_t i = 0; i < next.size(); ++i) {
    const Treatment treatment = plan.treatments[i];
    if (treatment == Treatment::drop) continue;
    separates = separates || treatment != Treatment::order;
    for (const ProcessId p : next[i].contenders) {
      if (killed[index(p)]) continue;
      graph.clique_of.push_back(treatment == Treatment::order ? next.size() + process_of.size()
                                                              : i);
      process_of.push_back(p);
      if (treatment == Treatment::separate_one) break;
    }
  }

  for (std::uint32_t i = 0; i < next.size(); ++i) {
    if (plan.treatments[i] == Treatment::drop || plan.treatments[i] == Treatment::order) continue;
    const auto link = [&](ProcessId p) {
      if (vertex_of.empty()) {  // Many rounds have no link at all.
        vertex_of.reserve(process_of.size());
        for (std::uint32_t v = 0; v < process_of.size(); ++v) vertex_of[process_of[v]] = v;
      }
      if (const auto v = vertex_of.find(p); v != vertex_of.end())
        graph.links.push_back({v->second, i});
    };
    const NextEvents::Contest contest = next[i];
    if (const auto home = c.invisible_home(contest.cell, contest.contenders.front()))
      link(*home);                                                        // R1
    for (const auto& accessor : contest.earlier) link(accessor.process);  // R2
  }

  const IndependentSet independent = independent_set(std::move(graph));
  require(independent.vertices.size() >= turan_bound(process_of.size(), independent.edges),
          "Theorem 5.1");
  for (const std::uint32_t v : independent.vertices) plan.kept[index(process_of[v])] = true;
  plan.kept_count = independent.vertices.size();
  plan.vertices = separates ? process_of.size() : 0;
  plan.edges = independent.edges;
  return plan;
}

std::vector<ProcessId> append_next_events(Computation& c, const NextEvents& next,
                                          const Plan& plan) {
  for (std::size_t i = 0; i < next.size(); ++i) {
    for (const ProcessId p : next[i].contenders) {
      if (!plan.kept[index(p)]) c.erase(p);  // Lemma 5.1
    }
  }

  const auto promoted_before = static_cast<std::ptrdiff_t>(c.promoted().size());
  std::vector<ProcessId> kept;
  for (std::size_t i = 0; i < next.size(); ++i) {
    kept.clear();
    for (const ProcessId p : next[i].contenders) {
      if (plan.kept[index(p)]) kept.push_back(p);
    }
    if (kept.empty()) continue;
    if (plan.treatments[i] == Treatment::order) {
      append_in_order(c, next[i].cell, kept);
    } else {
      c.step(kept.front());  // Of a clique, only one is kept.
    }
  }
  return {c.promoted().begin() + promoted_before, c.promoted().end()};
}

}  // namespace adversary::regular
