#include "apps/experiments/workload.h"

#include <fmt/core.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <chrono>
#include <filesystem>
#include <mutex>
#include <ostream>

#include "apps/experiments/cluster.h"
#include "lib/base/budget.h"
#include "lib/base/files.h"

namespace adversary::sweep {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::size_t chunks_per_thread = 128;  // In a batch, after which all ranks meet.
constexpr auto time_between_saves = std::chrono::seconds(2);

// Its bounds depend on nothing but the sweep, so sums of reals are always made in one order.
struct Chunk {
  std::size_t row = 0;
  std::uint64_t first = 0;
  std::uint64_t end = 0;
};

class Workload {
 public:
  Workload(const Experiment& experiment, const Plan& plan, const std::vector<ProgramPtr>& programs)
      : experiment_(experiment),
        plan_(plan),
        programs_(programs),
        threads_(plan.threads != 0 ? plan.threads : tbb::this_task_arena::max_concurrency()),
        tallies_(programs.size()) {
    heading_ = "adversary-sweep 1 " + adversary::to_json(plan.signature);
    for (const ProgramPtr& program : programs) {
      runs_.push_back(experiment.runs(*program));
      for (const Source& file : program->files())
        heading_ += fmt::format(" {}:{:x}", program->n(), std::hash<std::string>()(file.text));
    }
    heading_ += '\n';
  }

  std::vector<Tally> all() && {
    const tbb::global_control parallelism(tbb::global_control::max_allowed_parallelism, threads_);
    resume();
    batch_size_ =
        std::stoull(exchange(std::to_string(chunks_per_thread * threads_ * ranks())).front());
    Clock::time_point saved = Clock::now();
    bool whole = true;
    for (auto batch = next_batch(); whole && !batch.empty(); batch = next_batch()) {
      whole = merge(batch, exchange(to_text(measure_own(batch))));
      if (whole && Clock::now() < saved + time_between_saves) continue;
      save();
      saved = Clock::now();
    }
    std::error_code ignored;
    if (whole && rank() == 0 && !plan_.state_file.empty())
      std::filesystem::remove(plan_.state_file, ignored);
    return std::move(tallies_);
  }

 private:
  std::vector<Chunk> next_batch() const {
    std::vector<Chunk> batch;
    for (std::size_t row = 0; row < tallies_.size(); ++row) {
      if (tallies_[row].outcome != Outcome::ok) continue;
      const std::uint64_t length = runs_[row] >= 1024 ? 8 : 1;
      for (std::uint64_t first = tallies_[row].runs;
           first < runs_[row] && batch.size() < batch_size_; first += length)
        batch.push_back({row, first, std::min(first + length, runs_[row])});
    }
    return batch;
  }

  // This rank's chunks. One that a halt cut short has no runs.
  std::vector<Tally> measure_own(const std::vector<Chunk>& batch) const {
    std::vector<Tally> own((batch.size() + ranks() - 1 - rank()) / ranks());
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::vector<std::uint64_t> stopped_at(tallies_.size(), UINT64_MAX);
    const auto work = [&] {
      for (std::size_t i = next++; i < own.size() && !plan_.budget.halted(); i = next++) {
        const Chunk& chunk = batch[i * ranks() + rank()];
        std::unique_lock lock(mutex);
        if (chunk.first > stopped_at[chunk.row]) continue;
        if (i % 16 == 0 || runs_[chunk.row] == 1) show(chunk);
        lock.unlock();
        Tally tally;
        for (std::uint64_t run = chunk.first; run < chunk.end && tally.outcome == Outcome::ok;
             ++run, ++tally.runs)
          experiment_.measure(programs_[chunk.row], run, tally);
        if (plan_.budget.halted()) break;
        lock.lock();
        if (tally.outcome != Outcome::ok)
          stopped_at[chunk.row] = std::min(stopped_at[chunk.row], chunk.first);
        own[i] = std::move(tally);
      }
    };
    tbb::task_arena(static_cast<int>(threads_)).execute([&] {
      tbb::task_group group;
      for (std::size_t thread = 0; thread < threads_; ++thread) group.run(work);
      group.wait();
    });
    return own;
  }

  // Returns whether nothing was missing.
  bool merge(const std::vector<Chunk>& batch, const std::vector<std::string>& texts) {
    std::vector<std::vector<Tally>> by_rank;
    by_rank.reserve(texts.size());
    for (const std::string& text : texts) by_rank.push_back(tallies_from(text).value());
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const Tally& tally = by_rank[i % ranks()][i / ranks()];
      if (tally.runs == 0 && tallies_[batch[i].row].outcome == Outcome::ok) return false;
      tallies_[batch[i].row].merge(tally);
    }
    return true;
  }

  void show(const Chunk& chunk) const {
    if (rank() != 0) return;
    const Program& program = *programs_[chunk.row];
    plan_.budget.show(fmt::format("{}, n = {}: run {} of {}", program.name(), program.n(),
                                  chunk.first + 1, runs_[chunk.row]));
  }

  void save() const {
    if (rank() != 0 || plan_.state_file.empty()) return;
    write_whole_file(plan_.state_file,
                     [&](std::ostream& out) { out << heading_ << to_text(tallies_) << '\n'; });
  }

  void resume() {
    std::error_code ignored;
    const bool has_state = rank() == 0 && !plan_.state_file.empty() &&
                           std::filesystem::exists(plan_.state_file, ignored);
    const std::string state =
        exchange(has_state ? read_whole_file(plan_.state_file, 1U << 28) : "").front();
    if (state.empty()) return;
    const auto tallies =
        state.starts_with(heading_) ? tallies_from(state.substr(heading_.size())) : std::nullopt;
    if (!tallies || tallies->size() != tallies_.size()) {
      throw InputError(fmt::format(
          "{} is damaged, or the state of another sweep; finish that one, or remove the file",
          plan_.state_file));
    }
    tallies_ = *tallies;
  }

  const Experiment& experiment_;
  const Plan& plan_;
  const std::vector<ProgramPtr>& programs_;
  std::size_t threads_;
  std::size_t batch_size_ = 0;
  std::vector<std::uint64_t> runs_;
  std::vector<Tally> tallies_;
  std::string heading_;
};

}  // namespace

std::vector<Tally> measure_all(const Experiment& experiment, const Plan& plan,
                               const std::vector<ProgramPtr>& programs) {
  return Workload(experiment, plan, programs).all();
}

}  // namespace adversary::sweep
