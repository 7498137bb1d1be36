// Takes the address of every released function and field, as a user's program may. It stops
// compiling if one changes its type or gains an overload, and stops linking if one is not exported.
// A release adds its new names here, and changes no line.
#include <adversary/adversary.h>
#include <adversary/analysis.h>
#include <adversary/commands.h>
#include <adversary/toolkit.h>

#include <type_traits>
#include <utility>

using namespace adversary;
using namespace adversary::toolkit;

namespace {

using Text = std::string;
using View = std::string_view;
using Adaptivity = const std::optional<Text>&;

// The parameter's type is deduced, which is impossible if the name is overloaded. The volatile copy
// keeps the reference for the linker.
template <typename Wanted, typename Found>
void is(Found address) {
  static_assert(std::is_same_v<Found, Wanted>);
  [[maybe_unused]] const volatile Found kept = address;
}

template <typename Wanted, typename Found, typename Owner>
void has(Found Owner::* /*field*/) {
  static_assert(std::is_same_v<Found, Wanted>);
}

// `construct` and `run` were released with two overloads each. `form` picks the overload with so
// many parameters, and deduction fails unless there is exactly one.
template <int count>
using Arity = std::integral_constant<int, count>;
template <typename R>
auto form(Arity<0> /*arity*/, R (*function)()) {
  return function;
}
template <typename R, typename A>
auto form(Arity<1> /*arity*/, R (*function)(A)) {
  return function;
}
template <typename R, typename A, typename B>
auto form(Arity<2> /*arity*/, R (*function)(A, B)) {
  return function;
}
template <typename R, typename A, typename B, typename C>
auto form(Arity<3> /*arity*/, R (*function)(A, B, C)) {
  return function;
}
template <typename R, typename A, typename B, typename C, typename D>
auto form(Arity<4> /*arity*/, R (*function)(A, B, C, D)) {
  return function;
}
template <typename R, typename A, typename B, typename C, typename D, typename E>
auto form(Arity<5> /*arity*/, R (*function)(A, B, C, D, E)) {
  return function;
}
template <typename R, typename A, typename B, typename C, typename D, typename E, typename F>
auto form(Arity<6> /*arity*/, R (*function)(A, B, C, D, E, F)) {
  return function;
}
template <typename R, typename A, typename B, typename C, typename D, typename E, typename F,
          typename G>
auto form(Arity<7> /*arity*/, R (*function)(A, B, C, D, E, F, G)) {
  return function;
}

template <int count>
concept ConstructTakes = requires { form(Arity<count>(), &adversary::construct); };
template <int count>
concept RunTakes = requires { form(Arity<count>(), &adversary::run); };

template <int... counts>
constexpr bool has_only_released_forms(std::integer_sequence<int, counts...> /*all*/) {
  return ((ConstructTakes<counts> == (counts == 3 || counts == 4)) && ...) &&
         ((RunTakes<counts> == (counts == 4 || counts == 5)) && ...);
}
static_assert(has_only_released_forms(std::make_integer_sequence<int, 8>()));

void functions() {
  is<Lock (*)(const Text&, const Settings&)>(&Lock::open);
  is<Lock (*)(const Text&, const Settings&)>(&Lock::from_text);
  is<const Text& (Lock::*)() const>(&Lock::name);
  is<std::vector<Text> (Lock::*)() const>(&Lock::warnings);
  is<const Lock::Parts& (Lock::*)() const>(&Lock::parts);
  is<Execution (*)(View, const Lock&, const ConstructOptions&)>(form(Arity<3>(), &construct));
  is<Execution (*)(View, const Lock&, const ConstructOptions&, const Limits&)>(
      form(Arity<4>(), &construct));
  is<Execution (*)(const Lock&, View, View, std::uint32_t)>(form(Arity<4>(), &run));
  is<Execution (*)(const Lock&, View, View, std::uint32_t, const Limits&)>(form(Arity<5>(), &run));
  is<Confirmation (*)(View)>(&verify);
  is<std::vector<Text> (*)()>(&lock_names);
  is<bool (*)()>(&can_limit_memory);

  is<Reply (*)(View, const std::vector<Argument>&, const Limits&, const Wanted&)>(&call);
  is<std::vector<CommandInfo> (*)()>(&commands);
  is<Text (*)(View)>(&group_summary);
  is<Text (*)()>(&version);
  is<Text (Option::*)() const>(&Option::keyword);
  is<bool (Option::*)(View) const>(&Option::answers_to);

  is<CheckResult (*)(const Lock&, const CheckOptions&, const Limits&)>(&check);
  is<WorstResult (*)(const Lock&, View, const SearchOptions&, const Limits&)>(&worst);
  is<HuntResult (*)(const Lock&, const HuntOptions&, const Limits&)>(&hunt);
  is<Encoded (*)(const Lock&, const std::vector<std::uint32_t>&, const Limits&, View)>(&encode);
  is<Recovered (*)(const Lock&, View, const Limits&)>(&decode);
  is<Text (*)(View, const Text&, Adaptivity)>(&guarantee);
  is<Needed (*)(View, const Text&, Adaptivity)>(&processes_needed);
  is<Text (*)(View, const Limits&)>(&page);
  is<Text (*)(View, View, const Limits&)>(&figure);
  is<Processes (*)(const Conflicts&)>(&independent_set);
}

void methods() {
  using C = Computation;
  is<C (*)(View, const Limits&)>(&C::from_witness);
  is<std::uint32_t (C::*)() const>(&C::n);
  is<Processes (C::*)() const>(&C::active);
  is<Text (C::*)(Process) const>(&C::section);
  is<Action (C::*)(Process) const>(&C::poised);
  is<Prices (C::*)(Process) const>(&C::price);
  is<std::vector<Text> (C::*)(Process) const>(&C::choices);
  is<std::vector<Action> (C::*)(Process) const>(&C::buffer);
  is<std::map<Text, Text> (C::*)() const>(&C::memory);
  is<Text (C::*)(const Action&) const>(&C::source_line);
  is<std::size_t (C::*)() const>(&C::length);
  is<std::vector<Action> (C::*)(std::size_t) const>(&C::steps);
  is<std::vector<Sighting> (C::*)() const>(&C::sightings);
  is<Prices (C::*)(Process) const>(&C::cost);
  is<Prices (C::*)() const>(&C::total);
  is<Text (C::*)() const>(&C::outcome);
  is<Action (C::*)(Process, View)>(&C::step);
  is<Action (C::*)(Process, View)>(&C::commit);
  is<Action (C::*)(Process)>(&C::invoke);
  is<void (C::*)(const std::vector<Action>&)>(&C::redo);
  is<void (C::*)(std::size_t)>(&C::take_back);
  is<void (C::*)(Process)>(&C::crash);
  is<Ending (C::*)(Process, const std::function<bool(const Action&)>&)>(&C::run_until);
  is<Ending (C::*)(Process, View)>(&C::run_through);
  is<Ending (C::*)(const Processes&)>(&C::roll_forward);
  is<void (C::*)(const Processes&)>(&C::erase);
  is<void (C::*)(const Processes&)>(&C::erase_passages);
  is<Conflicts (C::*)(const Processes&) const>(&C::conflicts);
  is<void (C::*)(const Note&)>(&C::note);
  is<Execution (C::*)(View, std::optional<Process>) const>(&C::witness);
  is<C::Parts& (C::*)() const>(&C::parts);
  is<C& (C::*)(const C&)>(&C::operator=);
}

void fields() {
  has<double>(&Limits::seconds);
  has<std::optional<std::uint64_t>>(&Limits::max_steps);
  has<std::optional<std::uint64_t>>(&Limits::mebibytes);
#ifdef __cpp_lib_jthread
  has<std::stop_token>(&Limits::stop);
#endif
  has<std::function<bool()>>(&Limits::should_stop);
  has<std::function<void(std::string_view)>>(&Limits::progress);
  has<std::uint32_t>(&Settings::n);
  has<std::map<std::string, std::string>>(&Settings::params);
  has<std::uint64_t>(&Settings::seed);
  has<std::string>(&Confirmation::outcome);
  has<std::string>(&Confirmation::finding);
  has<std::optional<std::uint32_t>>(&Confirmation::victim);
  has<std::map<std::string, std::uint64_t>>(&Confirmation::cost);
  has<std::map<std::string, std::uint64_t>>(&Confirmation::solo);
  has<std::map<std::string, std::uint64_t>>(&Confirmation::total);
  has<std::uint32_t>(&Confirmation::contention);
  has<std::uint64_t>(&Confirmation::events);
  has<std::string>(&Execution::witness);
  has<Confirmation>(&Execution::confirmed);
  has<std::optional<std::uint64_t>>(&Execution::guarantee);
  has<std::string>(&ConstructOptions::tactics);
  has<std::uint32_t>(&ConstructOptions::rounds);
  has<std::vector<std::uint32_t>>(&ConstructOptions::order);
  has<std::optional<std::uint64_t>>(&ConstructOptions::max_steps);
  has<std::string>(&SearchOptions::memory);
  has<std::optional<std::uint32_t>>(&SearchOptions::passages);
  has<std::uint32_t>(&SearchOptions::max_states);
  has<std::uint32_t>(&SearchOptions::max_buffer);
  has<std::uint32_t>(&SearchOptions::max_values);
  has<std::size_t>(&SearchOptions::threads);
  has<std::string>(&Finding::outcome);
  has<std::uint64_t>(&Finding::states);
  has<std::vector<std::string>>(&Finding::bounds);
  has<std::vector<std::string>>(&Finding::assumed);
  has<std::optional<Execution>>(&Finding::execution);
  has<std::vector<std::string>>(&CheckOptions::properties);
  has<std::uint32_t>(&CheckOptions::crashes);
  has<SearchOptions>(&CheckOptions::search);
  has<std::optional<std::vector<std::string>>>(&CheckResult::unreached);
  has<bool>(&WorstResult::unbounded);
  has<std::optional<std::uint64_t>>(&WorstResult::maximum);
  has<std::uint64_t>(&WorstResult::at_least);
  has<std::string>(&HuntOptions::measure);
  has<std::string>(&HuntOptions::memory);
  has<std::uint32_t>(&HuntOptions::passages);
  has<std::uint64_t>(&HuntOptions::effort);
  has<std::uint64_t>(&HuntOptions::seed);
  has<std::size_t>(&HuntOptions::threads);
  has<Execution>(&HuntResult::execution);
  has<std::string>(&HuntResult::found_by);
  has<bool>(&HuntResult::exact);
  has<bool>(&HuntResult::capped);
  has<bool>(&HuntResult::unbounded);
  has<std::string>(&Encoded::file);
  has<std::string>(&Encoded::bits);
  has<std::uint64_t>(&Encoded::cost);
  has<std::vector<std::uint32_t>>(&Recovered::order);
  has<Execution>(&Recovered::execution);
  has<bool>(&Recovered::earlier_edition);
  has<std::string>(&Needed::n);
  has<bool>(&Needed::least);
  has<Process>(&Action::process);
  has<std::string>(&Action::op);
  has<std::string>(&Action::cell);
  has<std::string>(&Action::value);
  has<bool>(&Action::stores);
  has<Processes>(&Action::sees);
  has<std::string>(&Action::file);
  has<std::uint32_t>(&Action::line);
  has<std::string>(&Action::text);
  has<Process>(&Sighting::reader);
  has<Process>(&Sighting::writer);
  has<std::size_t>(&Sighting::step);
  has<Processes>(&Conflicts::vertices);
  has<std::vector<Processes>>(&Conflicts::cliques);
  has<std::vector<std::pair<Process, Process>>>(&Conflicts::edges);
  has<std::string>(&Note::why);
  has<std::string>(&Note::move);
  has<std::map<std::string, std::uint64_t>>(&Note::figures);
  has<std::optional<Conflicts>>(&Note::conflicts);
  has<Processes>(&Note::covering);
  has<std::string>(&Rules::memory);
  has<bool>(&Rules::free_coins);
  has<Limits>(&Rules::limits);
  has<std::optional<Sighting>>(&Refused::sighting);
}

// A constructor has no address, and an address does not show default arguments.
static_assert(std::is_constructible_v<Computation, const Lock&, const Rules&>);
static_assert(std::is_constructible_v<Computation, const Lock&>);
static_assert(std::is_constructible_v<Refused, const Text&>);
static_assert(std::is_constructible_v<Refused, const Text&, std::optional<Sighting>>);
static_assert(std::is_copy_constructible_v<Computation> && std::is_copy_constructible_v<Lock>);
static_assert(std::is_base_of_v<Error, LimitReached> && std::is_base_of_v<Error, Refused>);
static_assert(requires(const Lock& lock, Computation& c, const Text& text) {
  Lock::open(text);
  Lock::from_text(text);
  construct(text, lock);
  run(lock);
  check(lock);
  worst(lock, text);
  hunt(lock);
  encode(lock);
  decode(lock, text);
  guarantee(text, text);
  processes_needed(text, text);
  page(text);
  figure(text);
  Computation::from_witness(text);
  c.steps();
  c.step(0);
  c.commit(0);
  c.witness();
  Ending::reached;
  Ending::spins;
  Ending::finding;
});

}  // namespace

int main() {
  functions();
  methods();
  fields();
}
