// A lock that changes must leave its old text in algorithms/retired. Otherwise its encodings no
// longer decode, and a resumed sweep mixes the runs of two different locks.
#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>

#include "algorithms/catalogue.h"
#include "lib/language/compiler/compile.h"
#include "lib/language/compiler/fingerprint.h"

using namespace adversary;

TEST_CASE("each released edition of every lock can still be had") {
  std::ifstream released(std::filesystem::path(__FILE__).parent_path() /
                         "../released/editions.txt");
  int locks = 0;
  int edition = 0;
  for (std::string name, print; released >> edition >> name >> print; ++locks) {
    CAPTURE(name);
    CAPTURE(edition);
    std::vector<Source> newest_first = earlier_editions(name, find_source(name));
    newest_first.insert(newest_first.begin(), find_source(name));
    CHECK(fingerprint(*compile(newest_first.at(catalogue_edition() - edition), {.n = 2})) == print);
  }
  CHECK(released.eof());
  CHECK(locks > 0);
}
