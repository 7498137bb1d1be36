#include "lib/search/packing.h"

#include <array>
#include <bit>
#include <numeric>

namespace adversary::search {
namespace {

constexpr int bits_of_word = 64;
constexpr int most_bits_in_words = 320;

using TreeNode = std::array<std::uint32_t, 4>;
using PackedNode = std::array<Word, 2>;

TreeNode unpacked(const Word* node) {
  return std::bit_cast<TreeNode>(PackedNode{node[0], node[1]});
}

Word lowest(int bits) { return bits == bits_of_word ? ~Word{0} : (Word{1} << bits) - 1; }

}  // namespace

Packing::Packing(StateStore& store, std::uint32_t first_tree_part)
    : store_(store), first_tree_part_(first_tree_part), fields_(first_tree_part + 1) {
  tree_.insert(PackedNode{}.data());
}

void Packing::fit(std::uint32_t part, std::uint32_t value) {
  if (part >= fields_.size()) fields_.resize(part + 1);
  Field& field = fields_[part];
  if (value <= field.mask || field.is_in_tree) return;
  if (field.mask == 0) {
    field.is_in_tree =
        part >= first_tree_part_ && std::reduce(used_.begin(), used_.end()) >= most_bits_in_words;
    if (field.is_in_tree) return;
    in_words_.push_back(part);
  }
  widen(field, static_cast<int>(std::bit_width(value)));
}

// Removes the field from its word, and appends it to the first word that has room for `bits`.
void Packing::widen(Field& field, int bits) {
  const Field old = field;
  const int old_bits = std::popcount(old.mask);
  used_[old.word] -= old_bits;
  const auto close_up = [&](Field& other) {
    if (other.word == old.word && other.shift > old.shift) other.shift -= old_bits;
  };
  for (const std::uint32_t part : in_words_) close_up(fields_[part]);
  close_up(root_);

  const auto word = static_cast<std::uint32_t>(
      std::ranges::find_if(used_, [&](int used) { return used + bits <= bits_of_word; }) -
      used_.begin());
  if (word == used_.size()) {
    used_.push_back(0);
    store_.add_word();
    ++layout_version_;
  }
  field = {lowest(bits), word, static_cast<std::uint8_t>(used_[word])};
  used_[word] += bits;
  if (old_bits == 0 || (field.word == old.word && field.shift == old.shift)) return;

  const Word below = lowest(old.shift);
  store_.change_all([&](Word* state) {
    const std::uint32_t value = old.in(state);
    state[old.word] = (state[old.word] & below) | (state[old.word] >> old_bits & ~below);
    field.flip(state, value);
  });
  ++layout_version_;
}

std::uint32_t Packing::from_tree(const Word* state, std::uint32_t part) const {
  std::uint32_t node = root_.in(state);
  for (std::uint32_t path = part; path > 0 && node != 0; path = (path - 1) / 3)
    node = unpacked(tree_[node])[1 + (path - 1) % 3];
  return unpacked(tree_[node])[0];
}

std::optional<std::uint32_t> Packing::with_value(std::uint32_t node, std::uint32_t path,
                                                 std::uint32_t value, bool may_insert) {
  TreeNode copy = unpacked(tree_[node]);
  if (path == 0) {
    copy[0] = value;
  } else {
    std::uint32_t& child = copy[1 + (path - 1) % 3];
    const std::optional<std::uint32_t> below = with_value(child, (path - 1) / 3, value, may_insert);
    if (!below) return std::nullopt;
    child = *below;
  }
  const auto packed = std::bit_cast<PackedNode>(copy);
  return may_insert ? tree_.insert(packed.data()) : tree_.find(packed.data());
}

bool Packing::set(Word* state, std::uint32_t part, std::uint32_t value, bool may_insert) {
  const Field& field = fields_[part];
  if (!field.is_in_tree) {
    field.flip(state, field.in(state) ^ value);
    return true;
  }
  const std::optional<std::uint32_t> root = with_value(root_.in(state), part, value, may_insert);
  if (!root) return false;
  if (*root > root_.mask) {
    if (!may_insert) return false;
    const std::uint32_t layout_version = layout_version_;
    widen(root_, static_cast<int>(std::bit_width(*root)));
    if (layout_version_ != layout_version) return false;
  }
  root_.flip(state, root_.in(state) ^ *root);
  return true;
}

}  // namespace adversary::search
