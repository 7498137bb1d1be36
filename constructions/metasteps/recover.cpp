#include "constructions/metasteps/recover.h"

#include "constructions/metasteps/encode.h"
#include "constructions/metasteps/encoding_file.h"
#include "lib/base/errors.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/compiler/fingerprint.h"

namespace adversary::metasteps {

Recovery recover(const ProgramPtr& program, const std::vector<Source>& earlier_editions,
                 std::string_view contents, const Budget& budget, std::optional<BitCode> code) {
  terms.require_of(*program);
  std::vector<ProgramPtr> editions = {program};
  for (const Source& source : earlier_editions) {
    try {
      editions.push_back(compile(source, program->configuration()));
    } catch (const InputError&) {  // It uses a param that the catalogue did not have then.
    }
  }
  std::vector<std::pair<ProgramPtr, BitCode>> readings;
  for (const BitCode one : {BitCode::paper, BitCode::compact}) {
    if (code.value_or(one) != one || (!readings.empty() && !is_bare(contents))) continue;
    for (const ProgramPtr& maker : possible_makers(editions, contents))
      readings.emplace_back(maker, one);
  }
  std::string reason;
  for (const auto& [maker, reading] : readings) {
    try {
      const Table table = from_file(*maker, contents, reading);
      std::uint64_t steps = 0;
      for (const Column& column : table) steps += column.size();
      if (steps > budget.most_steps()) throw CutShort("--max-steps was reached");
      Recovery recovery{decode(maker, table), fingerprint(*maker) != fingerprint(*program)};
      confirm_encoding(maker, recovery.order, table, budget.without_step_limit());
      return recovery;
    } catch (const InvalidEncoding& error) {
      if (reason.empty()) reason = error.what();
    }
  }
  throw InvalidEncoding(reason);
}

}  // namespace adversary::metasteps
