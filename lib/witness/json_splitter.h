// Finds the JSON objects of a witness in its lines. We write one a line, but `jq .` spreads each
// over many, and `jq -s` wraps them all in a list.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace adversary {

class JsonSplitter {
 public:
  // Calls `take` with each object that this line completes. Throws InvalidWitness.
  void feed(std::string_view line, const std::function<void(std::string_view)>& take);
  bool is_inside_object() const { return depth_ > 0; }

 private:
  std::string begun_;
  int depth_ = 0;
};

}  // namespace adversary
