// An array of plain values that may grow to gigabytes. Where the system allows, it grows without
// copying, lies on huge pages, and takes memory only where it has been written.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>

#include "lib/base/system.h"

namespace adversary {

template <typename T>
class BigArray {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  BigArray() = default;
  BigArray(BigArray&& other) noexcept { *this = std::move(other); }
  BigArray& operator=(BigArray&& other) noexcept {
    std::swap(block_, other.block_);
    std::swap(size_, other.size_);
    return *this;
  }
  explicit BigArray(std::size_t size) { resize(size); }
  ~BigArray() { os::release(block_); }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  std::size_t bytes() const { return size_ * sizeof(T); }
  T* data() { return static_cast<T*>(block_.start); }
  const T* data() const { return static_cast<const T*>(block_.start); }
  T& operator[](std::size_t i) { return data()[i]; }
  const T& operator[](std::size_t i) const { return data()[i]; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  T& back() { return data()[size_ - 1]; }

  // An element is zero until it is first written, and keeps its value if the array shrinks.
  void resize(std::size_t size) {
    if (size * sizeof(T) > block_.bytes)
      block_ = os::grow(block_, std::max(size * sizeof(T), 2 * block_.bytes));
    size_ = size;
  }
  void push_back(const T& value) {
    resize(size_ + 1);
    back() = value;
  }
  void pop_back() { --size_; }

 private:
  os::Block block_;
  std::size_t size_ = 0;
};

}  // namespace adversary
