#include <adversary/adversary.h>

#include <iostream>

int main() {
  const std::string text = R"(algorithm mine
    import lamport-fast as Fast
    entry { Fast.entry() }
    exit { Fast.exit() })";
  try {
    const auto lock = adversary::Lock::from_text(text, {.n = 64});
    const adversary::Execution bad = adversary::construct("rmr", lock);
    std::cout << "forced " << adversary::verify(bad.witness).cost.at("critical") << '\n';
    adversary::verify(bad.witness.substr(0, bad.witness.size() / 2));
  } catch (const adversary::Error& error) {
    std::cout << "refused: " << error.what() << '\n';
  }
}
