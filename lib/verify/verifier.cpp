#include "lib/verify/verifier.h"

#include <fmt/core.h>

namespace adversary {
namespace {

[[noreturn]] void refuse_line(const std::string& file, std::uint64_t line, const char* reason) {
  throw InvalidWitness(
      Diagnostic{fmt::format("{}:{}: {}", file, line, reason), reason, {file, line}});
}

}  // namespace

void Verifier::take(std::string_view line) {
  if (certified_) throw InvalidWitness("the file goes on after its last line");
  if (!replay_) {
    replay_.emplace(parse_header(line, lock_path_));
    return;
  }
  const auto parsed = parse_line(line);
  if (const auto* step = std::get_if<StepLine>(&parsed)) {
    const auto [event, costs] = replay_->take(*step);
    if (on_step) on_step(event, costs);
  } else if (const auto* last = std::get_if<LastLine>(&parsed)) {
    certified_ = replay_->judge(*last, heartbeat, tolerates_forbidden_cycle);
  } else if (on_note) {
    on_note(std::get<NoteLine>(parsed).json);
  }
}

void Verifier::feed(std::string_view line) {
  ++line_number_;
  try {
    splitter_.feed(line, [&](std::string_view object) { take(object); });
  } catch (const InvalidWitness& error) {
    refuse_line(name_, line_number_, error.what());
  }
}

Certified Verifier::finish() const {
  if (certified_ && !splitter_.is_inside_object()) return *certified_;
  refuse_line(name_, line_number_ + 1,
              replay_ || splitter_.is_inside_object()
                  ? "the last line is missing: the file is truncated"
                  : "the file is empty");
}

}  // namespace adversary
