#include "lib/verify/certify.h"

#include <fmt/core.h>

#include <cmath>
#include <ostream>

#include "lib/base/files.h"
#include "lib/verify/verifier.h"
#include "lib/witness/breach.h"

namespace adversary {
namespace {

Certified replay_whole(const Witness& witness, const std::string& path, const Pace& pace) {
  const std::string& lock_path = witness.program->source().name;
  Certified certified;
  try {
    if (path.empty()) {  // The same replay, without spelling out each step and parsing it again.
      Replay replay(parse_header(header_line(witness, pace), lock_path));
      for (const Move& move : witness.moves) {
        if (pace) pace();
        replay.take(move);
      }
      return replay.judge({witness.moves.size()}, pace);
    }
    write_whole_file(path, [&](std::ostream& out) {
      Verifier verifier("witness", lock_path);
      verifier.pace = pace;
      write_witness(
          witness,
          [&](std::string_view line) {
            if (pace) pace();
            verifier.feed(line);
            out << line << '\n';
          },
          pace);
      certified = verifier.finish();
    });
  } catch (const InvalidWitness& error) {
    throw std::logic_error(error.what());
  }
  return certified;
}

}  // namespace

Certified certify(const Witness& witness, const std::string& path, const Pace& pace) {
  const std::optional<Witness> cut = cut_at_breach(witness, pace);
  return replay_whole(cut ? *cut : witness, path, pace);
}

Certified certify_in_time(Witness& witness, const std::string& path, const Budget& budget) {
  struct OutOfMargin {};
  const std::size_t made = witness.moves.size();
  // Each attempt may use a part of the margin that is left. The next takes fewer steps than it got
  // through.
  for (const float part : {0.25F, 0.6F, 0.6F, 0.6F}) {
    const float share = std::lerp(budget.margin_used(), 1.0F, part);
    std::size_t in_margin = 0;
    const Pace pace = [&] {
      in_margin += budget.halted();
      if (budget.margin_used() > share) throw OutOfMargin{};
    };
    try {
      if (auto cut = cut_at_breach(witness, pace)) witness = std::move(*cut);
      return replay_whole(witness, path, pace);
    } catch (const OutOfMargin&) {
      if (is_finding(witness.outcome)) {
        throw CutShort(fmt::format("{} before a finding ({}) was verified; allow more",
                                   reason(budget.halt()), name(witness.outcome)));
      }
      const std::size_t kept = std::min(in_margin / (path.empty() ? 3 : 8), witness.moves.size());
      if (kept < made)
        witness.limit =
            fmt::format("The limit left room to verify only the first {} of {} steps.", kept, made);
      witness = {.program = witness.program,
                 .memory = witness.memory,
                 .made_by = witness.made_by,
                 .moves = {witness.moves.begin(),
                           witness.moves.begin() + static_cast<std::ptrdiff_t>(kept)},
                 .outcome = Outcome::limit,
                 .measure = witness.measure,
                 .skips_solo = true,
                 .limit = witness.limit};
    }
  }
  throw CutShort(std::string(reason(budget.halt())));
}

}  // namespace adversary
