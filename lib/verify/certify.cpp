#include "lib/verify/certify.h"

#include <fmt/core.h>

#include <cmath>
#include <ostream>

#include "lib/base/files.h"
#include "lib/verify/verifier.h"
#include "lib/witness/breach.h"

namespace adversary {
namespace {

// Hands each line of the witness to the verifier, and to `keep`.
Certified replay_lines(const Witness& witness, const Heartbeat& heartbeat,
                       const std::function<void(std::string_view)>& keep) {
  Verifier verifier("witness", witness.program->source().name);
  verifier.heartbeat = heartbeat;
  write_witness(
      witness,
      [&](std::string_view line) {
        if (heartbeat) heartbeat();
        verifier.feed(line);
        keep(line);
      },
      heartbeat);
  return verifier.finish();
}

// Replays the moves directly, which saves formatting each step and parsing it again.
Certified replay_moves(const Witness& witness, const Heartbeat& heartbeat) {
  Replay replay(parse_header(header_line(witness, heartbeat), witness.program->source().name));
  for (const Move& move : witness.moves) {
    if (heartbeat) heartbeat();
    replay.take(move);
  }
  return replay.judge({witness.moves.size()}, heartbeat);
}

// The lines of a witness go to a file, to a string, or nowhere.
struct Destination {
  std::string path;
  std::string* text = nullptr;

  bool exists() const { return !path.empty() || text != nullptr; }
};

Certified replay_to(const Witness& witness, const Destination& to, const Heartbeat& heartbeat) {
  try {
    if (!to.exists()) return replay_moves(witness, heartbeat);
    if (to.text != nullptr) {
      to.text->clear();
      return replay_lines(witness, heartbeat,
                          [&](std::string_view line) { (*to.text += line) += '\n'; });
    }
    Certified certified;
    write_whole_file(to.path, [&](std::ostream& out) {
      certified =
          replay_lines(witness, heartbeat, [&](std::string_view line) { out << line << '\n'; });
    });
    return certified;
  } catch (const InvalidWitness& error) {
    throw std::logic_error(error.what());
  }
}

Certified replay_in_time(Witness& witness, const Destination& to, const Budget& budget) {
  struct OutOfMargin {};
  const std::size_t made = witness.moves.size();
  // Each attempt may use a fraction of the remaining margin. If it runs out, the next attempt
  // verifies a prefix that is well short of what this one got through.
  for (const float part : {0.25F, 0.6F, 0.6F, 0.6F}) {
    const float share = std::lerp(budget.margin_used(), 1.0F, part);
    std::size_t in_margin = 0;
    const Heartbeat heartbeat = [&] {
      in_margin += budget.halted();
      if (budget.margin_used() > share) throw OutOfMargin{};
    };
    try {
      if (auto cut = cut_at_breach(witness, heartbeat)) witness = std::move(*cut);
      return replay_to(witness, to, heartbeat);
    } catch (const OutOfMargin&) {
      if (is_finding(witness.outcome)) {
        throw CutShort(fmt::format("{} before a finding ({}) was verified; allow more",
                                   reason(budget.halt()), name(witness.outcome)));
      }
      const std::size_t kept = std::min(in_margin / (to.exists() ? 8 : 3), witness.moves.size());
      Witness shorter = witness.prefix(kept);
      shorter.skips_solo = true;
      shorter.limit =
          kept < made ? fmt::format("The limit left room to verify only the first {} of {} steps.",
                                    kept, made)
                      : witness.limit;
      witness = std::move(shorter);
    }
  }
  throw CutShort(std::string(reason(budget.halt())));
}

}  // namespace

Certified certify(const Witness& witness, const std::string& path, const Heartbeat& heartbeat) {
  const std::optional<Witness> cut = cut_at_breach(witness, heartbeat);
  Certified certified = replay_to(cut ? *cut : witness, {path}, heartbeat);
  certified.limit = (cut ? *cut : witness).limit;
  return certified;
}

Certified certify_in_time(Witness& witness, const std::string& path, const Budget& budget) {
  return replay_in_time(witness, {path}, budget);
}

Certified certify_as_text(Witness& witness, std::string& text, const Budget& budget) {
  return replay_in_time(witness, {.text = &text}, budget);
}

}  // namespace adversary
