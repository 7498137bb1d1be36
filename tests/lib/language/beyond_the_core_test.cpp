#include <doctest/doctest.h>
#include <fmt/core.h>

#include "lib/machine/machine.h"
#include "lib/schedule/run.h"
#include "lib/verify/certify.h"
#include "tests/support/programs.h"

using namespace adversary;

namespace {

using Modules = std::map<std::string, std::string>;

ProgramPtr with_modules(const std::string& body, const Modules& modules = {},
                        Configuration configuration = {4}) {
  const auto load = [&](const std::string& key) {
    return modules.contains(key) ? std::optional(modules.at(key)) : std::nullopt;
  };
  return compile({"test.alg", "algorithm t\n" + body + "\nexit { }", load},
                 std::move(configuration));
}

// The accesses of process 3 up to its `enter`, or its fault, or the refusal.
std::string accesses(const std::string& body, const Modules& modules = {}) {
  try {
    const ProgramPtr program = with_modules(body, modules);
    Machine machine(program, MemoryModel::atomic);
    const ProcessId p{3};
    std::string text;
    for (machine.step(p); has_cell(machine.poised(p).op);) {
      const Event e = machine.step(p);
      text += fmt::format("{}{}={}{} ", program->cell_name(e.cell), e.op == Op::write ? ":" : "",
                          to_string(e.value), program->home(e.cell) == p ? "@" : "");
    }
    certify(run(program, {.schedule = Schedule::solo, .soloist = p}));
    return machine.poised(p).op == Op::fault ? text + fault_of(*program, machine.state(p)).message
                                             : text;
  } catch (const InputError& error) {
    return error.what();
  }
}

bool mentions(const std::string& text, const std::string& part) {
  if (text.find(part) == std::string::npos) MESSAGE(text);
  return text.find(part) != std::string::npos;
}

const std::string out = "shared Out: int = 0\n";

}  // namespace

TEST_CASE("a tuple and a named constant are each one word") {
  CHECK(accesses("type S = (seq: 0.., what: want | (bool, int))\nshared A: S = (0, want)\n"
                 "entry { cas(A, (0, want), (A.seq + 1, (true, p))); var (s, (b, q)) = A; A := (s "
                 "+ q, want) }") == "A=(0, want) A=(0, want) A=(1, (true, 3)) A:=(4, want) ");
  CHECK(accesses(out + "entry { var (a, b) = (1, 2); (a, b) := (b, a); Out := 10 * a + b }") ==
        "Out:=21 ");
  CHECK(mentions(accesses("shared A: (0..1, bool) = (0, true)\nentry { A := (p, true) }"),
                 "outside (0..1, bool)"));
  CHECK(mentions(accesses("entry { var (a, b) = (1, 2, p) }"), "expected a tuple of 2"));
}

TEST_CASE("sets are ordered, and private arrays start from their indices") {
  CHECK(accesses(out + "entry { var s = {p, 7, 1} + {1, 2} - {7}\n for x in s { Out := x }\n"
                       "if 2 in s and not 7 in s { Out := size(s) } }") ==
        "Out:=1 Out:=2 Out:=3 Out:=3 ");
  CHECK(accesses(out + "private a[i in 0..][1..2] = i\nentry { a[10^9][2] := 5; Out := a[10^9][2] "
                       "+ a[7][1] }") == "Out:=12 ");
  CHECK(mentions(accesses("private a[0..1] = 0\nentry { a[p] := 1 }"), "index 3 is outside 0..1"));
  CHECK_THROWS_WITH_AS(accesses("entry { var s = {}; loop { s := {s, (s, s)} } }"),
                       doctest::Contains("at most 4096 parts"), CutShort);
}

TEST_CASE("an array whose entry is put back is the same state again") {
  const auto program = with_modules(
      out + "private a[0..1] = 0\nentry { while Out == a[0] { a[1] := 1; a[1] := 0 } }");
  Machine machine(program, MemoryModel::atomic);
  machine.step(ProcessId{0});
  CHECK_FALSE(machine.step(ProcessId{0}).changed_state);
}

TEST_CASE("arguments go by value, and everything left to right") {
  CHECK(accesses(out + "private x = 1\nfunction bump(by) { x := x + by; Out := by; return x }\n"
                       "entry { Out := x + bump(x) + 100 * bump(Out) }") ==
        "Out:=1 Out=1 Out:=1 Out:=303 ");
  CHECK(mentions(accesses("function f(x) { if x == 0 { return 1 } }\nentry { f(p) }"),
                 "ends without `return`"));
  CHECK(accesses(out + "entry { var i = 0; repeat { i := i + 1 } until i > 1; Out := if i == 2 "
                       "then 5 else Out }") == "Out:=5 ");
}

