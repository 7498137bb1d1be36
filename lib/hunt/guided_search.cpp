#include "lib/hunt/guided_search.h"

#include <fmt/core.h>

#include "lib/language/compiler/compile.h"
#include "lib/schedule/run.h"
#include "lib/witness/breach.h"

namespace adversary::hunt {
namespace {

// Playouts are cheap at a small N, and what a policy learns there of sites and effects carries
// over.
std::vector<ProgramPtr> ladder_to(const ProgramPtr& program) {
  std::vector<ProgramPtr> rungs;
  Configuration configuration = program->configuration();
  for (configuration.n = 4; configuration.n * 3 / 2 <= program->n();
       configuration.n *= configuration.n < 64 ? 2 : 4) {
    try {
      rungs.push_back(compile_again(*program, configuration));
    } catch (const InputError&) {  // A lock need not exist at every N.
    }
  }

  rungs.push_back(program);
  return rungs;
}

std::uint64_t longest_playout(const Options& options) {
  const std::uint64_t n = std::min(options.program->n(), 1U << 16);
  const std::uint64_t ample = (256 * n * n + 20'000) * std::min(options.passages, 1U << 10);
  return std::min({options.effort / 12 + 1, ample, std::uint64_t{1} << 26});
}

// The execution up to some point, and from there the last of the policies that were carried up.
void add_head_starts(const Witness& witness, const Climb& stage, std::vector<Recipe>& starts) {
  if (witness.moves.size() > stage.most_work / 4) return;
  const auto moves = std::make_shared<const std::vector<Move>>(witness.moves);
  Rng rng(stage.options.seed);
  for (const std::size_t quarters : {1, 2, 3}) {
    Recipe recipe{starts.empty() ? Policy::random(rng) : starts.back().policy, moves,
                  moves->size() * quarters / 4};
    recipe.policy.cast.choose_victim(*witness.victim, stage.options.program->n());
    starts.insert(starts.begin() + std::min<std::ptrdiff_t>(std::ssize(starts), 16), recipe);
  }
}

Catch play_again(const Options& options, const Recipe& recipe) {
  Catch result{{.program = options.program,
                .memory = options.memory,
                .made_by = "hunt",
                .measure = options.measure}};
  Witness& witness = result.witness;
  Options unlimited = options;
  unlimited.budget = {};
  Playout playout(unlimited);
  const Score score =
      playout.play(recipe.policy, recipe.opening(), recipe.most_work, &witness.moves);
  witness.limit = playout.limit();
  witness.outcome = witness.limit.empty() ? score.outcome : Outcome::limit;
  // An assumption can keep the victim from its first step, and the execution then shows nothing.
  if (!is_finding(score.outcome) &&
      std::ranges::count(witness.moves, playout.victim(), &Move::process) == 0)
    witness.moves.clear();
  if (!witness.moves.empty())
    witness.victim = is_finding(score.outcome) ? witness.moves.back().process : playout.victim();
  if (score.end == End::unbounded) witness.cycle_start = score.cycle_start;
  result.cost = score.cost;
  result.is_capped = score.end == End::cut;
  return result;
}

// A policy may be unfair. Only if round robin gets nobody further either is the lock to blame.
std::optional<Witness> fault_after(const Witness& witness, const Budget& budget) {
  if (witness.moves.empty() || witness.outcome != Outcome::ok) return std::nullopt;
  Witness more =
      run(witness.program, {.memory = witness.memory, .opening = witness.moves, .budget = budget});
  if (!is_finding(more.outcome)) return std::nullopt;
  if (auto cut = cut_at_breach(more)) more = std::move(*cut);
  if (!is_finding(more.outcome)) return std::nullopt;
  more.made_by = witness.made_by;
  more.measure = witness.measure;
  return more;
}

Catch conclude(const Options& options, Summit summit) {
  constexpr std::uint64_t most_after_a_halt = 300'000;
  constexpr std::size_t most_suspects = 4;
  Recipe& best = summit.best.front();
  if (options.budget.halted()) best.most_work = std::min(best.most_work, most_after_a_halt);
  Catch result = play_again(options, best);
  result.coverage = summit.coverage;

  if (best.score.is_final()) summit.stuck.insert(summit.stuck.begin(), best);
  for (std::size_t i = 0;
       i < std::min(most_suspects, summit.stuck.size()) && !options.budget.halted(); ++i) {
    const Recipe& suspect = summit.stuck[i];
    const std::uint64_t steps =
        suspect.score.end == End::deadlock ? options.effort : options.effort / 200;
    if (suspect.score.work > steps) continue;
    if (auto fault = fault_after(play_again(options, suspect).witness,
                                 options.budget.with_steps(steps + 100'000).without_progress()))
      return {std::move(*fault)};
  }
  if (options.budget.halted() && result.witness.outcome == Outcome::ok &&
      !result.witness.cycle_start)
    result.witness.outcome = Outcome::limit;
  return result;
}

class Ascent {
 public:
  Ascent(const Options& options, const Witness* head_start, const OnRound& on_round)
      : options_(options),
        head_start_(head_start),
        on_round_(on_round),
        rungs_(ladder_to(options.program)) {}

  std::uint64_t work() const { return work_; }

  // Half of the effort goes to the last rung.
  Summit climb_ladder(std::uint64_t effort, bool is_frugal) {
    constexpr std::size_t most_carried = 96;
    const std::uint64_t end = work_ + effort;
    Summit summit;
    for (std::size_t i = 0; i < rungs_.size(); ++i) {
      Climb stage = stage_at(i, is_frugal);
      stage.options.effort =
          stage.is_last ? end - std::min(work_, end) : effort / 2 / (rungs_.size() - 1);

      std::vector<Recipe> starts = std::move(summit.best);
      starts.resize(std::min(starts.size(), most_carried));
      if (!starts.empty()) {
        const std::uint64_t growth = is_frugal ? 1 : rungs_[i]->n() / rungs_[i - 1]->n();
        stage.likely_work = starts.front().score.work * growth * growth;
      }
      if (stage.is_last && head_start_ != nullptr) add_head_starts(*head_start_, stage, starts);
      summit = goes_on_ ? climb(stage, starts) : Summit{};
      work_ += summit.work;
      if (!summit.best.empty()) continue;
      Rng rng(stage.options.seed);  // It was halted, and there must still be something to play.
      summit.best = {{.policy = starts.empty() ? Policy::random(rng) : starts.front().policy,
                      .most_work = goes_on_ ? stage.most_work : 1}};
    }
    return summit;
  }

 private:
  Climb stage_at(std::size_t rung, bool is_frugal) {
    Climb stage{.options = options_.for_program(rungs_[rung]),
                .is_last = rung + 1 == rungs_.size(),
                .is_frugal = is_frugal};
    stage.options.seed = mix(options_.seed) + 2 * rung + is_frugal;
    stage.most_work = longest_playout(stage.options);
    stage.on_round = [this, rung](const Score& best, std::uint64_t more) {
      return goes_on_ = !on_round_ || on_round_(rungs_[rung]->n(), best.cost, work_ + more);
    };
    return stage;
  }

  const Options& options_;
  const Witness* head_start_;
  const OnRound& on_round_;
  std::vector<ProgramPtr> rungs_;
  std::uint64_t work_ = 0;
  bool goes_on_ = true;
};

}  // namespace

// At a large N a crowd allows few playouts, and a tree lock needs none. So a small cast gets a
// climb of its own.
Catch guide(const Options& options, const Witness* head_start, const OnRound& on_round) {
  constexpr std::uint32_t large = 128;
  Ascent ascent(options, head_start, on_round);
  std::optional<Summit> frugal;
  if (options.program->n() >= large) frugal = ascent.climb_ladder(options.effort / 3, true);

  const bool is_over = frugal && (frugal->best.front().score.is_final() || options.budget.halted());
  Summit summit = is_over ? Summit{}
                          : ascent.climb_ladder(
                                options.effort - std::min(ascent.work(), options.effort), false);
  if (frugal) {
    summit.coverage.add(frugal->coverage);
    frugal->coverage = summit.coverage;
  }
  if (is_over || (frugal && is_better(frugal->best.front().score, summit.best.front().score)))
    summit = std::move(*frugal);
  return conclude(options, std::move(summit));
}

}  // namespace adversary::hunt
