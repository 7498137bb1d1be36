#include "lib/schedule/hunt/hunt.h"

#include <fmt/core.h>

#include "lib/language/compiler/compile.h"
#include "lib/schedule/run.h"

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

std::uint64_t longest_playout(const Game& game, std::uint64_t effort) {
  const std::uint64_t n = std::min(game.program->n(), 1U << 16);
  const std::uint64_t ample = (256 * n * n + 20'000) * std::min(game.passages, 1U << 10);
  return std::min({effort / 16 + 1, ample, std::uint64_t{1} << 26});
}

// The execution up to some point, and from there the best policy so far.
void add_head_starts(const Witness& witness, const Climb& stage, std::vector<Recipe>& starts) {
  if (witness.moves.size() > stage.most_work / 4) return;
  const auto moves = std::make_shared<const std::vector<Move>>(witness.moves);
  Dice dice(stage.seed);
  for (const std::size_t quarters : {1, 2, 3}) {
    Recipe recipe{starts.empty() ? Policy::random(dice) : starts.back().policy, moves,
                  moves->size() * quarters / 4};
    recipe.policy.cast.choose_victim(*witness.victim, stage.game.program->n());
    starts.insert(starts.begin() + std::min<std::ptrdiff_t>(std::ssize(starts), 16), recipe);
  }
}

Catch play_again(const Game& game, const Recipe& recipe) {
  Catch result{
      {.program = game.program, .memory = game.memory, .made_by = "hunt", .measure = game.measure}};
  Witness& witness = result.witness;
  const Budget unlimited;
  Playout playout(game, unlimited);
  const Score score =
      playout.play(recipe.policy, recipe.opening(), recipe.most_work, &witness.moves);
  witness.limit = playout.limit();
  witness.outcome = witness.limit.empty() ? score.outcome : Outcome::limit;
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
  more.made_by = witness.made_by;
  more.measure = witness.measure;
  return more;
}

Catch conclude(const Game& game, const Options& options, Summit summit) {
  constexpr std::uint64_t most_after_a_halt = 300'000;
  constexpr std::size_t most_suspects = 4;
  Recipe& best = summit.best.front();
  if (options.budget.halted()) best.most_work = std::min(best.most_work, most_after_a_halt);
  Catch result = play_again(game, best);

  if (best.score.is_final()) summit.stuck.insert(summit.stuck.begin(), best);
  for (std::size_t i = 0;
       i < std::min(most_suspects, summit.stuck.size()) && !options.budget.halted(); ++i) {
    const Recipe& suspect = summit.stuck[i];
    const std::uint64_t steps =
        suspect.score.end == End::deadlock ? options.effort : options.effort / 200;
    if (suspect.score.work > steps) continue;
    if (auto fault = fault_after(play_again(game, suspect).witness,
                                 options.budget.with_steps(steps + 100'000).without_progress()))
      return {std::move(*fault)};
  }
  if (options.budget.halted() && result.witness.outcome == Outcome::ok &&
      !result.witness.cycle_start)
    result.witness.outcome = Outcome::limit;
  return result;
}

}  // namespace

Catch guide(const Game& game, const Options& options) {
  constexpr std::size_t most_carried = 96;
  const ForEach in_turn = [](std::size_t count, const auto& call) {
    for (std::size_t i = 0; i < count; ++i) call(i);
  };
  const std::vector<ProgramPtr> rungs = ladder_to(game.program);
  std::uint64_t work = 0;
  bool goes_on = true;
  Summit summit;
  for (std::size_t i = 0; i < rungs.size(); ++i) {
    Climb stage{.game = game,
                .seed = mix(options.seed) + i,
                .is_last = i + 1 == rungs.size(),
                .for_each = options.for_each ? options.for_each : in_turn,
                .budget = options.budget};
    stage.game.program = rungs[i];
    stage.effort = stage.is_last ? options.effort - std::min(work, options.effort)
                                 : options.effort / 2 / (rungs.size() - 1);
    stage.most_work = longest_playout(stage.game, options.effort);
    stage.on_round = [&](const Score& best, std::uint64_t more) {
      return goes_on = !options.on_round || options.on_round(rungs[i]->n(), best.cost, work + more);
    };

    std::vector<Recipe> starts = std::move(summit.best);
    starts.resize(std::min(starts.size(), most_carried));
    if (stage.is_last && options.head_start != nullptr)
      add_head_starts(*options.head_start, stage, starts);
    summit = goes_on ? climb(stage, starts) : Summit{};
    work += summit.work;

    if (!summit.best.empty()) continue;
    Dice dice(options.seed);
    summit.best = {{.policy = starts.empty() ? Policy::random(dice) : starts.front().policy,
                    .most_work = goes_on ? stage.most_work : 1}};
  }
  Catch result = conclude(game, options, std::move(summit));
  result.work = work;
  return result;
}

}  // namespace adversary::hunt
