// The library gives the same answers before main(), in it, and after it and its threads have ended.
#include <brzo/brzo.hpp>
#include <cstdio>
#include <cstdlib>
#include <thread>

namespace brzo::test {
namespace {

void check_library(const char* when) {
  const auto check = [when](bool holds, const char* what) {
    if (holds) return;
    std::fprintf(stderr, "%s is wrong %s\n", what, when);
    std::_Exit(EXIT_FAILURE);
  };
  check(Regex(R"(\d+)").full_match("1\u0663"), "\\d");
  check(Regex(R"((?a)\w\s)").full_match("a "), "ASCII \\w");
  check(Regex(R"(\w\s)").full_match("é\u2028"), "\\w");
  check(Regex(R"(\bab)").count("ab éab ab") == 2, "\\b");
  check(Oracle(R"(a\b.)").full_match("a→"), "the oracle");
  check(Regex(R"((?i)(?<é>\p{Greek}))").replace_all("aΣ", "<${é}>") == "a<Σ>", "replacing");
  check(Regex::load(Regex(R"(\w+)").save()).full_match("é"), "a saved regex");
  check(Expression::parse(R"(é\d)").to_string(Syntax::perl) == R"(é\d)", "printing");
  check(is_subset(Expression::parse(R"(\d)"), Expression::parse(R"(\w)")).yes, "a subset");
  check(Tokenizer({{"word", R"(\w+)"}, {"digit", R"(\d)"}}).warnings().size() == 1, "a warning");
}

// It is made before the library's first use, so it is destroyed after all that such a use makes.
struct CheckOnDestruction {
  const char* when;
  ~CheckOnDestruction() { check_library(when); }
};

const CheckOnDestruction after_main{"after main"};
const bool checked_before_main = (check_library("before main"), true);

}  // namespace
}  // namespace brzo::test

int main() {
  using namespace brzo::test;
  std::thread([] {
    thread_local const CheckOnDestruction after_thread{"at the end of a thread"};
    check_library("in a thread");
  }).join();
  check_library("in main");
  return checked_before_main ? EXIT_SUCCESS : EXIT_FAILURE;
}
