// The files that `save` writes and `load` reads.
#pragma once

#include "lib/play/session.h"

namespace adversary::play {

// The file's extension selects a witness, a page, a figure or a script. Throws Error.
void save_session(const Session& session, const std::string& path);

// Loads a witness, a script, or a page that `save` wrote, up to `steps` if that is given. A script
// that does not name its lock uses the lock of `present`, which may be null. Throws InvalidWitness,
// InputError or Error.
Session load_session(const std::string& path, std::optional<std::uint64_t> steps,
                     const Session::Options& options, const Session* present);

}  // namespace adversary::play
