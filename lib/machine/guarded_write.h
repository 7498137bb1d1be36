// The write that a critical section is taken to make, to the data that the lock guards. It is no
// step: it joins the buffer at `exit`, and stays there for as long as the memory model allows.
#pragma once

#include "lib/machine/event.h"

namespace adversary {

// Of one process. Only the latest such write matters, as it is the last to be stored.
class GuardedWrite {
 public:
  constexpr bool is_buffered() const { return place_ != 0; }

  // Follows an event of the process, after which it has `buffered` writes in its buffer.
  constexpr GuardedWrite after(MemoryModel model, const Event& event, std::size_t buffered) const {
    const bool is_in_line = !buffers_by_cell(model);
    GuardedWrite next = *this;
    if (event.op == Op::exit && has_buffers(model)) next.place_ = 1 + (is_in_line ? buffered : 0);
    if (needs_empty_buffer(event.op)) next.place_ = 0;
    // A commit of a write that stood behind it shows that it has been stored.
    if (event.op == Op::commit && is_in_line && is_buffered()) --next.place_;
    return next;
  }

  bool operator==(const GuardedWrite&) const = default;

 private:
  std::uint16_t place_ = 0;  // In its buffer, counted from 1.
};

}  // namespace adversary
