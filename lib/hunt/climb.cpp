#include "lib/hunt/climb.h"

#include <algorithm>

#include "lib/base/threads.h"

namespace adversary::hunt {
namespace {

// These were chosen by trial on the catalogue; none is critical.
constexpr std::size_t most_climbers = 16;
constexpr std::uint64_t rounds = 24;
constexpr std::uint64_t playouts_for_a_climber = 600;  // With fewer left, climbers are given up.
constexpr std::uint64_t patience = 250;  // Playouts without a gain, before a new start.
constexpr int tries_for_a_start = 12;

// It mutates one policy again and again, and starts anew when that gets it no further.
class Climber {
 public:
  Climber(const Climb& climb, std::uint64_t seed) : climb_(climb), rng_(seed) {}

  std::vector<const Recipe*> starts;  // Yet to be tried.
  std::vector<Recipe> peaks;

  std::optional<Recipe> now;
  std::optional<Recipe> best;
  std::optional<Recipe> stuck;
  std::uint64_t work = 0;
  Coverage coverage;
  bool may_single_out = false;

  void follow(const Recipe& recipe) {
    now = recipe;
    sample_.clear();
    since_gain_ = until_gain_ = 0;
  }

  // `settled` is the part of its execution that may be taken as it is.
  void climb_for(std::uint64_t quota, std::uint64_t most_work, double settled) {
    Playout playout(climb_.options);
    most_work_ = most_work;
    if (now && settled > 0) settle(playout, settled);
    for (const std::uint64_t end = work + quota;
         work < end && !climb_.options.budget.halted() && !(best && best->score.is_final());) {
      if (!now || since_gain_ > std::max<std::uint64_t>(patience, 2 * until_gain_)) {
        start_anew(playout, end);
      } else if (sample_.empty() && since_gain_ == 0) {
        now->score = play(playout, *now);
        sample_.swap(playout.sample());
        ++since_gain_;
      } else {
        step(playout);
      }
    }
    coverage.add(playout.coverage());
  }

 private:
  Score play(Playout& playout, Recipe& recipe, std::vector<Move>* record = nullptr) {
    if (climb_.is_frugal) recipe.policy.cast.thin_out(rng_);
    const Score score = playout.play(recipe.policy, recipe.opening(), most_work_, record);
    work += score.work;

    const auto keep = [&](std::optional<Recipe>& place) {
      place = recipe;
      place->score = score;
      place->most_work = most_work_;
    };
    if (!best || is_better(score, best->score)) keep(best);
    if (score.end == End::stuck && (!stuck || score.work < stuck->score.work)) keep(stuck);
    return score;
  }

  void start_anew(Playout& playout, std::uint64_t end) {
    if (now && !climb_.is_last && peaks.size() < 64) peaks.push_back(*now);
    now.reset();
    constexpr std::uint64_t tastes[] = {0, 1, 8, 16, 32};
    taste_ = {tastes[rng_.below(std::size(tastes))], tastes[rng_.below(3)]};
    for (int i = 0; i < tries_for_a_start && (i == 0 || work < end); ++i) {
      Recipe fresh = starts.empty() ? Recipe{Policy::random(rng_)} : *starts.back();
      if (!starts.empty()) starts.pop_back();
      fresh.score = play(playout, fresh);
      if (!now || appeal(fresh.score) > appeal(now->score)) follow(fresh);
    }
  }

  void settle(Playout& playout, double part) {
    auto moves = std::make_shared<std::vector<Move>>();
    play(playout, *now, moves.get());
    now->opening_length =
        std::max<std::size_t>(now->opening_length, part * static_cast<double>(moves->size()));
    now->moves = std::move(moves);
    follow(Recipe(*now));
  }

  // A costlier execution often lies beyond a branch that gains nothing at first. Each climb has its
  // own taste for those.
  std::uint64_t appeal(const Score& score) const {
    return 16 * score.cost + taste_[0] * score.variety[0] + taste_[1] * score.variety[1];
  }

