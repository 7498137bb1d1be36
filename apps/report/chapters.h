// The parts of the document. Each points into the results.
#pragma once

#include "apps/report/document.h"

namespace adversary::report {

TableCell verdict_of(const Results& results);
Chapter correctness_of(const Results& results);
Chapter fences_of(const Results& results);

Chapter costs_of(const Results& results);
Chapter proofs_of(const Results& results);
Chapter space_of(const Results& results);

// What a proof's theorem counts.
std::string unit_of(const Adversary& adversary);

}  // namespace adversary::report
