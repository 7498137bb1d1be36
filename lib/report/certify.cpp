#include "lib/report/certify.h"

#include <ostream>

#include "lib/execution/files.h"
#include "lib/verify/verifier.h"

namespace adversary {

Certified certify(const Witness& witness, const std::string& path) {
  Certified certified;
  const auto write_and_verify = [&](std::ostream* out) {
    Verifier verifier("witness");
    write_witness(witness, [&](std::string_view line) {
      verifier.feed(line);
      if (out != nullptr) *out << line << '\n';
    });
    certified = verifier.finish();
  };
  try {
    if (path.empty()) {
      write_and_verify(nullptr);
    } else {
      write_whole_file(path, [&](std::ostream& out) { write_and_verify(&out); });
    }
  } catch (const InvalidWitness& error) {
    throw std::logic_error(error.what());
  }
  return certified;
}

}  // namespace adversary
