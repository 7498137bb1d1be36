#include <fmt/core.h>

#include <filesystem>
#include <ostream>

#include "apps/command/round_options.h"
#include "constructions/sweep/experiments.h"
#include "constructions/sweep/render.h"
#include "constructions/sweep/sizes.h"
#include "lib/execution/files.h"

namespace adversary::command {
namespace {

// Checked first, so that a slip in the path does not waste a long sweep.
std::string csv_path(const Arguments& arguments) {
  if (!arguments.has("-o")) return {};
  std::string path = arguments.text("-o");
  if (!path.ends_with(".csv")) {
    throw InputError(fmt::format("-o takes a file name that ends in .csv, not `{}`", path));
  }
  const std::filesystem::path folder = std::filesystem::path(path).parent_path();
  std::error_code ignored;
  if (!folder.empty() && !std::filesystem::is_directory(folder, ignored)) {
    throw InputError(fmt::format("cannot write {}: there is no such folder", path));
  }
  return path;
}

Report report_sweep(const sweep::Experiment& experiment, const Arguments& arguments,
                    bool keep_fences = false) {
  const std::string path = csv_path(arguments);
  sweep::Plan plan{.sizes = sweep::parse_sizes(arguments.text("-n")),
                   .configuration = configuration(arguments, 1),
                   .progress = show_progress};
  plan.configuration.keep_fences = plan.configuration.keep_fences || keep_fences;
  for (const std::string& lock : arguments.all("ALG")) plan.locks.push_back(find_source(lock));

  const sweep::Result result = sweep::run(experiment, plan);
  if (!path.empty()) {
    write_whole_file(path, [&](std::ostream& out) { out << to_csv(experiment, result); });
  }
  Report report{result.outcome, to_text(experiment, result)};
  add_keys(report.json, experiment, result);
  return report;
}

Report sweep_runs(const Arguments& arguments) {
  const bool sampled = arguments.has("--samples");
  RunOptions options{.memory = memory_model(arguments)};
  options.schedule =
      arguments.choice("--schedule", schedule_names, sampled ? Schedule::random : options.schedule);
  if (sampled && options.schedule != Schedule::random) {
    throw InputError("--samples needs the random schedule: any other repeats itself");
  }
  options.seed = arguments.number("--seed", options.seed);
  options.passages = arguments.number("--passages", options.passages, 1, UINT32_MAX);
  options.max_steps = arguments.number("--max-steps", options.max_steps, 1);
  return report_sweep(sweep::runs(options, arguments.choice("--cost", cost_names, Cost::cc_wb),
                                  arguments.number("--samples", 1, 1, UINT32_MAX)),
                      arguments);
}

template <Adversary adversary>
Report sweep_forced(const Arguments& arguments) {
  const Cost measure = arguments.choice("--cost", cost_names, measure_of(adversary));
  return report_sweep(sweep::forced_costs(adversary, round_options(arguments), measure), arguments,
                      needs_fences(adversary));
}

Report sweep_metasteps(const Arguments& arguments) {
  using Kind = sweep::Orders::Kind;
  const bool all = arguments.has("--all");
  const bool sampled = arguments.has("--samples");
  if (all && sampled) throw InputError("give just one of --all and --samples");
  if (!sampled && arguments.has("--seed")) throw InputError("--seed needs --samples");
  sweep::Orders orders{.samples = arguments.number("--samples", 1, 1, UINT32_MAX),
                       .seed = arguments.number("--seed", 0)};
  if (all) orders.kind = Kind::all;
  if (sampled) orders.kind = Kind::sampled;
  metasteps::Options options{.progress = show_progress};
  options.max_steps = arguments.number("--max-steps", options.max_steps, 1, UINT32_MAX);
  return report_sweep(sweep::encodings(options, orders), arguments);
}

std::vector<Option> sweep_options(std::vector<Option> more) {
  more.insert(more.begin(),
              {{"ALG", "Names from `adversary list`, or paths", Option::Kind::repeated},
               {"-n", "Numbers of processes: 4,8,16 or 2..8 or 2^2..2^10", Option::Kind::required},
               {"--param", "Set a param of every lock, as in K=3", Option::Kind::repeated},
               {"-o", "Write the rows to this .csv file"}});
  return more;
}

std::vector<Option> forced_options() {
  return sweep_options(
      with_round_options({{"--cost", "The cost to show and fit (the proof's own)"}}));
}

Option steps_option() { return {"--max-steps", "Stop a single run after this many steps"}; }

const Registration of_runs({"sweep run", "The costliest passage under a plain schedule, as N grows",
                            "sweep run yang-anderson bakery -n 2^2..2^6 --samples 5",
                            sweep_options({{"--cost", "The cost to show and fit (cc-wb)"},
                                           {"--schedule",
                                            "solo, sequential, round-robin (default) or random"},
                                           {"--samples", "Run this many random schedules"},
                                           {"--seed", "Of the first random schedule (0)"},
                                           {"--passages", "Passages of each process (1)"},
                                           memory_option(),
                                           steps_option()}),
                            sweep_runs});
const Registration of_rmr({"sweep rmr", "What Kim's chapter 5 forces, as N grows",
                           "sweep rmr yang-anderson -n 2^2..2^10", forced_options(),
                           sweep_forced<Adversary::rmr>});
const Registration of_adaptive({"sweep adaptive", "What Kim's chapter 6 forces, as N grows",
                                "sweep adaptive splitter-chain -n 2^2..2^6", forced_options(),
                                sweep_forced<Adversary::adaptive>});
const Registration of_covering({"sweep covering", "What Kim's chapter 7 forces, as N grows",
                                "sweep covering burns -n 2^2..2^6", forced_options(),
                                sweep_forced<Adversary::covering>});
const Registration of_fences({"sweep fences", "What Ben-Baruch and Hendler force, as N grows",
                              "sweep fences splitter-chain -n 2^2..2^5", forced_options(),
                              sweep_forced<Adversary::fences>});
const Registration of_metasteps(
    {"sweep metasteps", "Fan and Lynch's costs and encodings, beside n log n",
     "sweep metasteps yang-anderson lamport-fast -n 2..6 --all",
     sweep_options({{"--all", "Every order, and check the counting argument", Option::Kind::flag},
                    {"--samples", "This many random orders; with neither, the identity"},
                    {"--seed", "Of the first random order (0)"},
                    steps_option()}),
     sweep_metasteps});

}  // namespace
}  // namespace adversary::command
