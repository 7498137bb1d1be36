#include "adversary/adversary.h"

#include "algorithms/catalogue.h"
#include "constructions/list.h"
#include "constructions/toolkit/bridge.h"
#include "lib/language/compiler/compile.h"
#include "lib/schedule/run.h"

namespace adversary {
namespace {

std::shared_ptr<const Lock::Parts> parts_of(const Source& source, const Settings& settings,
                                            const std::string& origin = {}) {
  const ValueScope scope;
  Configuration configuration{.n = settings.n, .coin_seed = settings.seed};
  for (const auto& [name, text] : settings.params) {
    const std::optional<Value> value = parse_param(text);
    if (!value) throw Error("a param cannot be `" + text + "`");
    configuration.params[name] = *value;
  }
  return std::make_shared<const Lock::Parts>(Lock::Parts{ValueTable::current().shared_from_this(),
                                                         compile(source, configuration),
                                                         settings.seed, origin});
}

}  // namespace

Lock Lock::open(const std::string& name_or_path, const Settings& settings) {
  Lock lock;
  lock.parts_ = translating_errors(
      [&] { return parts_of(find_source(name_or_path), settings, name_or_path); });
  return lock;
}

Lock Lock::from_text(const std::string& text, const Settings& settings) {
  Lock lock;
  lock.parts_ =
      translating_errors([&] { return parts_of(source_from_text("lock.alg", text), settings); });
  return lock;
}

const std::string& Lock::name() const { return parts_->program->name(); }

Execution construct(std::string_view construction, const Lock& lock,
                    const ConstructOptions& options) {
  return construct(construction, lock, options, {});
}

Execution construct(std::string_view construction, const Lock& lock,
                    const ConstructOptions& options, const Limits& limits) {
  return translating_errors([&] {
    const Adversary& adversary =
        constructions()[enumerator<std::size_t>(construction, construction_names())];
    const Budget budget = budget_of(limits);
    Request request{.rounds = options.rounds, .order = options.order, .budget = budget};
    if (adversary.kind == ConstructionKind::rounds)
      request.tactics = enumerator<Tactics>(options.tactics, tactics_names);
    if (options.max_steps) request.budget = request.budget.with_steps(*options.max_steps);
    ConstructionReport constructed =
        adversary.play(with_fences(lock.parts().program, adversary.scope.needs_fences), request);
    Execution execution = execution_of(std::move(constructed.witness), budget);
    execution.guarantee = constructed.guarantee;
    return execution;
  });
}

Execution run(const Lock& lock, std::string_view schedule, std::string_view memory,
              std::uint32_t passages) {
  return run(lock, schedule, memory, passages, {});
}

Execution run(const Lock& lock, std::string_view schedule, std::string_view memory,
              std::uint32_t passages, const Limits& limits) {
  if (passages == 0) throw Error("a run has at least one passage");
  const Budget budget = budget_of(limits);
  const RunOptions options{.schedule = enumerator<Schedule>(schedule, schedule_names),
                           .memory = enumerator<MemoryModel>(memory, memory_names),
                           .seed = lock.parts().seed,
                           .passages = passages,
                           .budget = budget};
  return translating_errors(
      [&] { return execution_of(run(lock.parts().program, options), budget); });
}

Confirmation verify(std::string_view witness) {
  return translating_errors([&] { return confirmation_of(witness); });
}

std::vector<std::string> lock_names() {
  std::vector<std::string> names;
  for (const CatalogueEntry& entry : catalogue()) names.emplace_back(entry.name);
  return names;
}

}  // namespace adversary
