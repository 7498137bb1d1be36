// A sparse table by cell, in small pages: neighbours in an array share a lookup and a cache line.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <array>
#include <memory>

#include "lib/language/value.h"

namespace adversary {

// A cell that was never touched holds T{}. References stay valid until drop_pages_if().
template <typename T>
class CellMap {
 public:
  static constexpr std::uint64_t page_size = 4;

  T& operator[](CellId cell) {
    Page* page = find_page(cell);
    if (page == nullptr) page = (pages_[page_of(cell)] = std::make_unique<Page>()).get();
    return (*page)[place_of(cell)];
  }
  // Null if the whole page is untouched.
  T* find(CellId cell) const {
    Page* page = find_page(cell);
    return page == nullptr ? nullptr : &(*page)[place_of(cell)];
  }

  template <typename Unneeded>
  void drop_pages_if(Unneeded unneeded) {
    absl::erase_if(pages_, [&](const auto& entry) {
      return std::all_of(entry.second->begin(), entry.second->end(), unneeded);
    });
    pages_.rehash(0);
    recent_ = nullptr;
  }

 private:
  using Page = std::array<T, page_size>;

  static std::uint64_t page_of(CellId cell) { return static_cast<std::uint64_t>(cell) / page_size; }
  static std::size_t place_of(CellId cell) { return static_cast<std::uint64_t>(cell) % page_size; }

  Page* find_page(CellId cell) const {
    if (recent_ != nullptr && recent_number_ == page_of(cell)) return recent_;
    const auto found = pages_.find(page_of(cell));
    if (found == pages_.end()) return nullptr;
    recent_number_ = page_of(cell);
    return recent_ = found->second.get();
  }

  absl::flat_hash_map<std::uint64_t, std::unique_ptr<Page>> pages_;
  mutable Page* recent_ = nullptr;
  mutable std::uint64_t recent_number_ = 0;
};

}  // namespace adversary
