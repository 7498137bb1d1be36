#include "constructions/all/adversaries.h"

#include "constructions/covering/report.h"
#include "constructions/fences/report.h"
#include "constructions/regular/report.h"

namespace adversary {

Account play(Adversary adversary, const ProgramPtr& program, const RoundOptions& options) {
  if (adversary == Adversary::covering)
    return account_of(covering::construct(program, options), options);
  if (adversary == Adversary::fences)
    return account_of(fences::construct(program, options), options);
  const auto theorem =
      adversary == Adversary::rmr ? regular::Theorem::rmr : regular::Theorem::adaptive;
  return account_of(regular::construct(program, theorem, options), options);
}

}  // namespace adversary
