#include "adversary/adversary.h"

#include <algorithm>

#include "algorithms/catalogue.h"
#include "constructions/list.h"
#include "lib/base/text_encoding.h"
#include "lib/language/compiler/compile.h"
#include "lib/schedule/run.h"
#include "lib/verify/verifier.h"
#include "lib/witness/breach.h"

namespace adversary {

struct Lock::Parts {
  ProgramPtr plain;
  ProgramPtr fenced;
  std::uint64_t seed = 0;
};

namespace {

// The library's own exceptions are not part of its interface.
template <typename Work>
auto translating_errors(Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw Error(error.what());
  } catch (const CutShort& error) {
    throw Error(error.what());
  } catch (const InvalidWitness& error) {
    throw Error(error.what());
  }
}

template <typename Enum, typename Names>
Enum named(std::string_view word, const Names& names) {
  const auto found = std::ranges::find(names, word);
  if (found != names.end()) return static_cast<Enum>(found - names.begin());
  throw Error("unknown name `" + std::string(word) + "`. " +
              suggestion(word, {names.begin(), names.end()}));
}

std::shared_ptr<const Lock::Parts> parts_of(const Source& source, const Settings& settings) {
  Configuration configuration{.n = settings.n, .coin_seed = settings.seed};
  for (const auto& [name, text] : settings.params) {
    const std::optional<Value> value = parse_param(text);
    if (!value) throw Error("a param cannot be `" + text + "`");
    configuration.params[name] = *value;
  }
  const ProgramPtr plain = compile(source, configuration);
  configuration.keep_fences = true;
  return std::make_shared<const Lock::Parts>(
      Lock::Parts{plain, compile(source, configuration), settings.seed});
}

std::map<std::string, std::uint64_t> by_name(const Costs& costs) {
  std::map<std::string, std::uint64_t> named;
  for (std::size_t i = 0; i < cost_names.size(); ++i) named.emplace(cost_names[i], costs.counts[i]);
  return named;
}

Execution execution_of(const Witness& witness,
                       std::optional<std::uint64_t> guarantee = std::nullopt) {
  Execution execution{.guarantee = guarantee};
  const std::optional<Witness> cut = cut_at_breach(witness);
  write_witness(cut ? *cut : witness,
                [&](std::string_view line) { (execution.witness += line) += '\n'; });
  execution.confirmed = verify(execution.witness);
  return execution;
}

}  // namespace

Lock Lock::open(const std::string& name_or_path, const Settings& settings) {
  Lock lock;
  lock.parts_ = translating_errors([&] { return parts_of(find_source(name_or_path), settings); });
  return lock;
}

Lock Lock::from_text(const std::string& text, const Settings& settings) {
  Lock lock;
  lock.parts_ =
      translating_errors([&] { return parts_of(source_from_text("lock.alg", text), settings); });
  return lock;
}

const std::string& Lock::name() const { return parts_->plain->name(); }

Execution construct(std::string_view construction, const Lock& lock,
                    const ConstructOptions& options) {
  return translating_errors([&] {
    const Adversary& adversary =
        constructions()[named<std::size_t>(construction, construction_names())];
    Request request{.rounds = options.rounds, .order = options.order};
    if (adversary.steering == Steering::rounds)
      request.tactics = named<Tactics>(options.tactics, tactics_names);
    if (options.max_steps) request.budget = Budget().with_steps(*options.max_steps);
    const Account account = adversary.play(
        adversary.terms.needs_fences ? lock.parts().fenced : lock.parts().plain, request);
    return execution_of(account.witness, account.guarantee);
  });
}

Execution run(const Lock& lock, std::string_view schedule, std::string_view memory,
              std::uint32_t passages) {
  if (passages == 0) throw Error("a run has at least one passage");
  const RunOptions options{named<Schedule>(schedule, schedule_names),
                           named<MemoryModel>(memory, memory_names), lock.parts().seed, passages};
  const ProgramPtr& program =
      has_buffers(options.memory) ? lock.parts().fenced : lock.parts().plain;
  return translating_errors([&] { return execution_of(run(program, options)); });
}

Confirmation verify(std::string_view witness) {
  const Certified certified = translating_errors([&] {
    Verifier verifier("witness");
    const std::string text = as_plain_text(witness);
    for (const std::string_view line : lines_of(text)) verifier.feed(line);
    return verifier.finish();
  });
  Confirmation confirmation{.outcome = std::string(name(certified.outcome)),
                            .finding = certified.finding,
                            .cost = by_name(certified.cost),
                            .total = by_name(certified.total),
                            .contention = certified.contention,
                            .events = certified.events};
  if (certified.victim) confirmation.victim = index(*certified.victim);
  if (certified.solo) confirmation.solo = by_name(*certified.solo);
  if (certified.was_overcounted()) {
    confirmation.cost["critical-corrected"] = certified.passage.costs[Cost::critical];
    confirmation.total["critical-corrected"] = certified.all.costs[Cost::critical];
    if (certified.alone)
      confirmation.solo["critical-corrected"] = certified.alone->costs[Cost::critical];
  }
  return confirmation;
}

std::vector<std::string> lock_names() {
  std::vector<std::string> names;
  for (const CatalogueEntry& entry : catalogue()) names.emplace_back(entry.name);
  return names;
}

}  // namespace adversary
