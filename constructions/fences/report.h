// What a run of the construction tells its user.
#pragma once

#include "constructions/common/account.h"
#include "constructions/fences/construct.h"

namespace adversary::regular {
class NextEvents;
}

namespace adversary::fences {

// The object with the phase's figures added, as the witness and the report give them.
JsonObject phase_keys(JsonObject json, const Phase& phase);

// In plain words: a phase, one step of it, and its end where that erases some.
std::string explain(const Phase& phase);
std::string explain_step(PhaseKind kind, bool high_contention, const regular::NextEvents& next,
                         const Program& program);
std::string explain_end(std::size_t erased);

Account account_of(Result result, const RoundOptions& options);

}  // namespace adversary::fences
