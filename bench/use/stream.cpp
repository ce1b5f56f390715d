// Searching and replacing in a stream: the speed beside find_all and replace_all, and the memory
// over gigabytes.
#include <array>
#include <brzo/stream.hpp>

#include "benchmarks.hpp"
#include "support/process.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

constexpr std::size_t chunk_bytes = 64 << 10;

struct Case {
  std::string_view name, pattern, text;
  std::string_view format = "<$0>";
};

constexpr std::array cases = {
    Case{"literal", "Mark Twain", "english"},
    Case{"several", "(?i)monday|tuesday|friday|sunday", "english"},
    Case{"ending", R"(\b\w+ing\b)", "english"},
    Case{"classes", R"([a-q][^u-z]{5}[a-m]{4}\s[A-Z])", "english"},
    Case{"words", R"(\w+)", "english"},
    Case{"russian", R"(\p{Lu}\p{Ll}+)", "russian"},
    Case{"addresses", R"(\d+\.\d+\.\d+\.\d+)", "log"},
    Case{"comments", R"((?s)/\*.*?\*/)", "c"},
    Case{"groups", R"((\d+)\.(\d+)\.\d+\.\d+)", "log", "$1.$2.x.x"},
    Case{"word-groups", R"((\w)(\w*))", "english", "$2$1"},
};

template <class Visit>
void feed_in_chunks(StreamSearch& search, std::string_view text, Visit visit) {
  for (std::size_t at = 0; at < text.size(); at += chunk_bytes) {
    for (const StreamMatch& match : search.feed(text.substr(at, chunk_bytes))) visit(match);
  }
}

template <class Write>
void replace_in_chunks(StreamReplace& replace, std::string_view text, Write write) {
  for (std::size_t at = 0; at < text.size(); at += chunk_bytes)
    write(replace.feed(text.substr(at, chunk_bytes)));
}

bool compare_speed(const Case& row, const Table& table, const Settings& settings) {
  const std::string text = sample_text(row.text);
  const Regex regex = settings.compile(row.pattern);
  const Task whole = [&] {
    Digest digest;
    for (const Match& match : regex.find_all(text)) digest.add(match);
    return digest.value;
  };
  const Task chunked = [&] {
    Digest digest;
    StreamSearch search(regex);
    feed_in_chunks(search, text, [&](const StreamMatch& match) { digest.add(match); });
    for (const StreamMatch& match : search.finish()) digest.add(match);
    return digest.value;
  };
  const auto rewrite = [&](auto write) {
    StreamReplace replace(regex, row.format);
    replace_in_chunks(replace, text, write);
    write(replace.finish());
  };
  const Task replace_whole = [&] { return regex.replace_all(text, row.format).size(); };
  const Task replace_chunked = [&] {
    std::uint64_t written = 0;
    rewrite([&](std::string_view part) { written += part.size(); });
    return written;
  };
  std::string rewritten;
  rewrite([&](std::string_view part) { rewritten += part; });
  const bool right = whole() == chunked() && rewritten == regex.replace_all(text, row.format);
  const std::vector<double> seconds =
      median_seconds({whole, chunked, replace_whole, replace_chunked}, settings.seconds);
  return table.add_checked(
      right,
      {std::string(row.name), code(row.pattern), nanoseconds_per_byte(seconds[0], text.size()),
       nanoseconds_per_byte(seconds[1], text.size()), figure(seconds[0] / seconds[1]),
       nanoseconds_per_byte(seconds[2], text.size()), nanoseconds_per_byte(seconds[3], text.size()),
       figure(seconds[2] / seconds[3])});
}

// The stream is one text over and over, so each copy must give the same matches, moved along.
bool follow_memory(const Settings& settings) {
  constexpr std::string_view pattern = R"(\b[A-Z][a-z]+ing\b)";
  const std::string text = sample_text("english") + "\n\n";
  const Regex regex = settings.compile(pattern);
  std::vector<Match> expected;
  for (const Match& match : regex.find_all(text)) expected.push_back(match);
  if (expected.empty()) return false;

  print_paragraph(code(pattern) +
                  " searched and replaced in one long stream, and the peak of resident memory.");
  const Table table({{"Fed"}, {"Matches"}, {"Time"}, {"Peak"}});
  StreamSearch search(regex);
  StreamReplace replace(regex, "[$0]");
  std::uint64_t fed = 0;
  std::uint64_t written = 0;
  std::uint64_t seen = 0;
  bool right = true;
  const auto check = [&](const StreamMatch& match) {
    const std::uint64_t base = seen / expected.size() * text.size();
    const Match& wanted = expected[seen++ % expected.size()];
    right = right && match.start == base + wanted.start && match.end == base + wanted.end;
  };
  const Stopwatch stopwatch;
  for (const std::size_t goal : {50'000'000UL, 500'000'000UL, 5'000'000'000UL}) {
    for (; fed < settings.scaled(goal); fed += text.size()) {
      feed_in_chunks(search, text, check);
      replace_in_chunks(replace, text, [&](std::string_view part) { written += part.size(); });
    }
    right = table.add_checked(
        right && seen == fed / text.size() * expected.size() && written == fed + 2 * seen,
        {size(fed), std::to_string(seen), duration(stopwatch.seconds()), size(peak_bytes())});
  }
  return right;
}

}  // namespace

bool stream(const Settings& settings) {
  if (settings.filter == "memory") return follow_memory(settings);
  const auto rows = settings.choose(cases, &Case::name);
  print_heading("Streams",
                "Nanoseconds a byte for `find_all` on the whole text and for a stream of 64 KB "
                "chunks, then the stream's share of the speed; and the same for `replace_all`.");
  const Table table({Table::label("Row", 11),
                     Table::label("Pattern", 38),
                     {"find_all"},
                     {"Stream"},
                     {"Speed"},
                     {"replace_all"},
                     {"Stream"},
                     {"Speed"}});
  // In a child, so that these texts do not raise the peak below.
  const Outcome outcome = run_aside([&] {
    bool right = true;
    for (const Case& row : rows) {
      try {
        right &= compare_speed(row, table, settings);
      } catch (const Unavailable& missing) {
        table.add({std::string(row.name), std::string("Skipped: ") + missing.what()});
      }
    }
    return right;
  });
  if (outcome.end != Outcome::End::exited) table.add_checked(false, {"", outcome.describe()});
  return (!settings.wants("memory") || follow_memory(settings)) && outcome.succeeded();
}

}  // namespace brzo::bench
