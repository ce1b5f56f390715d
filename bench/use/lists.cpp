// The brzo command beside GNU grep, each looking for a long list of fixed strings.
#include "benchmarks.hpp"
#include "support/process.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

struct List {
  std::string name;
  std::size_t keys;
  std::string_view alphabet;
  std::size_t shortest, longest;

  std::vector<std::string> make_keys(std::size_t count, unsigned seed) const {
    const std::string letters = random_text(alphabet, count * longest, seed);
    std::vector<std::string> made(count);
    for (std::size_t i = 0; i < count; ++i) {
      made[i] = letters.substr(i * longest, shortest + i % (longest - shortest + 1));
    }
    return made;
  }
};

std::vector<List> all_lists() {
  return {
      {"short-keys", 500'000, "abcdefghijklmnopqrstuvwxyz0123456789", 6, 12},
      {"digests", 60'000, "0123456789abcdef", 64, 64},
      {"numbers", 1'000'000, "0123456789", 8, 8},
  };
}

// Each line has a key of the list's kind, and every tenth line has one of the list itself.
std::string log_for(const List& list, const std::vector<std::string>& keys, std::size_t lines) {
  const std::vector<std::string> other_keys = list.make_keys(lines, 2);
  std::string log;
  for (std::size_t i = 0; i < lines; ++i) {
    const std::string& key = i % 10 == 0 ? keys[i * keys.size() / lines] : other_keys[i];
    log.append("worker ").append(std::to_string(i % 64)).append(" fetched item ").append(key);
    log.append(" from the store in ").append(std::to_string(i % 997)).append(" ms\n");
  }
  return log;
}

// A program's peak counts the memory of the process that started it, so a child makes the files.
void write_files(const List& list, const Settings& settings, const ScratchFolder& folder) {
  const Outcome outcome = run_aside([&] {
    const std::vector<std::string> keys = list.make_keys(settings.scaled(list.keys), 1);
    folder.write("keys", join(keys, "\n") + '\n');
    folder.write("log", log_for(list, keys, settings.scaled(200'000)));
    return true;
  });
  if (!outcome.succeeded()) throw std::runtime_error("cannot make the files for " + list.name);
}

// Runs `words`, and keeps the last outcome.
Task counting(std::vector<std::string> words, const ScratchFolder& folder, Outcome& last) {
  words.insert(words.end(), {"-cF", "-f", folder.path_of("keys"), folder.path_of("log")});
  return [words, &last] {
    last = run_program(words);
    return last.output.size();
  };
}

}  // namespace

bool lists(const Settings& settings) {
  const auto rows = settings.choose(all_lists(), &List::name);
  const std::string command = brzo_command();
  if (run_program({"grep", "--version"}).output.find("(GNU grep)") == std::string::npos) {
    throw Unavailable("GNU grep is not installed");
  }
  print_heading("Long lists",
                "The time and the peak of resident memory of `grep -cF -f` on a made-up log. Each "
                "ratio is GNU grep's figure over brzo's. Both must print the same count.");
  const Table table({Table::label("Row", 12),
                     {"Keys"},
                     {"Count"},
                     {"brzo"},
                     {"GNU grep"},
                     {"Ratio", 7},
                     {"brzo peak"},
                     {"GNU grep peak"},
                     {"Ratio", 7}});
  const ScratchFolder folder;
  bool right = true;
  for (const List& list : rows) {
    write_files(list, settings, folder);
    Outcome ours, theirs;
    const std::vector<double> seconds = median_seconds(
        {counting({command, "grep"}, folder, ours), counting({"grep"}, folder, theirs)},
        settings.seconds, Clock::wall);
    const double peaks =
        static_cast<double>(theirs.peak_bytes) / static_cast<double>(ours.peak_bytes);
    right &= table.add_checked(
        ours.succeeded() && ours.output == theirs.output,
        {list.name, std::to_string(settings.scaled(list.keys)), split(ours.output, '\n').front(),
         duration(seconds[0]), duration(seconds[1]), figure(seconds[1] / seconds[0]),
         size(ours.peak_bytes), size(theirs.peak_bytes), figure(peaks)});
  }
  return right;
}

}  // namespace brzo::bench
