#include "lib/experiments/encodings_answer.h"

#include <fmt/core.h>

#include <algorithm>

#include "constructions/metasteps/bound.h"
#include "lib/experiments/render.h"
#include "lib/render/table.h"

namespace adversary::sweep {
namespace {

std::string orders_counted(std::uint64_t count, std::string_view adjective = "") {
  return fmt::format("{} {}order{}", count, adjective, count == 1 ? "" : "s");
}

std::optional<double> bits_per_n_log_n(const Row& row) {
  const auto* longest = std::get_if<std::uint64_t>(&row.point["compact_max"]);
  if (longest == nullptr || row.n == 1) return std::nullopt;
  return static_cast<double>(*longest) / std::get<double>(row.point["n_log_n"]);
}

std::vector<std::string> chain_of(const Row& row) {
  const Point& point = row.point;
  const auto* longest = std::get_if<std::uint64_t>(&point["compact_max"]);
  if (longest == nullptr) return {std::to_string(row.n), "-", "", "-", "", "-", "-", "-", "-"};
  const auto needed = std::get<std::uint64_t>(point["log2_factorial"]);
  const std::optional<double> ratio = bits_per_n_log_n(row);
  // Only the longest of all orders is sure to reach log2 n!.
  return {std::to_string(row.n),
          std::to_string(needed),
          needed <= *longest ? "<=" : ">",
          std::to_string(*longest),
          "<=",
          std::to_string(std::get<std::uint64_t>(point["length_bound"])),
          ratio ? fmt::format("{:.2f}", *ratio) : "-",
          std::get<bool>(point["exact"]) ? "yes" : "no",
          std::get<std::string>(point["tried"])};
}

}  // namespace

std::string orders_tried(const Orders& orders, std::uint32_t n, std::uint64_t count) {
  if (orders.is_exhaustive(n))
    return count == 1 ? "the only order" : "all " + orders_counted(count);
  if (orders.kind == Orders::Kind::longest) return "a search of " + orders_counted(count);
  return orders.kind == Orders::Kind::sampled ? orders_counted(count, "random ")
                                              : "the identity order";
}

std::string orders_charted(const Orders& orders, std::string_view most) {
  if (orders.kind == Orders::Kind::identity) return "the identity order only";
  if (orders.kind == Orders::Kind::longest)
    return fmt::format("the {} of all orders up to n = {}, and of a search above", most,
                       max_n_for_exact_longest);
  return fmt::format(
      "the {} of {}", most,
      orders.kind == Orders::Kind::all ? "all orders" : orders_counted(orders.samples, "random "));
}

std::string encodings_answer(const Orders& orders, std::span<const Row> rows,
                             const GrowthVerdict& verdict) {
  const bool is_exact =
      std::ranges::all_of(rows, [&](const Row& row) { return orders.is_exhaustive(row.n); });
  const bool is_identity = orders.kind == Orders::Kind::identity;
  const std::string length = is_identity ? "encoding"
                             : is_exact  ? "longest encoding"
                                         : "longest found";
  std::vector<std::vector<std::string>> table = {
      {"n", "log2 n!", "<=", length, "<=", fmt::format("{}*cost", metasteps::code_length.a),
       "bits / n log n", "exact", "tried"}};
  std::vector<double> ratios;
  for (const Row& row : rows) {
    table.push_back(chain_of(row));
    if (const std::optional<double> ratio = bits_per_n_log_n(row)) ratios.push_back(*ratio);
  }
  std::string text = fmt::format("{}\n{}", rows.front().algorithm, text_table(table));
  if (ratios.empty()) return text;

  const std::string least = fmt::format("{:.2f}", std::ranges::min(ratios));
  const std::string greatest = fmt::format("{:.2f}", std::ranges::max(ratios));
  return text + fmt::format("The {} has {} times n log n bits here.\nIts length {}{}.\n",
                            is_identity ? "identity order's encoding"
                            : is_exact  ? "longest encoding"
                                        : "longest encoding found",
                            least == greatest ? least : fmt::format("{} to {}", least, greatest),
                            growth_in_words(verdict),
                            is_exact      ? ""
                            : is_identity ? ";\n--longest looks for longer ones"
                                          : ";\nan order that was not tried may be longer");
}

}  // namespace adversary::sweep
