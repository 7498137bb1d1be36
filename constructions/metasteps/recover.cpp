#include "constructions/metasteps/recover.h"

#include "constructions/metasteps/encode.h"
#include "constructions/metasteps/encoding_file.h"
#include "lib/base/errors.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/compiler/fingerprint.h"

namespace adversary::metasteps {
namespace {

// Lists the editions and codes with which to try the file, the most likely first.
auto readings_of(const std::vector<ProgramPtr>& editions, std::string_view contents,
                 std::optional<BitCode> code) {
  std::vector<std::pair<ProgramPtr, BitCode>> readings;
  for (const BitCode one : {BitCode::paper, BitCode::compact}) {
    if (code.value_or(one) != one || (!readings.empty() && !is_bare_bits(contents))) continue;
    for (const ProgramPtr& edition : possible_editions(editions, contents))
      readings.emplace_back(edition, one);
  }
  return readings;
}

}  // namespace

Recovery recover(const ProgramPtr& program, const std::vector<Source>& earlier_editions,
                 std::string_view contents, const Budget& budget, std::optional<BitCode> code) {
  scope.require(*program);
  std::vector<ProgramPtr> editions = {program};
  for (const Source& source : earlier_editions) {
    try {
      editions.push_back(compile(source, program->configuration()));
    } catch (const InputError&) {  // It uses a param that the catalogue did not have then.
    }
  }
  const std::vector<std::string> originals = possible_originals(contents);
  std::string reason;
  for (const std::string& original : originals) {
    for (const auto& [edition, reading] : readings_of(editions, original, code)) {
      try {
        const Table table = from_file(*edition, original, reading);
        std::uint64_t steps = 0;
        for (const Column& column : table) steps += column.size();
        if (steps > budget.most_steps()) throw CutShort("--max-steps was reached");
        Recovery recovery{decode(edition, table), fingerprint(*edition) != fingerprint(*program)};
        confirm_encoding(edition, recovery.order, table, budget.without_step_limit());
        return recovery;
      } catch (const InvalidEncoding& error) {
        if (reason.empty()) reason = error.what();
      }
    }
  }
  if (originals.front() != contents)
    reason += "; its first line shows that it was saved as text, which can change a binary file";
  throw InvalidEncoding(reason);
}

}  // namespace adversary::metasteps