TEST_CASE("a fetch-and-φ is one step, and its faults are the lock's") {
  const std::string phi =
      "shared X: 0..9 = 2\nfunction times(old, by) { return old * by / (by - 1) * (by - 1) }\n";
  CHECK(accesses(phi + "entry { fetch_phi(X, times, 3); await X == 6 }") == "X=2 X=6 ");
  CHECK(mentions(accesses(phi + "entry { fetch_phi(X, times, 9) }"), "16 is outside 0..9"));
  CHECK(mentions(accesses(phi + "entry { fetch_phi(X, times, 1) }"), "division by zero"));
}

TEST_CASE("a sub-lock has its own ids and variables, and spin cells of the real process") {
  const Modules modules = {
      {"sub",
       "algorithm sub\nparam K = 0\nshared Spin[q in process]: int = 0 at q\n"
       "shared Id[q in 0..N-1]: int = 0 at q\nprivate uses = 0\n"
       "entry { uses := uses + 1; Spin[self] := uses; Id[p] := N + K }\nexit { }"}};
  CHECK(accesses("import sub(N = 5, K = 10) as S[1..2]\nentry { S[2].entry(p); S[1].entry(0); "
                 "S[2].entry(4) }",
                 modules) ==
        "S[2].Spin[3]:=1@ S[2].Id[3]:=15 S[1].Spin[3]:=1@ S[1].Id[0]:=15 S[2].Spin[3]:=2@ "
        "S[2].Id[4]:=15 ");
  CHECK(accesses("import sub as S\nentry { S.entry() }", modules) == "S.Spin[3]:=1@ S.Id[3]:=4@ ");
}

TEST_CASE("an import can be given routines, and paths are relative to the importer") {
  const Modules modules = {
      {"./lib/a.alg", "module a\nuses f\nimport \"../b.alg\" as B\nprocedure go() { f(B.K) }"},
      {"./b.alg", "module b\nconst K = 8"}};
  CHECK(accesses(out + "procedure put(x) { Out := x + p }\nimport \"lib/a.alg\"(f = put) as "
                       "A\nentry { A.go() }",
                 modules) == "Out:=11 ");
}

TEST_CASE("the newer keywords are still names") {
  CHECK(accesses("shared assert: int = 0\nprivate repeat = 1\nconst self = 2\nconst type = 3\n"
                 "entry { var doorway = 1; var process = 4; doorway := 0; repeat := self; assert "
                 ":= repeat + type + process }") == "assert:=9 ");
}

TEST_CASE("what the larger language refuses, it refuses at once and by name") {
  std::string doubling = "procedure f0() { }\n";
  for (int i = 1; i < 60; ++i)
    doubling += fmt::format("procedure f{0}() {{ f{1}(); f{1}() }}\n", i, i - 1);
  std::string chain = "procedure g0() { }\n";
  for (int i = 1; i < 3000; ++i) chain += fmt::format("procedure g{}() {{ g{}() }}\n", i, i - 1);
  std::string types = "type T0 = (bool, bool)\n";
  for (int i = 1; i < 60; ++i) types += fmt::format("type T{0} = (T{1}, T{1})\n", i, i - 1);
  Modules modules = {{"a", "module a\nimport b as B"},
                     {"b", "module b\nimport a as A"},
                     {"wide0", "module w"},
                     {"needs", "module n\nuses f"}};
  for (int i = 0; i < 20; ++i) {
    modules[fmt::format("deep{}", i)] = fmt::format("module d\nimport deep{} as D", i + 1);
    modules[fmt::format("wide{}", i + 1)] =
        fmt::format("module w\nimport wide{0} as L\nimport wide{0} as R", i);
  }
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"import a as A\nentry { }", "a cycle: a -> b -> a"},
      {"import deep0 as D\nentry { }", "nested more than 16"},
      {"import wide14 as W\nentry { }", "more than 1024 imports"},
      {"import missing as M\nentry { }", "no `missing` to import"},
      {"import needs as M\nentry { }", "must be given"},
      {"import wide0(K = 1) as W\nentry { }", "no param `K`"},
      {doubling + "entry { f59() }", "too large"},
      {chain + "entry { g2999() }", "too large"},
      {types + "entry { }", "at most 256 parts"},
      {"entry { }\n# " + std::string(70'000, 'x'), "a line may have"},
      {"procedure f() { f() }\nentry { f() }", "calls itself"},
      {"procedure f() { }\nentry { await f() }", "has no value"},
      {"procedure f(x) { x := 1 }\nentry { f(1) }", "cannot be changed"},
      {"entry { return 1 }", "only a function"},
      {out + "function f(a, b) { return p }\nentry { fetch_phi(Out, f, 1) }", "cannot use `p`"},
      {out + "function f(a, b) { return Out }\nentry { fetch_phi(Out, f, 1) }", "cannot use `Out`"},
      {"shared A: (free: bool, rnd: int) = (true, 0)\nentry { await A.fre }",
       "did you mean `free`?"},
      {"shared A: (free: bool, rnd: int) = (true, 0)\nentry { A.free := true }",
       "`fetch_phi(A, f, v)`"},
      {"shared A: boolean = true\nentry { }", "the types are"},
      {"param K: 1.. = 0\nentry { }", "its type is 1.."},
      {"shared A[i in 0..N-1]: 0..1 = i\nentry { await A[p] == 0 }", "for A[3]"},
      {"entry { assert p < 3 }", "the assertion fails"},
      {"entry { while true do fence od }", "a block is written"},
      {"entry { if p == 0 { } elseif p == 1 { } }", "write `else if`"},
      {"entry { var x = p mod 2 }", "write `%`"},
  };
  for (const auto& [body, message] : cases) CHECK(mentions(accesses(body, modules), message));
}