  // Equal costs are taken, to drift over plateaus, and now and then a slightly lower one.
  void step(Playout& playout) {
    const std::uint32_t place = now->policy.cast.place;
    now->policy.mutate(sample_, may_single_out, rng_);
    if (now->opening_length > 0) now->policy.cast.place = place;
    const Score score = play(playout, *now);
    const Score& before = now->score;
    const std::uint64_t value = appeal(score);
    const std::uint64_t old = appeal(before);
    const bool gains = value > old;
    const bool drifts =
        value == old && (score.work <= before.work + before.work / 8 || rng_.one_in(8));
    const bool slips = value < old && value + 32 + old / 200 >= peak_ && rng_.one_in(30);
    ++since_gain_;
    if (until_gain_ == 0 || value > peak_) {
      until_gain_ += std::exchange(since_gain_, 1);
      peak_ = std::max(value, old);
    }
    if (!gains && !drifts && !slips) return now->policy.undo_mutation();
    now->score = score;
    sample_.swap(playout.sample());
  }

  const Climb& climb_;
  Rng rng_;
  std::vector<Decision> sample_;
  std::uint64_t most_work_ = 0;
  std::array<std::uint64_t, 2> taste_{};
  std::uint64_t peak_ = 0;
  std::uint64_t since_gain_ = 0;
  std::uint64_t until_gain_ = 0;
};

}  // namespace

bool is_better(const Score& a, const Score& b) {
  const auto rank = [](const Score& s) {
    return std::tuple(s.is_final() ? s.end : End::finished, s.cost, ~s.work);
  };
  return a.is_final() && a.end == b.end ? a.work < b.work : rank(a) > rank(b);
}

Summit climb(const Climb& climb, const std::vector<Recipe>& starts) {
  std::vector<std::unique_ptr<Climber>> all;
  std::vector<Climber*> active;
  const std::size_t climbers = std::clamp<std::size_t>(
      climb.options.effort / (climb.likely_work + 1) / 64 * 2, 2, most_climbers);
  for (std::size_t i = 0; i < climbers; ++i) {
    active.push_back(
        all.emplace_back(std::make_unique<Climber>(climb, mix(climb.options.seed) + i)).get());
  }
  for (std::size_t i = starts.size(); i-- > 0;)
    active[i % active.size()]->starts.push_back(&starts[i]);

  Summit summit;
  const auto by_best = [](const auto& a, const auto& b) {
    return a->best && (!b->best || is_better(a->best->score, b->best->score));
  };
  for (std::size_t round = 0; summit.work < climb.options.effort || round == 0; ++round) {
    const std::uint64_t left = climb.options.effort - summit.work;
    const double done =
        static_cast<double>(summit.work) / static_cast<double>(climb.options.effort + 1);
    const std::uint64_t quota =
        std::min<std::uint64_t>(left, climb.options.effort / rounds) / active.size() + 1;
    // In the last half at the true N, policies may name processes, and every other climber keeps
    // more and more of its execution as it is.
    const double settled = climb.is_last ? 2 * done - 1 : -1;
    const std::uint64_t most_work = std::min(climb.most_work, left / active.size() + 1);
    for (Climber* climber : active) climber->may_single_out = settled >= 0;
    parallel_for(active.size(), [&](std::size_t i) {
      active[i]->climb_for(quota, most_work, i % 2 == 1 ? settled : 0);
    });

    summit.work = 0;
    for (const auto& climber : all) summit.work += climber->work;
    std::ranges::stable_sort(all, by_best);
    if (!all.front()->best) break;
    const Recipe& best = *all.front()->best;
    if (!climb.on_round(best.score, summit.work) || best.score.is_final() ||
        climb.options.budget.halted() || summit.work + 2 * best.score.work > climb.options.effort)
      break;

    // Where playouts are long, a few climbers get further than many.
    std::ranges::stable_sort(active, [](const Climber* a, const Climber* b) {
      return is_better(a->now->score, b->now->score);
    });
    const std::uint64_t playouts_left =
        (climb.options.effort - summit.work) / (best.score.work + 1);
    const std::size_t wanted =
        std::clamp<std::size_t>(playouts_left / playouts_for_a_climber / 2 * 2, 2, active.size());
    active.resize(std::max(wanted, playouts_left < 100 ? 2 : active.size() / 4 * 2));
    if (done > 0.1) active.back()->follow(best);
  }

  for (const auto& climber : all) {
    if (climber->best) summit.best.push_back(*climber->best);
    summit.coverage.add(climber->coverage);
    if (climber->stuck) summit.stuck.push_back(*climber->stuck);
  }
  const std::size_t bests = summit.best.size();
  for (const auto& climber : all)
    std::ranges::copy(climber->peaks, std::back_inserter(summit.best));
  std::stable_sort(summit.best.begin() + bests, summit.best.end(),
                   [](const Recipe& a, const Recipe& b) { return is_better(a.score, b.score); });
  return summit;
}

}  // namespace adversary::hunt
