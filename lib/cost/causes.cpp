#include "lib/cost/causes.h"

namespace adversary {

std::optional<std::uint32_t> Causes::observe(std::uint32_t step, const Event& event,
                                             bool is_local) {
  const std::uint8_t measured = parts_read_by(measure_);
  if (measured == 0 || !is_access(event)) return std::nullopt;
  const Access access = Access::of(event, is_local);
  const auto kind = static_cast<std::size_t>(access.touch());
  const auto taken_by = [&](std::size_t touch, CacheState cache) -> std::uint8_t {
    return (cache.parts ^ cache.after_another(static_cast<Touch>(touch)).parts) & measured;
  };

  // Each process on a list is passed once, as it then has nothing left for such a touch to take.
  auto& exposed = exposed_[event.cell];
  std::erase_if(exposed[kind], [&](ProcessId p) {
    if (p == event.process) return false;
    Holder& other = holders_[{p, event.cell}];
    if (const std::uint8_t parts = taken_by(kind, other.cache); parts != 0)
      other.losses[kind] = {parts, step};
    other.cache = other.cache.after_another(access.touch());
    return true;
  });
  if (payer_ && event.process != payer_) return std::nullopt;

  Holder& own = holders_[{event.process, event.cell}];
  const CacheState before = std::exchange(own.cache, own.cache.after_own(access));
  std::optional<std::uint32_t> cause;
  for (std::size_t touch = 0; touch < touch_kinds; ++touch) {
    Loss& loss = own.losses[touch];
    if (is_charged(measure_, access, before) &&
        !is_charged(measure_, access, before.with(loss.parts)))
      cause = std::max(cause.value_or(0), loss.step);
    loss.parts &= ~own.cache.parts;
    const bool is_listed = !exposed[touch].empty() && exposed[touch].back() == event.process;
    if (taken_by(touch, before) == 0 && taken_by(touch, own.cache) != 0 && !is_listed)
      exposed[touch].push_back(event.process);
  }
  return cause;
}

}  // namespace adversary
