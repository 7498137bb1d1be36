// The encodings of many orders, seen as the words of a code.
#pragma once

#include <string_view>
#include <vector>

#include "lib/math/counting.h"

namespace adversary::sweep {

struct CodeProperties {
  bool distinct = true;
  bool prefix_free = true;  // Implies `distinct`.
  KraftSum kraft;
};

class CodeBook {
 public:
  void add(std::string_view bits);  // '0' and '1'.
  CodeProperties examine();

 private:
  std::vector<std::vector<bool>> words_;
};

}  // namespace adversary::sweep
