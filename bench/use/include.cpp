// What brzo's header adds to a user's compile time, beside <regex>.
#include <array>

#include "benchmarks.hpp"
#include "support/process.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

struct Case {
  std::string_view name, with_brzo, with_standard;
};

constexpr std::array cases = {
    Case{"the header alone", "", ""},
    Case{"and one search", R"(bool f(const char* s) { return brzo::Regex("a+b").contains(s); })",
         R"(bool f(const char* s) { return std::regex_search(s, std::regex("a+b")); })"},
};

}  // namespace

bool include(const Settings& settings) {
  const auto rows = settings.choose(cases, &Case::name);
  if (!run_program({BRZO_COMPILER, "--version"}).succeeded()) {
    throw Unavailable("cannot run " BRZO_COMPILER);
  }
  print_heading("Compile time for users",
                "The time to compile a file with `-std=c++20 -O2`, then brzo's share of the time "
                "that `<regex>` takes.");
  const Table table({Table::label("File", 16), {"`<brzo/brzo.hpp>`"}, {"`<regex>`"}, {"Share"}});
  const ScratchFolder folder;
  const std::string headers = BRZO_SOURCE_DIR "/lib/include";
  bool right = true;
  for (const Case& row : rows) {
    bool compiled = true;
    const auto compiling = [&](const std::string& name, const std::string& source) -> Task {
      return [&, file = folder.write(name, source)] {
        return compiled &= run_program({BRZO_COMPILER, "-std=c++20", "-O2", "-I", headers, "-c",
                                        file, "-o", file + ".o"})
                               .succeeded();
      };
    };
    const std::vector<double> seconds = median_seconds(
        {compiling("brzo.cpp", "#include <brzo/brzo.hpp>\n" + std::string(row.with_brzo)),
         compiling("standard.cpp", "#include <regex>\n" + std::string(row.with_standard))},
        3 * settings.seconds, Clock::wall);
    right &= table.add_checked(compiled, {std::string(row.name), duration(seconds[0]),
                                          duration(seconds[1]), figure(seconds[0] / seconds[1])});
  }
  return right;
}

}  // namespace brzo::bench