TEST_CASE("each process has its own stream of coins, whatever the schedule") {
  const auto coins = [](std::uint64_t seed, Schedule schedule) {
    const auto program = with_modules("admits N\nentry { for i in 1..32 { flip() } }", {},
                                      {.n = 2, .coin_seed = seed});
    Machine machine(program, MemoryModel::atomic);
    std::array<std::string, 2> streams;
    for (const Move& move : run(program, {schedule}).moves) {
      const Event e = machine.apply(move);
      if (e.op == Op::flip) streams[index(e.process)] += static_cast<char>('0' + e.value.number);
    }
    return streams;
  };
  CHECK(coins(1, Schedule::random) == coins(1, Schedule::sequential));
  CHECK(coins(1, Schedule::random)[0] != coins(1, Schedule::random)[1]);
  CHECK(coins(1, Schedule::random) != coins(2, Schedule::random));
}

TEST_CASE("quantifiers take a step for each cell, in order, up to the first that decides") {
  const std::string cells = "shared A[q in process]: int = q\nshared B: bool = false\n";
  CHECK(accesses(cells + "entry { B := forall q in 0..N-1: A[q] < 2 }") ==
        "A[0]=0 A[1]=1 A[2]=2 B:=false ");
  CHECK(accesses(cells + "entry { B := p == 3 and ∃ q ∈ {3, 1}: A[q] == 3 }") ==
        "A[1]=1 A[3]=3 B:=true ");
  CHECK(
      accesses(cells +
               "entry { B := (∀ q in 1..0: false) and forall q, r in process: q < r => q != r }") ==
      "B:=true ");
}

TEST_CASE("tuples are ordered by their first difference") {
  const std::string cell = "shared B: bool = false\nentry { B := ";
  CHECK(accesses(cell + "(1, p) < (2, 0) and (2, p) > (2, 2) and (1, (p, 0)) <= (1, (3, 0)) and "
                        "not (p, nil) < (3, nil) }") == "B:=true ");
  CHECK(mentions(accesses(cell + "(1, p) < (1, 2, 3) }"), "differ in length"));
  CHECK(mentions(accesses(cell + "(1, p) < 2 }"), "expected a tuple"));
}

TEST_CASE("bit operations bind as in Python") {
  const std::string cell = "shared X: 0..0xFF = 0x1F\nentry { ";
  CHECK(accesses(cell + "X := 1 << p + 1 | p xor 1 & 7; X := -5 >> 1 & 0x0f }") == "X:=18 X:=13 ");
  CHECK(accesses(cell + "fetch_and(X, 6); if fetch_or(X, 9) & 1 == 0 { var x = X } }") ==
        "X=31 X=6 X=15 ");
  CHECK(mentions(accesses(cell + "fetch_or(X, 256) }"), "287 is outside"));
}

TEST_CASE("a local array starts anew each time, and a cell's type may declare its constants") {
  CHECK(accesses("shared X: int = 0\nentry { for k in 1..2 { var A[i in 0..N] = i; A[p] := A[p] + "
                 "k; skip; X := A[p] } }") == "X:=4 X:=5 ");
  CHECK(accesses("shared S: idle | busy = idle\nentry { if S == idle { S := busy } }") ==
        "S=idle S:=busy ");
  CHECK(mentions(accesses("shared S: bol = false\nentry { }"), "unknown name `bol`"));
}

TEST_CASE("the new words are still names") {
  for (const std::string word : {"ghost", "invariant", "assume", "forall", "exists", "xor",
                                 "implies", "skip", "fetch_or", "atomic", "abort"}) {
    CAPTURE(word);
    CHECK(accesses(fmt::format("shared {0}: int = 1\nentry {{ {0} := {0} + 1 }}", word)) ==
          fmt::format("{0}=1 {0}:=2 ", word));
    CHECK(accesses(fmt::format(
              "shared X: int = 1\nprocedure {0}(v) {{ X := v }}\nentry {{ {0}(4); {0}: }}",
              word)) == "X:=4 ");
  }
}
