#include <doctest/doctest.h>

#include <cmath>
#include <functional>

#include "lib/math/law.h"

using namespace adversary;

namespace {

std::vector<Measurement> series(const std::vector<double>& sizes,
                                const std::function<double(double)>& cost) {
  std::vector<Measurement> points;
  points.reserve(sizes.size());
  for (const double n : sizes) points.push_back({n, std::round(cost(n))});
  return points;
}

std::string rate_in_n(const std::string& text) {
  return Law::parse(text)
      .value()
      .rate({{"N", {1}}}, {{"N", 4}, {"k", 2}, {"r", 8}}, {{"N", 65536}, {"k", 2}, {"r", 8}})
      .text("N");
}

}  // namespace

TEST_CASE("a law has the value and the rate that a reader would give it") {
  CHECK(Law::parse("N K / log K")->at({{"N", 10}, {"K", 16}}) == doctest::Approx(40));
  CHECK(Law::parse("min(k, max(1, log_r N))")->at({{"N", 4096}, {"k", 9}, {"r", 8}}) ==
        doctest::Approx(4));
  CHECK(Law::parse("2 n + log^2 N")->at({{"N", 16}}) == doctest::Approx(48));
  for (const std::string same :
       {"1", "log log N", "log N / log log N", "log^2 N", "N log N", "N^2"})
    CHECK(rate_in_n(same) == same);
  CHECK(rate_in_n("min(k, log N)") == "1");
  CHECK(rate_in_n("max(1, log_r N)") == "log N");
  CHECK(rate_in_n("sqrt N + log N") == "N^0.5");
  for (const std::string wrong :
       {"", "log", "min(k)", "N^", "N^k", "(N", "N)", "0", "N - 1", "1.2.3"})
    CHECK_FALSE(Law::parse(wrong));
}

TEST_CASE("a law means the same however a paper spells it") {
  const std::vector<std::pair<std::string, std::vector<std::string>>> spellings = {
      {"1", {"O(1)", "Θ(1)", "O (1)"}},
      {"log N",
       {"O(log N)", "Θ(log N)", "Theta(log n)", "logN", "lg N", "ln n", "log2 N", "log2(N)",
        "log₂ N", "LOG N", "⌈log N⌉", "log\u00A0N", "log\tN", "$\\Theta(\\log N)$",
        "\\mathcal{O}(\\log n)", "𝒪(log 𝑁)", "𝑂(log 𝑁)", "𝛩(𝐥𝐨𝐠 𝑛)", "O(1) + O(log N)"}},
      {"N^2", {"N²", "O(n²)", "N**2", "N^{2}", "N × N", "N·N", "2N^2", "N \\cdot N"}},
      {"N log N", {"NlogN", "O(n lg n)", "N⋅log N"}},
      {"log^2 N", {"log² N", "(log N)²", "log²N"}},
      {"log N / log log N",
       {"Θ(log N/loglog N)", "logN/loglogN", "\\Theta(\\frac{\\log N}{\\log\\log N})",
        "2\\dfrac{\\lg n}{\\lg \\lg n}"}},
      {"N^0.5", {"√N", "N^(1/2)", "\\sqrt{N}"}}};
  for (const auto& [rate, texts] : spellings) {
    for (const std::string& text : texts) {
      CAPTURE(text);
      REQUIRE(Law::parse(text));
      CHECK(rate_in_n(text) == rate);
    }
  }
  // A param keeps its name, and what is not understood stays a letter that a claim may not have.
  CHECK(Law::parse("O(lg) Nk", {"O", "lg", "Nk"})->variables() ==
        std::set<std::string>{"O", "lg", "Nk"});
  CHECK(Law::parse("N2 + linear")->variables() == std::set<std::string>{"N2", "linear"});
  for (const std::string wrong : {"O()", "Ω(N)", "log* N", "N⁻¹", "2^N", "Θ(N", "\\frac{N}"})
    CHECK_MESSAGE(!Law::parse(wrong), wrong);
}

TEST_CASE("a series is consistent with its own rate and any above, and refutes those below") {
  const std::vector<double> wide = {4, 16, 64, 256, 4096, 65536};
  const std::vector<Rate> rates = {{}, {0, 1}, {0, 2}, {1}, {1, 1}, {2}};
  for (const Rate own : rates) {
    const auto points = series(wide, [&](double n) { return 7 * own.at(n) + 5; });
    CHECK(nearest_rate(points) == own);
    for (const Rate claimed : rates) {
      CAPTURE(own.text("N"));
      CAPTURE(claimed.text("N"));
      CHECK(judge(points, claimed) ==
            (claimed >= own ? Judgement::consistent : Judgement::refuted));
    }
  }
}

TEST_CASE("where the sizes cannot tell, the verdict is undecided") {
  const std::vector<double> wide = {4, 16, 64, 256, 4096, 65536};
  const Rate slower{0, 1, -1};
  for (const Rate own : {slower, Rate{0, 1}})
    CHECK(judge(series(wide, [&](double n) { return 10 * own.at(n); }), slower) ==
          Judgement::undecided);
  CHECK(judge(series({4, 8, 16}, [](double) { return 1; }), {}) == Judgement::undecided);
  // A slow rise on a large constant is neither level nor clearly more.
  CHECK(judge(series(wide, [](double n) { return 100 + 2 * std::log2(n); }), {}) ==
        Judgement::undecided);
}

TEST_CASE("a search that falls back at large sizes clears no claim") {
  const auto points =
      series({4, 8, 16, 32, 64, 256, 4096, 65536}, [](double n) { return 3 * std::min(n, 70.0); });
  CHECK(judge(points, {0, 1}) != Judgement::consistent);
  CHECK(judge(points, {}) != Judgement::consistent);
}

TEST_CASE("a search that is weak in the middle refutes no claim") {
  const std::vector<Measurement> points = {{4, 20},  {8, 30},   {16, 40},   {32, 50},
                                           {64, 53}, {256, 63}, {4096, 120}};
  CHECK(judge(points, {0, 1}) == Judgement::undecided);
}
