// A sparse map from cell ids, or other ids, to values. It is a two-level page table: adjacent ids
// share a page, and adjacent pages share a region, which takes one hash lookup.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <array>
#include <deque>
#include <ranges>

#include "lib/base/big_array.h"
#include "lib/language/value.h"

namespace adversary {

// A cell that was never touched holds T{}. A reference is valid until another cell is added.
template <typename T, typename Id = CellId>
class CellMap {
 public:
  T& operator[](Id cell) {
    const std::uint64_t number = region_of(cell);
    if (find_region(number) == 0) {
      recent_[number % recent_.size()].region = numbers_[number] =
          allocate(regions_, free_regions_);
    }
    std::uint32_t& page = regions_[find_region(number)][page_of(cell)];
    if (page == 0) page = allocate(pages_, free_pages_);
    return pages_[page][offset_of(cell)];
  }
  // Returns null if no cell of this cell's page has been added.
  const T* find(Id cell) const {
    const std::uint32_t page = regions_[find_region(region_of(cell))][page_of(cell)];
    return page == 0 ? nullptr : &pages_[page][offset_of(cell)];
  }
  T* find(Id cell) { return const_cast<T*>(std::as_const(*this).find(cell)); }

  // Frees each page whose entries are all `unneeded`. It goes by address, for the sake of the
  // cache.
  template <typename Unneeded>
  void drop_pages_if(Unneeded unneeded) {
    for (std::size_t region = regions_.size(); region-- > 1;) {
      for (std::uint32_t& page : regions_[region] | std::views::reverse) {
        if (page != 0 && std::ranges::all_of(pages_[page], unneeded))
          free_pages_.push_back(std::exchange(page, 0));
      }
    }
    absl::erase_if(numbers_, [&](const auto& entry) {
      const bool is_empty = regions_[entry.second] == Region{};
      if (is_empty) free_regions_.push_back(entry.second);
      return is_empty;
    });
    recent_ = {};
  }

 private:
  static constexpr std::uint64_t page_size = 4;
  static constexpr std::uint64_t region_size = 16;  // A region has this many pages.

  using Page = std::array<T, page_size>;
  using Region = std::array<std::uint32_t, region_size>;
  struct Lookup {
    std::uint64_t number = UINT64_MAX;
    std::uint32_t region = 0;
  };

  static std::uint64_t region_of(Id cell) {
    return static_cast<std::uint64_t>(cell) / page_size / region_size;
  }
  static std::size_t page_of(Id cell) {
    return static_cast<std::uint64_t>(cell) / page_size % region_size;
  }
  static std::size_t offset_of(Id cell) { return static_cast<std::uint64_t>(cell) % page_size; }

  template <typename Items>
  static std::uint32_t allocate(Items& pool, BigArray<std::uint32_t>& free) {
    if (free.empty()) {
      pool.push_back({});
      return pool.size() - 1;
    }
    const std::uint32_t place = free.back();
    free.pop_back();
    pool[place] = {};
    return place;
  }

  std::uint32_t find_region(std::uint64_t number) const {
    Lookup& recent = recent_[number % recent_.size()];
    if (recent.number != number) {
      const auto found = numbers_.find(number);
      recent = {number, found == numbers_.end() ? 0 : found->second};
    }
    return recent.region;
  }

  // Page 0 and region 0 are placeholders that mean "absent".
  using Pool =
      std::conditional_t<std::is_trivially_copyable_v<T>, BigArray<Page>, std::deque<Page>>;
  Pool pages_ = Pool(1);
  BigArray<Region> regions_{1};
  BigArray<std::uint32_t> free_pages_;
  BigArray<std::uint32_t> free_regions_;
  absl::flat_hash_map<std::uint64_t, std::uint32_t> numbers_;
  mutable std::array<Lookup, 8> recent_;
};

}  // namespace adversary
