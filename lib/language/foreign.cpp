#include "lib/language/foreign.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/base/numbers.h"

namespace adversary {

void refuse_if_foreign(std::string_view word, Position position) {
  constexpr std::pair<std::string_view, std::string_view> nearest[] = {
      {"atomic d_step atomically",
       "a step touches one cell: put the values in one tuple, and change it with `cas` or "
       "`fetch_phi(X, f, input)`"},
      {"abort",
       "every passage enters: undo the attempt and `goto` a label at the start; `assert false` "
       "marks an error"},
      {"either choose", "write `if flip() { ... } else { ... }`; `check` tries both"},
      {"when wait", "write `await condition`"},
      {"critical noncritical critical_section",
       "the critical section lies between `entry { }` and `exit { }`"},
      {"pause yield cpu_relax sleep",
       "leave it out, or write `skip`: the adversary decides who runs"},
      {"mfence smp_mb membar atomic_thread_fence", "write `fence`"},
      {"invariant ghost", "it is a declaration: write it outside the sections"},
      {"switch", "write `if ... { } else if ... { }`"}};
  for (const auto& [words, hint] : nearest) {
    if (std::ranges::count(list_items(words), word) > 0)
      refuse(position, fmt::format("there is no `{}` statement", word), hint);
  }
}

}  // namespace adversary
