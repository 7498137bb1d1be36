#include "lib/base/text_encoding.h"
#include "lib/language/value_table.h"
#include "lib/verify/verifier.h"

// A text is refused or confirmed.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace adversary;
  const ValueScope values;
  try {
    Verifier verifier("fuzz.jsonl");
    verifier.on_note = summarize_note;
    const std::string text = as_plain_text(std::string(data, data + size));
    for (const std::string_view line : lines_of(text)) verifier.feed(line);
    verifier.finish();
  } catch (const InvalidWitness&) {
    return 0;
  }
  return 0;
}
