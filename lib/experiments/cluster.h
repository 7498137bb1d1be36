// The processes that share a sweep's runs. This class is a single one; the command has another, for
// the ranks of MPI.
#pragma once

#include <string>
#include <vector>

namespace adversary::sweep {

class Cluster {
 public:
  virtual ~Cluster() = default;

  virtual std::size_t rank() { return 0; }
  virtual std::size_t ranks() { return 1; }
  virtual bool may_use_threads() { return true; }
  // An all-gather: every rank calls this, and gets the strings of all ranks in rank order.
  virtual std::vector<std::string> exchange(const std::string& own) { return {own}; }
  // Every rank calls this after its last exchange.
  virtual void leave() {}
};

}  // namespace adversary::sweep
