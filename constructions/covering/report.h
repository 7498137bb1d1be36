// What a run of the construction tells its user.
#pragma once

#include "constructions/common/account.h"
#include "constructions/covering/construct.h"

namespace adversary::covering {

// The object with the round's figures added, as the witness and the report give them.
JsonObject round_keys(JsonObject json, std::size_t number, const Round& round);
// Why the round's move was made, in plain words.
std::string explain(const Round& round, Tactics tactics);

Account account_of(Result result, const RoundOptions& options);

}  // namespace adversary::covering
