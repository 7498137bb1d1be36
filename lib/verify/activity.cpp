#include "lib/verify/activity.h"

#include <algorithm>

namespace adversary {

void Activity::observe(const Event& event) {
  if (event.op == Op::commit) return;  // A commit is a step of the memory, not of the process.
  LastTimes& last = last_times_[event.process];
  ++now_;
  count_rounds(event, last);
  last.stepped = now_;

  if (event.op == Op::enter) {
    --entering_;
    ++inside_;
  } else if (event.op == Op::exit) {
    --inside_;
  } else if (event.op == Op::rem) {
    --active_;
    last.finished = now_;
    if (event.process == victim_) victim_began_.reset();
  } else if (event.op == Op::try_) {
    ++active_;
    ++entering_;
    if (event.process == victim_) {
      victim_began_ = now_;
      contention_ = {active_, active_};
    } else if (victim_began_) {
      contention_.point = std::max(contention_.point, active_);
      if (last.finished < victim_began_) ++contention_.interval;
    }
  }
}

void Activity::count_rounds(const Event& event, const LastTimes& last) {
  if (entering_ == 0 || inside_ >= admits_) return;
  if (yet_to_step_ == 0) {
    round_began_ = now_;
    yet_to_step_ = active_;
    response_time_ = std::max(response_time_, ++rounds_);
  }
  if (event.op != Op::try_ && last.stepped < round_began_) --yet_to_step_;
  if (event.op == Op::enter) rounds_ = yet_to_step_ = 0;
}

}  // namespace adversary
