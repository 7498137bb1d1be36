// A dossier for the terminal, for a browser, and for a program.
#pragma once

#include <iosfwd>

#include "apps/report/dossier.h"

namespace adversary::report {

std::string summary_of(const Dossier& dossier);
void write_page(std::ostream& out, const Dossier& dossier);
JsonObject keys_of(const Dossier& dossier);

}  // namespace adversary::report
