#include "constructions/fences/construct.h"

#include "constructions/erasing/report.h"
#include "constructions/fences/phases.h"

namespace adversary::fences {
namespace {

// Whether a write takes the place of a buffered one, which x86 would not do.
bool replaces_a_write(const Witness& witness) {
  Machine machine(witness.program, MemoryModel::tso_coalescing);
  return std::ranges::any_of(witness.moves, [&](const Move& move) {
    const std::size_t before = machine.buffered(move.process);
    return machine.apply(move).op == Op::write && machine.buffered(move.process) == before;
  });
}

class Proof {
 public:
  Proof(const ProgramPtr& program, const Request& options, Tactics tactics)
      : options_(options),
        c_(program, budget_for(options, *program)),
        phases_(program, c_, history_, tactics, options.audit),
        result_{{.witness = {.program = program, .made_by = "fences", .measure = scope.measure},
                 .tactics = tactics}} {}

  // Theorems 2 and 3.
  Result run() && {
    try {
      history_.start_all(c_);  // H_0
      play_rounds();
      if (history_.has_two_active()) result_.ending = EndReason::round_limit;
      if (!history_.active().empty()) history_.finish_alone(c_, history_.active().front());
      extract_costliest_passage();
    } catch (const EarlyStop& stop) {
      history_.extract_stop(c_, stop, result_);
    }
    result_.witness.memory =
        replaces_a_write(result_.witness) ? MemoryModel::tso_coalescing : MemoryModel::tso;
    result_.audited = phases_.audited();
    result_.unlisted_inequalities = phases_.unlisted_inequalities();
    result_.stages = phases_.take_stages();
    result_.steps = c_.steps_taken();
    return std::move(result_);
  }

 private:
  void play_rounds() {
    try {
      while (history_.has_two_active() && result_.rounds.size() < options_.rounds) play_round();
    } catch (const EarlyStop& stop) {
      if (stop.outcome != Outcome::no_progress) throw;
      // A cycle is only fair if the spinner's buffer drains, so let it drain and spin again alone.
      const ProcessId spinner = stop.culprits.front();
      if (c_.status(spinner) != Status::invisible) throw;
      history_.finish_alone(c_, spinner);
      require(false, "Lemma 3: a process that spins unseen spins alone");
    }
  }

  // From H_i to H_i+1: one more fence for each survivor, and one more finished process.
  void play_round() {
    Round& round = result_.rounds.emplace_back();
    show_round(options_.budget, result_.tactics, result_.rounds.size(), history_.active().size());
    const auto play = [&](PhaseKind kind) {
      if (!history_.has_two_active()) return;
      round.push_back(phases_.play(kind, result_.rounds.size()));
      if (round.back().finished) history_.mark_regular(c_);
    };
    c_.forget_erased();
    const std::size_t finished_before = c_.promoted().size();
    play(PhaseKind::read);
    play(PhaseKind::write);
    if (history_.has_two_active() && !round.back().completed_fence) {
      // A comparison reads, so the last of several writers to one cell must finish first.
      if (round.back().high_contention_steps > 0) play(PhaseKind::regularization);
      play(PhaseKind::comparison);
    }
    if (c_.promoted().size() == finished_before) play(PhaseKind::regularization);
  }

  void extract_costliest_passage() {
    absl::flat_hash_map<ProcessId, FinishedPassage> passages;
    c_.for_each_step([&](ProcessId p, Op op) {
      if (op == Op::fence) ++passages[p].fences;
      if (is_comparison(op)) ++passages[p].comparisons;
    });
    for (const ProcessId p : c_.promoted()) {
      result_.passages.push_back(
          {p, c_.critical_events(p), passages[p].fences, passages[p].comparisons});
      if (result_.passages.back().drains() >= result_.forced())
        result_.victim = result_.passages.size() - 1;
    }
    history_.extract_passage(c_, result_.victim, result_);
  }

  const Request& options_;
  ErasableComputation c_;
  History history_;
  Phases phases_;
  Result result_;
};

}  // namespace

Result construct(const ProgramPtr& program, const Request& options) {
  scope.require(*program);
  return best_of_tactics(options.tactics,
                         [&](Tactics tactics) { return Proof(program, options, tactics).run(); });
}

}  // namespace adversary::fences
