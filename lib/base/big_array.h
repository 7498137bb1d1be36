// An array of plain values that may grow to gigabytes. It grows without copying, lies on huge
// pages, and takes memory only where it has been written.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace adversary {

// Returns the heap's free pages to the system, where the C library can.
void trim_heap();

class Pages {
 public:
  Pages() = default;
  Pages(Pages&& other) noexcept { *this = std::move(other); }
  Pages& operator=(Pages&& other) noexcept {
    std::swap(start_, other.start_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }
  ~Pages();

  void* start() const { return start_; }
  std::size_t bytes() const { return bytes_; }
  // Grows to at least this size, and zeroes the new bytes. Throws std::bad_alloc.
  void grow(std::size_t bytes);

 private:
  void* start_ = nullptr;
  std::size_t bytes_ = 0;
};

template <typename T>
class BigArray {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  BigArray() = default;
  BigArray(BigArray&& other) noexcept { *this = std::move(other); }
  BigArray& operator=(BigArray&& other) noexcept {
    pages_ = std::move(other.pages_);
    std::swap(size_, other.size_);
    return *this;
  }
  explicit BigArray(std::size_t size) { resize(size); }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  std::size_t bytes() const { return size_ * sizeof(T); }
  T* data() { return static_cast<T*>(pages_.start()); }
  const T* data() const { return static_cast<const T*>(pages_.start()); }
  T& operator[](std::size_t i) { return data()[i]; }
  const T& operator[](std::size_t i) const { return data()[i]; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  T& back() { return data()[size_ - 1]; }

  // An element is zero until it is first written, and keeps its value if the array shrinks.
  void resize(std::size_t size) {
    if (size * sizeof(T) > pages_.bytes())
      pages_.grow(std::max(size * sizeof(T), 2 * pages_.bytes()));
    size_ = size;
  }
  void push_back(const T& value) {
    resize(size_ + 1);
    back() = value;
  }
  void pop_back() { --size_; }

 private:
  Pages pages_;
  std::size_t size_ = 0;
};

}  // namespace adversary
