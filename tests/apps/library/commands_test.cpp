#include <adversary/commands.h>
#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

using namespace adversary;

namespace {

nlohmann::json keys_of(const Reply& reply) { return nlohmann::json::parse(reply.json); }

bool has(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

// A fresh folder, which is the working one while this lives.
struct EmptyFolder {
  EmptyFolder() {
    std::filesystem::remove_all(path);
    std::filesystem::create_directory(path);
    std::filesystem::current_path(path);
  }
  ~EmptyFolder() {
    std::error_code ignored;
    std::filesystem::current_path(path.parent_path(), ignored);
    std::filesystem::remove_all(path, ignored);
  }

  std::filesystem::path path = std::filesystem::current_path() / "commands-test";
};

}  // namespace

TEST_CASE("a call hands back its status, data, text and files, and writes nothing") {
  const EmptyFolder folder;
  const Reply placed = call("place-fences", {{"lock", "lamport-fast"}, {"n", 2}});
  CHECK(placed.status == 0);
  CHECK(keys_of(placed).at("sets").at(0).size() == 2);
  CHECK(has(placed.text, "1 minimal set of fences"));
  CHECK(verify(placed.files.at("witness-1-2.jsonl")).outcome == "exclusion-violated");
  const File fenced{"fenced.alg", placed.files.at("fenced.alg")};
  CHECK(call("check", {{"lock", fenced}, {"n", 2}, {"memory", "tso"}}).outcome == "ok");

  const Reply broken =
      call("check", {{"ALG", "peterson-unfenced"}, {"-n", 2}, {"--memory", "tso"}});
  CHECK((broken.status == 1 && broken.has_result && broken.outcome == "exclusion-violated"));
  const File witness{"broken", broken.files.at("witness.jsonl")};
  CHECK(call("view", {{"witness", witness}}).files.at("page.html").ends_with("</html>\n"));
  CHECK(
      call("report", {{"lock", "ticket"}, {"n", 2}, {"effort", 1000}}).files.contains("page.html"));
  const Reply swept =
      call("sweep metasteps", {{"lock", "burns"}, {"n", 2}, {"n", 3}, {"all", true}});
  CHECK(keys_of(swept).at("rows").at(1).at("orders") == 6);
  CHECK(swept.files.size() == 3);
  const File script{"script", "until 0 enter\nstep 0\n"};
  CHECK(
      keys_of(call("play", {{"lock", "ticket"}, {"n", 2}, {"script", script}})).at("contention") ==
      1);
  CHECK(std::filesystem::is_empty(folder.path));

  const Reply saved = call("run", {{"lock", "mcs"}, {"n", 3}, {"output", "w.jsonl"}});
  CHECK(std::filesystem::file_size("w.jsonl") == saved.files.at("witness.jsonl").size());
  const Reply bare = call("verify", {{"witness", "w.jsonl"}}, {}, {.text = false, .files = false});
  CHECK((bare.text.empty() && keys_of(bare).at("valid") == true));
}

TEST_CASE("a Lock brings its settings, and its files as they were") {
  const EmptyFolder folder;
  std::ofstream("part.alg")
      << "algorithm part\nimport ticket as T\nentry { T.entry() }\nexit { T.exit() }";
  std::ofstream("own.alg")
      << "algorithm own\nimport \"./part.alg\" as P\nentry { P.entry() }\nexit { P.exit() }";
  const Lock own = Lock::open("own.alg", {.n = 3});
  CHECK(has(call("run", {{"lock", own}, {"output", "own.alg"}}).error, "would replace the input"));
  std::filesystem::remove("part.alg");
  CHECK(keys_of(call("run", {{"lock", own}})).at("n") == 3);
  CHECK(keys_of(call("run", {{"lock", own}, {"n", 5}})).at("n") == 5);

  const Lock binary = Lock::open("cas-tree", {.n = 8, .params = {{"D", "2"}}, .seed = 7});
  const auto witness = [](const std::vector<Argument>& arguments) {
    return call("run", arguments).files.at("witness.jsonl");
  };
  CHECK(
      witness({{"lock", binary}, {"schedule", "random"}}) ==
      witness(
          {{"lock", "cas-tree"}, {"n", 8}, {"param", "D=2"}, {"seed", 7}, {"schedule", "random"}}));
  CHECK(witness({{"lock", binary}, {"param", "D=8"}}) ==
        witness({{"lock", "cas-tree"}, {"n", 8}, {"param", "D=8"}}));
  CHECK(call("sweep run", {{"lock", binary}, {"lock", "cas-tree"}, {"n", 4}}).status == 2);
}

TEST_CASE("bad input is a reply with the reason, in the caller's words") {
  const auto error = [](std::string_view command, const std::vector<Argument>& arguments) {
    const Reply reply = call(command, arguments);
    CHECK((reply.status == 2 && !reply.has_result && keys_of(reply).at("outcome") == "invalid"));
    return reply.error;
  };
  CHECK(has(error("chekc", {}), "did you mean `check`?"));
  CHECK(has(error("construct", {}), "construct takes adaptive, "));
  CHECK(error("check", {{"lock", "mcs"}}) == "`n` is required");
  CHECK(has(error("check", {{"max_state", 1}}), "did you mean `max_states`?"));
  CHECK(has(error("check", {{"lock", "mcs"}, {"n", 2}, {"max-states", 0}}), "`max_states` takes"));
  CHECK(error("check", {{"n", 2}, {"n", 3}}) == "`n` takes only one value");
  CHECK(error("check", {{"n", File{"n", "2"}}}) == "`n` does not take the text of a file");
  CHECK(error("verify", {{"witness", Lock::open("mcs")}}) == "`witness` does not take a lock");
  CHECK(has(error("hunt", {{"no_exact", "yes"}}), "is true or false"));
  CHECK(has(error("show", {{"lock", std::string("mcs\0x", 5)}}), "null character"));

  const Reply typo =
      call("run", {{"lock", File{"t.alg", "algorithm t\nentry { X := 1 }\nexit { }"}}, {"n", 2}});
  const Location at = typo.location.value();
  CHECK((at.file == "t.alg" && at.line == 2 && at.column == 9));
  const Reply invalid = call("verify", {{"witness", File{"w", "\n{}\n"}}});
  CHECK((invalid.status == 1 && !invalid.has_result && invalid.location.value().line == 2));
  CHECK_THROWS_AS(Lock::from_text("algorithm"), LocatedError);
}

TEST_CASE("a call keeps to its limits, and passes on the exceptions of its callbacks") {
  const std::vector<Argument> endless = {{"lock", "filter"}, {"n", 7}, {"property", "exclusion"}};
  std::atomic<bool> has_spoken = false;
  const Reply stopped = call("check", endless,
                             {.progress = [&](std::string_view) { has_spoken = true; },
                              .should_stop = [&] { return has_spoken.load(); }});
  CHECK((stopped.status == 3 && keys_of(stopped).at("halted") == "the work was interrupted"));
  CHECK(keys_of(call("check", endless, {.seconds = 0.02})).at("halted") == "--timeout was reached");
  CHECK(keys_of(call("run", {{"lock", "mcs"}, {"n", 9}}, {.max_steps = 10})).at("events") == 10);
  CHECK_THROWS_AS(
      call("check", endless, {.progress = [](std::string_view) { throw std::range_error(""); }}),
      std::range_error);

  const Reply tight = call("run", {{"lock", "mcs"}, {"n", 2}}, {.mebibytes = 1});
  CHECK(tight.status == (can_limit_memory() ? 3 : 0));
  CHECK(keys_of(tight).contains("unenforced") == !can_limit_memory());
  CHECK(tight.warnings.empty() == can_limit_memory());
}

TEST_CASE("no two options of a command answer to one name") {
  REQUIRE(commands().size() > 30);
  for (const CommandInfo& command : commands()) {
    for (const Option& option : command.options) {
      const auto answers = [&](const Option& other) { return other.answers_to(option.keyword()); };
      CHECK_MESSAGE(std::ranges::count_if(command.options, answers) == 1, command.name,
                    option.name);
    }
  }
}
