#include "lib/verify/certify.h"

#include <ostream>

#include "lib/base/files.h"
#include "lib/verify/verifier.h"

namespace adversary {

Certified certify(const Witness& witness, const std::string& path) {
  Certified certified;
  try {
    if (path.empty()) {  // The same replay, without spelling out each step and parsing it again.
      Replay replay(parse_header(header_line(witness)));
      for (const Move& move : witness.moves) replay.take(move);
      return replay.judge({witness.moves.size()});
    }
    write_whole_file(path, [&](std::ostream& out) {
      Verifier verifier("witness");
      write_witness(witness, [&](std::string_view line) {
        verifier.feed(line);
        out << line << '\n';
      });
      certified = verifier.finish();
    });
  } catch (const InvalidWitness& error) {
    throw std::logic_error(error.what());
  }
  return certified;
}

}  // namespace adversary
