#include "lib/verify/two_valued.h"

#include "lib/language/compound.h"

namespace adversary {

bool follows_two_valued_cas(const Step& step, const Event& event, const Machine& after) {
  const std::span<const Value> olds = items(step.expected);
  const std::span<const Value> news = items(step.operand);
  Value v = event.value;
  if (v == olds[0]) {
    v = news[0];
  } else if (v == olds[1]) {
    v = news[1];
  }
  // By section 5.1.1, a comparison that leaves the value as it was is not a write.
  if (v == event.value) return !event.stored;
  if (!after.program().domain(step.cell).contains(v))
    return !event.stored && after.state(event.process).is_faulted();
  return event.stored && after.value(step.cell) == v;
}

}  // namespace adversary
