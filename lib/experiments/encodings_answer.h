// What `sweep metasteps` says of one lock: log2 n! <= longest encoding <= 4 * cost.
#pragma once

#include "lib/experiments/experiments.h"

namespace adversary::sweep {

// Says which orders a row tried, as in "all 24 orders" or "5 random orders".
std::string orders_tried(const Orders& orders, std::uint32_t n, std::uint64_t count);
// Labels a chart of the greatest values. `most` is a superlative, such as "longest".
std::string orders_charted(const Orders& orders, std::string_view most);

// Returns a table and a sentence. The verdict is that on the column compact_max.
std::string encodings_answer(const Orders& orders, std::span<const Row> rows,
                             const GrowthVerdict& verdict);

}  // namespace adversary::sweep
