#define DOCTEST_CONFIG_IMPLEMENT
#include <doctest/doctest.h>

#include "lib/base/threads.h"
#include "lib/language/value_table.h"

int main(int argc, char** argv) {
  adversary::allow_more_threads_than_cores();
  const adversary::ValueScope values;
  return doctest::Context(argc, argv).run();
}
