#include "constructions/metasteps/lock_class.h"

#include <fmt/core.h>

namespace adversary::metasteps {

void require_read_write_lock(const Program& program) {
  for (const Op op : {Op::cas, Op::tas, Op::swap, Op::fetch_add}) {
    if (const auto position = program.first_use(op)) {
      throw InputError(diagnostic(
          program.source(), *position,
          fmt::format("metasteps need a lock of reads and writes, and {} uses `{}`", program.name(),
                      name(op)),
          "a read-modify-write sees the value that it replaces, so it cannot be hidden"));
    }
  }
  if (const auto position = program.first_use(Op::flip)) {
    throw InputError(diagnostic(
        program.source(), *position,
        fmt::format("metasteps need a deterministic lock, and {} flips a coin", program.name()),
        "the decoder must work out each step from the process's state alone"));
  }
  if (program.admits() != 1) {
    throw InputError(fmt::format("metasteps need mutual exclusion, and {} admits {} at once",
                                 program.name(), program.admits()));
  }
  if (program.configuration().keep_fences) {
    throw InputError("metasteps need atomic memory, in which a fence is no step");
  }
}

}  // namespace adversary::metasteps
