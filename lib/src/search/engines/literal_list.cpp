// The engine for a list of strings of any size. A dictionary says which start at a place, and of
// those the earliest in the list wins, or the longest. There are no terms and no table.
#include "charset/unicode.hpp"
#include "search/engines/engines.hpp"
#include "search/engines/key_finder.hpp"
#include "search/first_turn.hpp"

namespace brzo::search {
namespace {
using scan::Dictionary;

std::vector<std::string_view> views_of(const plan::Literals& literals) {
  std::vector<std::string_view> views(literals.size());
  for (std::size_t at = 0; at < views.size(); ++at) views[at] = literals[at];
  return views;
}

// The tests that Options::boundary puts around a match.
class Surroundings {
 public:
  Surroundings(Boundary boundary, const Options& options)
      : boundary_(boundary), options_(options) {}

  bool allow_start(std::string_view text, std::size_t at) const {
    if (boundary_ == Boundary::none || at == 0) return true;
    if (boundary_ == Boundary::line) return ends_line(text[at - 1]) && !splits_crlf(text, at);
    return !is_word(options_.unicode ? charset::decode_before(text, at).character
                                     : charset::bytes_of(text)[at - 1]);
  }
  bool allow_end(std::string_view text, std::size_t at) const {
    if (boundary_ == Boundary::none || at == text.size()) return true;
    if (boundary_ == Boundary::line) return ends_line(text[at]) && !splits_crlf(text, at);
    return !is_word(options_.unicode ? charset::decode(text, at).character
                                     : charset::bytes_of(text)[at]);
  }

 private:
  bool ends_line(char byte) const { return byte == '\n' || (options_.crlf && byte == '\r'); }
  bool splits_crlf(std::string_view text, std::size_t at) const {
    return options_.crlf && text[at - 1] == '\r' && text[at] == '\n';
  }
  bool is_word(char32_t character) const {
    return charset::word(options_.unicode && character >= 0x80).contains(character);
  }

  Boundary boundary_;
  const Options& options_;
};

class LiteralList final : public Prepared {
 public:
  LiteralList(const Analysis& analysis, const plan::Literals& literals)
      : finder(views_of(literals), literals.folds, analysis),
        patterns_(literals.patterns),
        around_(literals.boundary, analysis.options()),
        longest_(analysis.longest()) {}

  // The match that starts at a place, or `no_match`.
  Match match_at(std::string_view text, std::size_t place, unsigned lengths) const {
    std::uint32_t best = Dictionary::no_key;
    std::size_t end = 0;
    for_each_match(text, place, lengths, [&](std::uint32_t key, std::size_t own_end) {
      if (!longest_ && key > best) return;
      best = key;
      end = own_end;
    });
    return end == 0 ? no_match : Match{place, end, patterns_[best]};
  }

  std::optional<bool> full_match(std::string_view text) const override {
    bool is_listed = false;
    for_each_match(text, 0, 0xFF,
                   [&](std::uint32_t, std::size_t end) { is_listed = end == text.size(); });
    return is_listed;
  }

  std::optional<std::vector<std::size_t>> matching_patterns(std::string_view text) const override {
    std::vector<std::size_t> found;
    std::vector<bool> seen;
    finder.for_each_place(text, 0, text.size(), [&](std::size_t place, unsigned lengths) {
      for_each_match(text, place, lengths, [&](std::uint32_t key, std::size_t) {
        seen.resize(patterns_.size());
        for (; key != Dictionary::no_key && !seen[key]; key = finder.dictionary().next_equal(key)) {
          seen[key] = true;
          found.push_back(patterns_[key]);
        }
      });
      return place + 1;
    });
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    return found;
  }

  table::Usage usage() const override { return {0, finder.dictionary().bytes(), true}; }
  std::string describe() const override { return finder.describe(); }

  const KeyFinder finder;

 private:
  template <class Visit>
  void for_each_match(std::string_view text, std::size_t place, unsigned lengths,
                      Visit visit) const {
    if (!around_.allow_start(text, place)) return;
    finder.keys_at(text, place, lengths, [&](std::uint32_t key, std::size_t length) {
      if (around_.allow_end(text, place + length)) visit(key, place + length);
    });
  }

  std::vector<std::uint32_t> patterns_;  // By key.
  Surroundings around_;
  bool longest_;
};

}  // namespace

Outcome run_literal_list(Search& search, Sink& sink) {
  const auto& list = search.regex.prepared<LiteralList>();
  const std::size_t to = sink.last_start < search.text.size() ? sink.last_start + 1 : nowhere;
  bool is_satisfied = false;
  list.finder.for_each_place(search.text, search.frontier, to,
                             [&](std::size_t place, unsigned lengths) {
                               const Match match = list.match_at(search.text, place, lengths);
                               if (match.start == nowhere) return place + 1;
                               search.emit(sink, match);
                               is_satisfied = sink.satisfied(match.end);
                               return is_satisfied ? nowhere : match.end;
                             });
  if (!is_satisfied) search.frontier = to;
  return {};
}

constinit const FirstTurns literal_list_first_turns = first_turns<run_literal_list>;

std::unique_ptr<Prepared> prepare_literal_list(const Analysis& analysis,
                                               const plan::Literals& literals) {
  return std::make_unique<LiteralList>(analysis, literals);
}

}  // namespace brzo::search
