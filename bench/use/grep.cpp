// The brzo command beside ripgrep and GNU grep, each run as a program on one large file, and
// then on the same text as a tree of small files.
#include <algorithm>
#include <filesystem>

#include "benchmarks.hpp"
#include "support/process.hpp"
#include "support/report.hpp"
#include "support/text.hpp"
#include "support/timing.hpp"

namespace brzo::bench {
namespace {

// The patterns mean the same to all three programs.
struct Case {
  std::string name, flags, pattern;
  std::string locale = "C";  // GNU grep is fastest in this one, where it will do.
};

std::vector<Case> cases() {
  return {
      {"literal", "-n", "Mark Twain"},
      {"literal-lines", "", "Mark Twain"},
      {"literal-count", "-c", "Mark Twain"},
      {"any-case", "-i", "sherlock holmes"},
      {"common", "-c", "the"},
      {"word", "-w", "lambda"},
      {"several", "-c", "Einstein|Newton|Darwin|Galileo|Kepler"},
      {"ending", "-c", "[A-Z][a-z]+Error"},
      {"address", "-o", R"([a-z0-9.]+@[a-z0-9]+\.(com|org|net))"},
      {"number", "-c", R"([0-9]{1,3}(\.[0-9]{1,3}){3})"},
      {"classes", "-c", "[a-z]{8,} [a-z]{8,} [a-z]{8,}"},
      {"inverted", "-cv", "^ *(#|$)"},
      {"russian", "-ci", "счастье", "C.UTF-8"},
  };
}

struct Program {
  std::string name;
  std::vector<std::string> words;
  std::vector<std::string> tree_flags;  // To search every file of a tree, on one thread.
};

// brzo comes first.
std::vector<Program> installed_programs() {
  std::vector<Program> programs = {{"brzo", {brzo_command(), "grep"}, {"-r"}}};
  for (const Program& peer :
       {Program{"ripgrep", {"rg", "--no-config", "--include-zero"}, {"-j1", "--no-ignore"}},
        Program{"GNU grep", {"grep", "-E"}, {"-r"}}}) {
    if (run_program({peer.words.front(), "--version"}).succeeded()) {
      programs.push_back(peer);
    } else {
      print_paragraph("Skipped " + peer.name + ": it is not installed.");
    }
  }
  if (programs.size() == 1) throw Unavailable("there is no other grep to compare with");
  return programs;
}

// Equal parts of four texts, in whole lines, repeated to make up the size.
std::string mixed_text(std::size_t bytes) {
  std::string mix;
  for (const char* name : {"english", "python", "log", "russian"}) {
    const std::string text = sample_text(name);
    mix += text.substr(0, text.rfind('\n', std::min<std::size_t>(bytes / 4, 2'500'000)) + 1);
  }
  const std::string text = repeated(mix, bytes / mix.size() + 1);
  return text.substr(0, text.find('\n', bytes - 1) + 1);
}

struct Target {
  std::string path;
  bool is_tree;
};

// Cuts a text into files of whole lines, of about 4 KB each and 50 to a folder.
Target write_tree(const ScratchFolder& folder, std::string_view text) {
  for (std::size_t number = 0; !text.empty(); ++number) {
    const std::string parent = folder.path_of("tree/" + std::to_string(number / 50));
    std::filesystem::create_directories(parent);
    const std::size_t bytes = std::min(text.find('\n', 4000), text.size() - 1) + 1;
    write_file(parent + '/' + std::to_string(number), text.substr(0, bytes));
    text.remove_prefix(bytes);
  }
  return {folder.path_of("tree"), true};
}

// Output goes to a pipe, since GNU grep stops at the first match if it goes to /dev/null.
Outcome search(const Program& program, const Case& row, const Target& target) {
  std::vector<std::string> words = program.words;
  if (target.is_tree)
    words.insert(words.end(), program.tree_flags.begin(), program.tree_flags.end());
  if (!row.flags.empty()) words.push_back(row.flags);
  words.insert(words.end(), {"-e", row.pattern, target.path});
  return run_program(words, row.locale);
}

// Each program takes the files of a tree in an order of its own.
bool agree(const Outcome& ours, const Outcome& theirs, const Target& target) {
  if (ours.status != theirs.status) return false;
  if (!target.is_tree) return ours.output == theirs.output;
  std::vector<std::string_view> our_lines = lines_of(ours.output);
  std::vector<std::string_view> their_lines = lines_of(theirs.output);
  std::ranges::sort(our_lines);
  std::ranges::sort(their_lines);
  return our_lines == their_lines;
}

// Prints a table, and says whether all the programs gave the same output.
bool compare(const std::vector<Program>& programs, const std::vector<Case>& rows,
             const Target& target, const Settings& settings) {
  std::vector<Table::Column> columns = {Table::label("Row", 14), Table::label("Arguments", 48)};
  for (const Program& program : programs) columns.push_back({program.name});
  for (std::size_t i = 1; i < programs.size(); ++i) columns.push_back({"vs " + programs[i].name});
  const Table table(columns);

  bool right = true;
  std::vector<std::vector<double>> ratios(programs.size());
  for (const Case& row : rows) {
    const Outcome ours = search(programs.front(), row, target);
    bool same = true;
    std::vector<Task> tasks;
    for (const Program& program : programs) {
      same = same && agree(ours, search(program, row, target), target);
      tasks.emplace_back([&] { return search(program, row, target).output.size(); });
    }
    const std::vector<double> seconds = median_seconds(tasks, settings.seconds, Clock::wall);
    std::vector<std::string> cells = {
        row.name, code(row.flags + (row.flags.empty() ? "'" : " '") + row.pattern + "'")};
    for (const double time : seconds) cells.push_back(duration(time));
    for (std::size_t i = 1; i < programs.size(); ++i) {
      cells.push_back(figure(ratios[i].emplace_back(seconds[i] / seconds[0])));
    }
    right &= table.add_checked(same, cells);
  }
  std::vector<std::string> means(2 + programs.size());
  means.front() = "Geometric mean";
  for (std::size_t i = 1; i < programs.size(); ++i) {
    means.push_back(figure(geometric_mean(ratios[i])));
  }
  table.add(means);
  return right;
}

}  // namespace

bool grep(const Settings& settings) {
  const auto rows = settings.choose(cases(), &Case::name);
  const ScratchFolder folder;
  const std::size_t bytes = settings.scaled(100'000'000);
  const Target file{folder.write("text", mixed_text(bytes)), false};
  print_heading("grep", "The time to search " + size(bytes) +
                            " of English, Python, a log and Russian in a cached file, then how "
                            "many times as fast brzo is. All must print the same.");
  const std::vector<Program> programs = installed_programs();
  const bool right = compare(programs, rows, file, settings);

  const Target tree = write_tree(folder, mixed_text(bytes / 5));
  print_paragraph("The same for " + size(bytes / 5) +
                  " in a tree of files of 4 KB. ripgrep runs with `-j1 --no-ignore`.");
  return compare(programs, rows, tree, settings) && right;
}

}  // namespace brzo::bench
