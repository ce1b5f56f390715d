// What a call costs through the C interface, beside the same call in C++.
#include <brzo/brzo.h>

#include <array>
#include <brzo/regex.hpp>

#include "benchmarks.hpp"
#include "support/report.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

constexpr std::string_view pattern = R"((\d+)-(\d+))";
constexpr std::array<std::string_view, 4> texts{"555-0100", "call 12-3", "nobody", "7"};
constexpr std::size_t calls_in_task = 1000;

// Adds up the answers of many calls.
template <class Call>
Task repeat(Call call) {
  return [call] {
    std::uint64_t sum = 0;
    for (std::size_t at = 0; at < calls_in_task; ++at) sum += call(texts[at % texts.size()]);
    return sum;
  };
}

struct Row {
  std::string_view name;
  Task in_cpp, in_c;
};

std::vector<Row> rows_for(const Regex& regex, const brzo_regex* handle) {
  using Text = std::string_view;
  const auto end_of_group = [](const std::optional<Captures>& found) {
    return found ? (*found)[2]->end : 0;
  };
  return {
      {"contains", repeat([&regex](Text text) { return regex.contains(text); }),
       repeat([=](Text text) { return brzo_contains(handle, text.data(), text.size()); })},
      {"full_match", repeat([&regex](Text text) { return regex.full_match(text); }),
       repeat([=](Text text) { return brzo_full_match(handle, text.data(), text.size()); })},
      {"find", repeat([&regex](Text text) { return regex.find(text).value_or(Match{}).end; }),
       repeat([=](Text text) {
         brzo_span match{};
         brzo_find(handle, text.data(), text.size(), 0, &match);
         return match.end;
       })},
      {"captures", repeat([=, &regex](Text text) { return end_of_group(regex.captures(text)); }),
       repeat([=](Text text) {
         std::array<brzo_span, 3> groups;
         const int found =
             brzo_captures(handle, text.data(), text.size(), 0, groups.data(), 3, nullptr);
         return found == 1 ? groups[2].end : 0;
       })},
      {"full_captures",
       repeat([=, &regex](Text text) { return end_of_group(regex.full_captures(text)); }),
       repeat([=](Text text) {
         std::array<brzo_span, 3> groups;
         const int found =
             brzo_full_captures(handle, text.data(), text.size(), groups.data(), 3, nullptr);
         return found == 1 ? groups[2].end : 0;
       })}};
}

}  // namespace

bool calls(const Settings& settings) {
  const Regex regex(pattern);
  const std::unique_ptr<brzo_regex, decltype(&brzo_free)> handle(
      brzo_compile(pattern.data(), pattern.size(), nullptr, nullptr), brzo_free);
  const auto rows = settings.choose(rows_for(regex, handle.get()), &Row::name);
  print_heading("Calls through C", "Nanoseconds a call for " + code(pattern) +
                                       " on texts of a few bytes, then what C adds.");
  const Table table({Table::label("Call", 13), {"C++"}, {"C"}, {"Added"}});
  bool right = true;
  for (const Row& row : rows) {
    const std::vector<double> seconds = median_seconds({row.in_cpp, row.in_c}, settings.seconds);
    const auto each = [](double all) { return figure(all * 1e9 / calls_in_task); };
    const double added = seconds[1] - seconds[0];
    right &= table.add_checked(row.in_cpp() == row.in_c(),
                               {std::string(row.name), each(seconds[0]), each(seconds[1]),
                                added > 0 ? each(added) : "none"});
  }
  return right;
}

}  // namespace brzo::bench
