// Regex::save and Regex::load, in the format of docs/format.md.
#include <algorithm>
#include <array>
#include <brzo/regex.hpp>
#include <limits>

#include "search/engine.hpp"
#include "syntax/parse.hpp"
#include "table/store.hpp"

namespace brzo {
namespace {
using table::bad_table;
using table::Input;
using table::Job;
using table::put;

constexpr std::string_view magic =
    "\x89"
    "brzo\r\n\x1a";
constexpr std::uint32_t format_version = 1;
// Raise this whenever a table stored earlier would mean something else. Files with another layout
// are still opened, by compiling their patterns again.
constexpr std::uint32_t layout_version = 1;

constexpr std::array stored_jobs{Job::search, Job::reverse, Job::whole};
enum Presence : std::uint8_t { not_needed, too_large, finished };

void put_options(std::string& out, const Options& options) {
  for (const auto field : {static_cast<int>(options.syntax), static_cast<int>(options.match_kind),
                           static_cast<int>(options.boundary)}) {
    put(out, static_cast<std::uint8_t>(field));
  }
  for (const bool field : {options.unicode, options.case_insensitive, options.crlf,
                           options.require_full_table, options.within_line}) {
    put(out, static_cast<std::uint8_t>(field));
  }
  put(out, std::uint64_t{options.table_bytes});
}

Options get_options(Input& in) {
  Options options;
  options.syntax = static_cast<Syntax>(in.choice(3));
  options.match_kind = static_cast<MatchKind>(in.choice(1));
  options.boundary = static_cast<Boundary>(in.choice(2));
  for (bool* field : {&options.unicode, &options.case_insensitive, &options.crlf,
                      &options.require_full_table, &options.within_line}) {
    *field = in.choice(1) != 0;
  }
  options.table_bytes = static_cast<std::size_t>(
      std::min<std::uint64_t>(in.get<std::uint64_t>(), std::numeric_limits<std::size_t>::max()));
  return options;
}

// What lies between the version and the checksum.
std::string_view body_of(std::string_view bytes) {
  Input in(bytes);
  if (!magic.starts_with(bytes.substr(0, magic.size()))) bad_table("it does not begin as one does");
  in.take(magic.size());
  const auto version = in.get<std::uint32_t>();
  if (version != format_version) {
    bad_table("its format is version " + std::to_string(version) + ", and this release reads " +
              std::to_string(format_version) + "; it may be from a newer release");
  }
  in.take(8);
  const std::string_view summed = bytes.substr(0, bytes.size() - 8);
  if (table::checksum(summed) != table::little_endian<std::uint64_t>(&bytes[summed.size()])) {
    bad_table("its checksum is wrong, so it is damaged or cut short");
  }
  return summed.substr(magic.size() + sizeof version);
}

std::shared_ptr<const detail::Engine> read_engine(Input in) {
  search::Recipe recipe{{}, get_options(in), {}, {}};
  for (auto count = in.get<std::uint32_t>(); count > 0; --count) {
    recipe.patterns.emplace_back(in.take(in.get<std::uint32_t>()));
  }
  std::vector<syntax::Tree> trees = syntax::parse_many(recipe.patterns, recipe.options);
  auto engine = std::make_shared<detail::Engine>(std::move(recipe), std::move(trees));

  const auto layout = in.get<std::uint32_t>();
  // The classes differ if Unicode's data has changed since.
  if (layout == layout_version &&
      in.get<std::uint64_t>() == engine->symbols.alphabet().fingerprint()) {
    for (const Job job : stored_jobs) {
      const std::uint8_t presence = in.choice(finished);
      if (presence == too_large) engine->tables.adopt(job, std::nullopt);
      if (presence == finished)
        engine->tables.adopt(job, get_table(in, engine->tables.source(), job));
    }
    if (!in.empty()) bad_table("it goes on after its last table");
    if (!engine->recipe.options.require_full_table) return search::publish(engine);
  }
  engine->build_tables();
  return search::publish(engine);
}

}  // namespace

std::string Regex::save() const {
  const detail::Engine& engine = *engine_;
  if (engine.recipe.patterns.size() != engine.trees.size()) {
    throw Error(Error::Kind::unsupported,
                "this regex cannot be saved: no pattern can say its expression");
  }
  std::string out(magic);
  put(out, format_version);
  put_options(out, engine.recipe.options);
  put(out, static_cast<std::uint32_t>(engine.recipe.patterns.size()));
  for (const std::string& pattern : engine.recipe.patterns) {
    put(out, static_cast<std::uint32_t>(pattern.size()));
    out += pattern;
  }
  put(out, layout_version);
  put(out, engine.symbols.alphabet().fingerprint());
  // Which tables are stored follows from the patterns alone, and not from the calls made so far.
  for (const Job job : stored_jobs) {
    const bool is_needed = job == Job::whole || (engine.plan.long_literal.empty() &&
                                                 (job == Job::search || engine.needs_reverse()));
    const table::Table* const table = is_needed ? engine.tables.finished(job) : nullptr;
    put<std::uint8_t>(out, table != nullptr ? finished : is_needed ? too_large : not_needed);
    if (table != nullptr) put_table(out, *table);
  }
  put(out, table::checksum(out));
  return out;
}

Regex Regex::load(std::string_view bytes) {
  try {
    return Regex(read_engine(Input(body_of(bytes))));
  } catch (const Error& error) {
    if (error.kind() == Error::Kind::bad_table) throw;
    bad_table(std::string("its patterns do not compile: ") + error.what());
  }
}

}  // namespace brzo
