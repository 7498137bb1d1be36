#include "constructions/toolkit/tape.h"

#include "lib/base/errors.h"
#include "lib/witness/breach.h"

namespace adversary::toolkit {

Tape::Tape(ProgramPtr program, MemoryModel memory)
    : program_(std::move(program)), machine_(program_, memory) {
  if (!program_->is_watched()) return;
  monitor_.emplace(program_->watched(), memory);
  if (monitor_->breach()) finding_ = {outcome_of(*monitor_->breach())};
}

Tape::Own Tape::own(ProcessId p) const {
  const auto found = owns_.find(p);
  return found == owns_.end() ? Own{} : found->second;
}

Tape::Place Tape::stored(CellId cell) const {
  const auto found = stored_.find(cell);
  return found == stored_.end() ? nowhere : found->second;
}

absl::InlinedVector<Tape::Place, 2> Tape::writes_in(CellId cell) const {
  absl::InlinedVector<Place, 2> writes;
  if (stored(cell) != nowhere) writes.push_back(stored(cell));
  if (machine_.cell(cell).open == 0) return writes;
  for (const ProcessId p : active_) {
    if (machine_.processor(p).invoked && machine_.poised(p).cell == cell &&
        own(p).invoked != stored(cell))
      writes.push_back(own(p).invoked);
  }
  return writes;
}

absl::InlinedVector<Tape::Place, 2> Tape::seen_by(const Event& event) const {
  absl::InlinedVector<Place, 2> seen;
  if (!reads_cell(event.op) || event.buffered) return seen;
  for (const Place write : writes_in(event.cell)) {
    if (frames_[write].event.process != event.process) seen.push_back(write);
  }
  return seen;
}

Tape::Undo Tape::before(const Move& move) const {
  const std::optional<CellId> id = machine_.touched_by(move);
  return {machine_.processor(move.process), own(move.process), id,
          id ? machine_.cell(*id) : CellState{}, id ? stored(*id) : nowhere};
}

void Tape::restore(ProcessId p, const Undo& undo) {
  machine_.set(p, undo.processor);
  if (undo.id) machine_.set(*undo.id, undo.cell);
}

Event Tape::apply(const Move& move, const Undo& undo) {
  try {
    return machine_.apply(move);
  } catch (const CutShort&) {
    restore(move.process, undo);
    monitor_.reset();
    throw;
  }
}

Tape::Frame Tape::preview(const Move& move) const {
  Undo copy = before(move);
  const Event event = meet_memory(*program_, machine_.model(), move, machine_.poised(move.process),
                                  copy.processor, copy.cell);
  return {move, event, seen_by(event)};
}

Event Tape::try_out(const Move& move) {
  const Undo undo = before(move);
  const Event event = apply(move, undo);
  restore(move.process, undo);
  return event;
}

Monitor Tape::replayed_monitor() const {
  Monitor monitor(program_->watched(), machine_.model());
  for (const Frame& frame : frames_) monitor.take(frame.move);
  return monitor;
}

std::map<CellId, Value> Tape::ghosts() const {
  std::map<CellId, Value> values;
  if (!program_->is_watched()) return values;
  Monitor monitor(program_->watched(), machine_.model());
  for (const Frame& frame : frames_) {
    monitor.take(frame.move);
    for (const GhostChange& change : monitor.ghost_changes()) values[change.cell] = change.after;
  }
  return values;
}

bool Tape::can_repeat(std::size_t start) const {
  if (!program_->has_ghost_assumptions()) return true;
  std::vector<Move> cycle;
  for (std::size_t place = start; place < size(); ++place) cycle.push_back(frames_[place].move);
  Monitor monitor = monitor_ ? *monitor_ : replayed_monitor();
  try {
    monitor.repeat(cycle, [](const Move&) {});
  } catch (const CutShort&) {
    return false;
  }
  return !monitor.breach();
}

void Tape::watch(const Move& move) {
  std::optional<Monitor> monitor = std::exchange(monitor_, std::nullopt);
  if (!monitor) monitor = replayed_monitor();
  monitor->take(move);
  monitor_ = std::move(monitor);
}

void Tape::make(const Move& move) {
  const ProcessId p = move.process;
  const auto place = static_cast<Place>(size());
  if (place == nowhere) throw CutShort("a computation has fewer than 2^32 steps");
  constexpr std::size_t longest_buffer = 256;  // Each step keeps a copy.
  if (move.kind == Move::Kind::step && machine_.buffered(p) >= longest_buffer &&
      machine_.poised(p).op == Op::write)
    throw CutShort("a computation keeps at most 256 writes in one buffer");
  Frame frame = preview(move);
  Undo undo = before(move);
  if (program_->is_watched()) watch(move);
  const Event event = frame.event = apply(move, undo);
  frames_.push_back(std::move(frame));
  undos_.push_back(std::move(undo));

  if (event.stored || event.scrambles) stored_[event.cell] = place;
  if (event.op == Op::invoke) owns_[p].invoked = place;
  if (event.op == Op::try_) {
    owns_[p].began = place;
    active_.insert(p);
  }
  if (event.op == Op::rem) active_.erase(p);
  if (event.op == Op::exit) --inside_;
  if (event.op == Op::enter && ++inside_ > program_->admits()) {
    finding_ = {Outcome::exclusion_violated};
  } else if (machine_.state(p).is_faulted()) {
    finding_ = {Outcome::algorithm_error, p};
  } else if (monitor_ && monitor_->breach()) {
    finding_ = {outcome_of(*monitor_->breach()), p};
  }
}

void Tape::wind_back(std::size_t size) {
  for (; frames_.size() > size; frames_.pop_back(), undos_.pop_back()) {
    const Event& event = frames_.back().event;
    const Undo& undo = undos_.back();
    restore(event.process, undo);
    owns_[event.process] = undo.own;
    if (undo.id) stored_[*undo.id] = undo.stored;
    if (event.op == Op::try_) active_.erase(event.process);
    if (event.op == Op::rem) active_.insert(event.process);
    if (event.op == Op::enter) --inside_;
    if (event.op == Op::exit) ++inside_;
    finding_.reset();
    monitor_.reset();
  }
}

}  // namespace adversary::toolkit
