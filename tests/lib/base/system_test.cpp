// These run on the system's own services, and in another build on the fallbacks.
#include <doctest/doctest.h>

#include <thread>

#include "lib/base/big_array.h"
#include "lib/base/budget.h"
#include "lib/base/numbers.h"
#include "lib/base/text_encoding.h"

using namespace adversary;
using namespace std::string_view_literals;

TEST_CASE("a big array keeps its elements as it grows, and the new ones are zero") {
  BigArray<std::uint32_t> array;
  std::size_t wrong = 0;
  for (std::uint32_t i = 0; i < 3'000'000; ++i) {
    array.resize(i + 1);
    wrong += std::exchange(array.back(), i) != 0;
  }
  for (std::uint32_t i = 0; i < array.size(); ++i) wrong += array[i] != i;
  CHECK(wrong == 0);
}

TEST_CASE("work that only asks whether it is halted meets each limit") {
  const auto halt_of = [](const Budget& budget) {
    while (!budget.halted()) {
    }
    return budget.halt();
  };
  CHECK(halt_of(Budget({.time = std::chrono::milliseconds(5)})) == Halt::timeout);
  int asked = 0;
  CHECK(halt_of(Budget({.should_stop = [&] { return ++asked == 100; }})) == Halt::interrupt);
  const Budget tiny({.time = std::chrono::milliseconds(50), .bytes = 1});
  CHECK(halt_of(tiny) == (os::resident_bytes() ? Halt::memory : Halt::timeout));
}

TEST_CASE("after a halt the margin runs out, with no thread to count it") {
  const Budget budget({.time = std::chrono::milliseconds(1)});
  while (budget.margin_used() < 0.02) std::this_thread::yield();
  CHECK(budget.halt() == Halt::timeout);
}

TEST_CASE("each encoding is decoded, and what cannot be is replaced") {
  CHECK(as_plain_text("\xFF\xFE"
                      "a\0\x3D\xD8\x00\xDE"sv) == "a\U0001F600");
  CHECK(as_plain_text("\0a\xD8\x3D\0b\0"sv) == "a\uFFFDb\uFFFD");
  CHECK(as_plain_text("\0\0\0a\0\x01\xF6\x00\0\x11\0\0"sv) == "a\U0001F600\uFFFD");
  CHECK(as_plain_text("a\x80\x81\x9F\xE9") == "a€\uFFFDŸé");
  CHECK(as_plain_text("\uFEFFa\xC0\x80") == "a\uFFFD\uFFFD");
}

TEST_CASE("a fraction is a whole word, with a point") {
  CHECK(decimal<double>(".5") == 0.5);
  CHECK(decimal<double>("-1e3") == -1000);
  for (const char* text : {"", "1,5", "1.5s", " 1", "+1", "1e999", "1.2.3", "0x10"})
    CHECK_MESSAGE(!decimal<double>(text), text);
}
