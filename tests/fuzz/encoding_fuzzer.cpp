#include "algorithms/catalogue.h"
#include "constructions/metasteps/decode.h"
#include "constructions/metasteps/encode.h"
#include "constructions/metasteps/encoding_file.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/value_table.h"
#include "lib/verify/certify.h"

// A file is refused, or it decodes to a witness that verifies.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace adversary;
  static const ValueScope values;
  static const ProgramPtr program = compile(find_source("lamport-fast"), {3});
  try {
    const metasteps::Table table = metasteps::from_file(
        *program, std::string(data, data + size),
        size % 2 == 0 ? metasteps::BitCode::paper : metasteps::BitCode::compact);
    const metasteps::Decoded decoded = metasteps::decode(program, table);
    confirm_encoding(program, decoded.order, table);
    certify(decoded.witness);
  } catch (const metasteps::InvalidEncoding&) {
    return 0;
  }
  return 0;
}
