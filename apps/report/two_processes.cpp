// Recognizes, by what it does, a lock that is written for two processes but lacks `sides 2`.
#include "apps/report/analyzer.h"
#include "lib/machine/machine.h"

namespace adversary::report {
namespace {

struct SoloRun {
  std::vector<std::pair<Op, CellId>> accesses;
  bool ends_in_error = false;

  bool operator==(const SoloRun&) const = default;
};

SoloRun solo_run(const ProgramPtr& lock, ProcessId p) {
  constexpr std::size_t most_steps = 1000;  // A process that is alone may wait for ever.
  Machine machine(lock, MemoryModel::atomic);
  SoloRun run;
  for (std::size_t step = 0; step < most_steps && !machine.refusal({p}); ++step) {
    const Event event = machine.step(p);
    if (event.op == Op::rem) return run;
    if (has_cell(event.op)) run.accesses.emplace_back(event.op, event.cell);
  }
  run.ends_in_error = machine.poised(p).op == Op::fault;
  return run;
}

enum class ThirdProcess : std::uint8_t {
  is_provided_for,
  hits_error,   // It does so alone, where the first two do not.
  takes_a_side  // The first two use different cells, and it uses just those of one of them.
};

ThirdProcess third_process_of(const ProgramPtr& lock, const Program& at_two) {
  if (std::ranges::count(lock->files(), tournament_file, &Source::name) > 0)
    return ThirdProcess::is_provided_for;
  const SoloRun first = solo_run(lock, ProcessId{0});
  const SoloRun second = solo_run(lock, ProcessId{1});
  const SoloRun third = solo_run(lock, ProcessId{2});
  if (first.ends_in_error || second.ends_in_error) return ThirdProcess::is_provided_for;
  if (third.ends_in_error) return ThirdProcess::hits_error;
  const bool takes_a_side = first != second && (third == first || third == second) &&
                            lock->declared_cells() == at_two.declared_cells();
  return takes_a_side ? ThirdProcess::takes_a_side : ThirdProcess::is_provided_for;
}

}  // namespace

std::optional<Finding> Analyzer::third_process_finding(
    const std::vector<std::uint32_t>& sizes) const {
  if (sizes.size() < 2 || sizes[0] != 2 || sizes[1] != 3) return std::nullopt;
  std::optional<Finding> finding;
  Evidence ignored;  // If this is cut short, the lock is analyzed like any other.
  attempt(ignored, [&] {
    const ProgramPtr at_two = program(2);
    if (at_two->admits() != 1) return;
    // Every size is tried, because a tree that needs a power of two may fail at N = 3 alone.
    ThirdProcess third = ThirdProcess::is_provided_for;
    for (const std::uint32_t n : std::span(sizes).subspan(1)) {
      third = third_process_of(program(n, false, 0), *at_two);
      if (third == ThirdProcess::is_provided_for) return;
    }
    const search::Scope scope = scope_on(MemoryModel::atomic, std::nullopt);
    const PropertySelection exclusion = select_properties(
        [](const Property& property) { return property.violation == Outcome::exclusion_violated; });
    // A lock for any N may also treat one process differently, so sharing a side must be the cause.
    if (third == ThirdProcess::takes_a_side && find_violation(at_two, scope, exclusion)) return;
    finding = find_violation(program(3), scope, exclusion);
  });
  return finding;
}

}  // namespace adversary::report
