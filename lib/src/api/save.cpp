// Regex::save and Regex::load, in the format of docs/format.md.
#include <algorithm>
#include <array>
#include <brzo/regex.hpp>
#include <limits>

#include "api/shared_regex.hpp"
#include "table/store.hpp"

namespace brzo {
namespace {
using table::bad_table;
using table::Input;
using table::Kind;
using table::put;

constexpr std::string_view magic =
    "\x89"
    "brzo\r\n\x1a";
constexpr std::uint32_t format_version = 1;
// Raise this whenever a table stored earlier would mean something else. Files with another layout
// are still opened, by compiling their patterns again.
constexpr std::uint32_t layout_version = 2;

constexpr std::array stored_kinds{Kind::search, Kind::anchored, Kind::reverse, Kind::whole};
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
  options.syntax = static_cast<Syntax>(in.choice(static_cast<std::uint8_t>(Syntax::oniguruma)));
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
  if (!magic.starts_with(bytes.substr(0, magic.size())))
    bad_table(
        "it lacks the signature that a saved regex starts with, so it is another kind of data");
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

void read_tables(Input in, table::Tables& tables) {
  // The classes differ if Unicode's data has changed since.
  if (in.get<std::uint64_t>() != tables.symbols().alphabet().fingerprint()) return;
  for (const Kind kind : stored_kinds) {
    const std::uint8_t presence = in.choice(finished);
    if (presence == too_large) tables.adopt(kind, std::nullopt);
    if (presence == finished) tables.adopt(kind, get_table(in, tables.source(), kind));
  }
  if (!in.empty()) bad_table("it goes on after its last table");
}

std::shared_ptr<const detail::SharedRegex> read_engine(Input in) {
  plan::Recipe recipe{.options = get_options(in)};
  for (auto count = in.get<std::uint32_t>(); count > 0; --count) {
    recipe.patterns.emplace_back(in.take(in.get<std::uint32_t>()));
  }
  if (in.get<std::uint32_t>() == layout_version) {
    if (in.choice(1) != 0) {
      recipe.adopt = [in](table::Tables& tables) { read_tables(in, tables); };
    } else if (!in.empty()) {
      bad_table("it goes on after its last table");
    }
  }
  if (recipe.options.require_full_table) {
    try {
      return detail::compile(recipe);
    } catch (const Error& error) {
      // Its tables fitted in the release that saved it, whose files must open.
      if (error.kind() != Error::Kind::too_large) throw;
      recipe.waives_full_table = true;
    }
  }
  return detail::compile(std::move(recipe));
}

void put_tables(std::string& out, const detail::SharedRegex& shared) {
  // Which tables are stored follows from the patterns alone, and not from the calls made so far.
  const auto is_stored = [&](Kind kind) {
    return shared.compiled(kind) || (kind == Kind::whole && (shared.compiled(Kind::search) ||
                                                             shared.compiled(Kind::anchored) ||
                                                             shared.compiled(Kind::reverse)));
  };
  const bool has_tables = std::ranges::any_of(stored_kinds, is_stored);
  put<std::uint8_t>(out, has_tables ? 1 : 0);
  if (!has_tables) return;
  const table::Tables& tables = shared.analysis().tables();
  put(out, tables.symbols().alphabet().fingerprint());
  for (const Kind kind : stored_kinds) {
    const table::Table* const table = is_stored(kind) ? tables.finished(kind) : nullptr;
    // Tests of lookarounds are not stored, so a table with any is built again.
    if (table != nullptr && table->has_tests) {
      put<std::uint8_t>(out, not_needed);
      continue;
    }
    put<std::uint8_t>(out, table != nullptr ? finished : is_stored(kind) ? too_large : not_needed);
    if (table != nullptr) put_table(out, *table);
  }
}

}  // namespace

std::string Regex::save() const {
  if (patterns().size() != shared_->analysis().pattern_count()) {
    throw Error(Error::Kind::unsupported,
                "this regex cannot be saved: no pattern can say its expression");
  }
  std::string out(magic);
  put(out, format_version);
  put_options(out, options());
  put(out, static_cast<std::uint32_t>(patterns().size()));
  for (const std::string& pattern : patterns()) {
    put(out, static_cast<std::uint32_t>(pattern.size()));
    out += pattern;
  }
  put(out, layout_version);
  put_tables(out, *shared_);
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
