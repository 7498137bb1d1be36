#include "lib/search/exploration.h"

#include <algorithm>

#include "lib/base/threads.h"
#include "lib/search/components.h"

namespace adversary::search {
namespace {

// A block's successors should fit in the CPU cache, and still be worth waking a thread for.
constexpr std::uint64_t words_of_a_block = 1 << 16;
constexpr std::uint32_t least_share = 256;
constexpr std::uint64_t usual_most_moves = 64;  // A node seldom has more moves than this.

}  // namespace

Exploration::Exploration(std::size_t words, bool keeps_edges, Expand expand)
    : store_(words), keeps_edges_(keeps_edges), expand_(std::move(expand)) {
  store_.insert(std::vector<Word>(words).data());
}

std::size_t Exploration::bytes() const {
  return store_.bytes(has_work() ? 2 * last_successors_ : 0) + blocks_.bytes() + graph_.bytes() +
         (keeps_edges_ ? store_.size() * Components::most_bytes_a_node : 0);
}

bool Exploration::expand(Nodes nodes, Successors& out, bool may_tabulate) const {
  out.states.resize(0);
  out.labels.resize(0);
  out.ends.resize(0);
  out.unlisted = 0;
  out.is_last = false;
  return expand_(nodes, out, may_tabulate);
}

// Tables are extended by one thread, in node order, so that all numbering is deterministic. Returns
// how many shares hold results, or 0 if the states were repacked and the block must be redone.
std::size_t Exploration::expand_shares(Nodes block, std::size_t shares) {
  const auto share = [&](std::size_t i) {
    return Nodes{static_cast<std::uint32_t>(block.begin + block.size() * i / shares),
                 static_cast<std::uint32_t>(block.begin + block.size() * (i + 1) / shares)};
  };

  if (shares > 1)
    parallel_for_static(shares, [&](std::size_t i) {
      shares_[i].is_complete = expand(share(i), shares_[i], false);
    });
  for (std::size_t i = 0; i < shares; ++i) {
    if ((shares == 1 || !shares_[i].is_complete) && !expand(share(i), shares_[i], true)) return 0;
    if (shares_[i].is_last) return i + 1;
  }
  return shares;
}

std::uint64_t Exploration::advance(std::uint64_t most) {
  const std::uint64_t size = std::clamp<std::uint64_t>(
      most / usual_most_moves, 1, std::min<std::uint64_t>(block_size_, store_.size() - expanded_));
  const Nodes block{expanded_, static_cast<std::uint32_t>(expanded_ + size)};
  const std::size_t planned = size < 2 * std::size_t{least_share}
                                  ? 1
                                  : std::min<std::size_t>(thread_count(), size / least_share);
  if (shares_.size() < planned) shares_.resize(planned);
  std::size_t shares = 0;
  while (shares == 0) shares = expand_shares(block, planned);

  batches_.clear();
  std::uint64_t unlisted = 0;
  std::uint32_t end = block.begin;
  last_successors_ = 0;
  for (std::size_t i = 0; i < shares; ++i) {
    batches_.push_back(&shares_[i]);
    last_successors_ += shares_[i].labels.size();
    unlisted += shares_[i].unlisted;
    end += shares_[i].ends.size();
  }
  blocks_.push_back({block.begin, store_.size()});
  store_.insert(batches_, keeps_edges_);
  if (keeps_edges_) add_edges(shares);

  expanded_ = block.end;
  if (const ThreadShare& last = shares_[shares - 1]; last.is_last) {
    const Word* const after = last.states.data() + last.states.size();
    last_move_ = {end - 1, last.labels[last.labels.size() - 1], {after - store_.words(), after}};
  }
  block_size_ = std::clamp<std::uint64_t>(
      size * words_of_a_block / ((last_successors_ + size) * store_.words()), 1, 2 * size);
  return last_successors_ + unlisted;
}

void Exploration::add_edges(std::size_t shares) {
  for (std::size_t i = 0; i < shares; ++i)
    shares_[i].place = graph_.make_room(shares_[i].ends.size(), shares_[i].labels.size());
  parallel_for_static(shares, [&](std::size_t i) {
    ThreadShare& share = shares_[i];
    store_.complete_numbers(share);
    graph_.fill(share.place, {share.ends.data(), share.ends.size()}, [&](std::size_t edge) {
      return Edge{share.numbers[edge], share.labels[edge]};
    });
  });
}

void Exploration::finish() {
  store_.drop_table();
  shares_.clear();
  last_successors_ = 0;
  if (keeps_edges_) graph_.add_leaves(store_.size() - graph_.size());
}

Path Exploration::path_to(std::uint32_t node) const {
  const std::span blocks(blocks_.data(), blocks_.size());
  const std::size_t words = store_.words();
  Path path;
  Successors found;
  while (node != 0) {
    const auto next = std::ranges::upper_bound(blocks, node, {}, &ExpandedBlock::first_found);
    const Nodes parents{std::prev(next)->first_parent,
                        next == blocks.end() ? expanded_ : next->first_parent};
    expand(parents, found, false);
    std::uint32_t i = 0;
    while (!std::equal(store_[node], store_[node] + words, &found.states[i * words])) ++i;
    path.push_back({node, found.labels[i]});
    const std::span ends(found.ends.data(), found.ends.size());
    node = parents.begin + (std::ranges::upper_bound(ends, i) - ends.begin());
  }
  std::ranges::reverse(path);
  return path;
}

}  // namespace adversary::search
