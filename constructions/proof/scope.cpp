#include "constructions/proof/scope.h"

#include <fmt/core.h>

namespace adversary {
namespace {

std::optional<Op> stray_primitive(const Program& program, LockClass lock_class) {
  for (const Op op :
       {Op::cas, Op::tas, Op::swap, Op::fetch_add, Op::fetch_or, Op::fetch_and, Op::fetch_phi}) {
    const bool allowed = is_comparison(op) && lock_class == LockClass::with_comparisons;
    if (!allowed && program.first_use(op)) return op;
  }
  return std::nullopt;
}

}  // namespace

bool TheoremScope::includes(const Program& program) const {
  return program.admits() == 1 && !stray_primitive(program, lock_class);
}

void TheoremScope::require(const Program& program) const {
  if (const auto op = stray_primitive(program, lock_class)) {
    throw InputError(program.diagnostic(
        *program.first_use(*op),
        fmt::format("{} uses `{}`, which is outside the theorem", program.name(), name(*op)),
        lock_class == LockClass::read_write
            ? "it covers locks made of reads and writes"
            : "it covers locks made of reads, writes and comparisons (cas, tas)"));
  }
  if (program.admits() != 1) {
    throw InputError(fmt::format("{} admits {} processes at once, which is outside the theorem",
                                 program.name(), program.admits()));
  }
  if (program.first_use(Op::flip) && !program.configuration().coin_seed) {
    throw InputError(fmt::format("{} flips coins; give it a seed that fixes them", program.name()));
  }
  if (program.configuration().keep_fences != needs_fences) {
    throw InputError(needs_fences ? "the theorem is about TSO; compile the lock with its fences"
                                  : "the theorem knows no fences; compile the lock without them");
  }
}

}  // namespace adversary
