// What reading a log's fields adds to the search for them.
#include <array>
#include <brzo/regex.hpp>
#include <functional>

#include "benchmarks.hpp"
#include "support/report.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

struct Format {
  std::string_view name, pattern, line;
};

constexpr std::array<Format, 3> formats{{
    {"setting", R"((?<key>\w+) *= *(?<value>.*))", "listen_address = 192.0.2.7"},
    {"syslog",
     R"(^(?<timestamp>\w{3} +\d+ [\d:]{8}) (?<host>\S+) (?<program>[\w/]+))"
     R"((?:\[(?<pid>\d+)\])?: (?<message>.*))",
     "Mar  4 09:12:44 gate sshd[2211]: Failed password for root from 192.0.2.7 port 4022"},
    {"access",
     R"(^(?<client>\S+) (?<ident>\S+) (?<user>\S+) \[(?<time>[^\]]+)\] "(?<method>\w+) )"
     R"re((?<path>\S+) HTTP/(?<version>[\d.]+)" (?<status>\d+) (?<bytes>\d+) "(?<referrer>[^"]*)")re",
     R"(192.0.2.7 - ada [04/Mar/2025:09:12:44 +0000] "GET /a/b.html HTTP/1.1" 200 5120 "-")"},
}};
constexpr std::size_t lines_in_task = 1000;

// Adds up what `read` gives for each line's groups.
template <class Read>
Task parse_lines(const Regex& regex, std::string_view line, Read read) {
  return [&regex, line, read] {
    std::uint64_t sum = 0;
    for (std::size_t left = lines_in_task; left > 0; --left) {
      if (const std::optional<Captures> found = regex.captures(line)) sum += read(*found);
    }
    return sum;
  };
}

}  // namespace

bool fields(const Settings& settings) {
  print_heading("Reading fields",
                "Nanoseconds for `captures` on a line, and how many times as long it takes with "
                "the text of every group read. The names are not known to the compiler.");
  const Table table(
      {Table::label("Format", 8), {"Fields"}, {"Search"}, {"By number"}, {"By name"}});
  bool right = true;
  for (const Format& format : settings.choose(formats, &Format::name)) {
    const Regex regex(format.pattern);
    const std::span<const std::string> names = regex.group_names().subspan(1);
    const Task search = parse_lines(regex, format.line, std::mem_fn(&Captures::size));
    const Task by_number = parse_lines(regex, format.line, [&](const Captures& found) {
      std::size_t bytes = 0;
      for (std::size_t group = 1; group < found.size(); ++group)
        bytes += found.text(group, format.line).size();
      return bytes;
    });
    const Task by_name = parse_lines(regex, format.line, [&](const Captures& found) {
      std::size_t bytes = 0;
      for (const std::string& name : names) bytes += found.text(name, format.line).size();
      return bytes;
    });
    const auto seconds = median_seconds({search, by_number, by_name}, settings.seconds);
    right &= table.add_checked(by_name() > 0 && by_name() == by_number(),
                               {std::string(format.name), std::to_string(names.size()),
                                figure(seconds[0] * 1e9 / lines_in_task),
                                figure(seconds[1] / seconds[0]), figure(seconds[2] / seconds[0])});
  }
  return right;
}

}  // namespace brzo::bench
