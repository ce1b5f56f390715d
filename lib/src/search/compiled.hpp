// All that a Regex is: its patterns, the plan for them, and what its main engine has prepared.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "plan/plan.hpp"
#include "search/search.hpp"

namespace brzo::search {

using plan::Analysis;

class Horizon;
namespace rules {
class RuleSet;
class RuleTables;
}  // namespace rules

// What an engine builds in place of a table when the regex is compiled. It may answer other calls
// too, which are else left to tables.
class Prepared {
 public:
  virtual ~Prepared() = default;
  virtual std::optional<bool> full_match(std::string_view /*text*/) const { return std::nullopt; }
  virtual std::optional<std::vector<std::size_t>> matching_patterns(std::string_view) const {
    return std::nullopt;
  }
  virtual table::Usage usage() const { return {}; }
  // Lines for Regex::plan.
  virtual std::string describe() const { return ""; }
};

// What a single call wants to know.
enum class Want : std::uint8_t { any, match, count, groups };

// A single call: what it brings besides its text, and what it finds.
struct Call {
  std::size_t last_end = nowhere;  // As Search has it.
  std::size_t* slots = nullptr;    // As Sink has them.
  Match match = no_match;
  bool has_groups = false;  // The engine that found the match wrote its groups too.
  bool was_cheap = false;   // That read little past it.
};

// Answers a call that has passed the gate, from a boundary on, and returns the number of matches.
// See first_turn.hpp.
using FirstTurn = std::size_t (*)(const Compiled&, std::string_view text, std::size_t from, Call&);
using FirstTurns = std::array<FirstTurn, 4>;  // By Want.

class Compiled {
 public:
  // Compiles, or throws the patterns' errors.
  explicit Compiled(plan::Recipe recipe);
  ~Compiled();

  const Analysis& analysis() const { return analysis_; }
  const Options& options() const { return analysis_.options(); }
  const plan::Plan& plan() const { return plan_; }
  // For a call with so many bytes before it.
  FirstTurn first_turn(Want want, std::size_t bytes) const {
    return first_turns_[bytes <= tuning::gate_text][static_cast<std::size_t>(want)];
  }
  // Only for the main engine, if it is one that prepares anything.
  template <class Own>
  const Own& prepared() const {
    return static_cast<const Own&>(*prepared_);
  }
  // The patterns as rules, or the branches if there is but one.
  const rules::RuleSet& rules() const;
  // For the calls that ask only which of them match.
  const rules::RuleTables& rule_tables() const;

  const Horizon& horizon() const;
  // The groups of a pattern, counting group 0, and the most that any has.
  std::size_t groups(std::size_t pattern) const {
    return most_groups() == 1 ? 1 : analysis_.trees()[pattern].group_names.size();
  }
  std::size_t most_groups() const { return plan_.most_groups; }

  // The calls that need no driver, since each is one walk.
  bool full_match(std::string_view text) const;
  bool walks_whole_table() const {
    return !prepared_ && plan_.main != plan::Engine::rules && !plan_.whole_by_masks;
  }
  // The match that starts at a boundary between characters, or `no_match`. A tokenizer's is the
  // longest, and is empty only if there is no token.
  Match match_at(std::string_view text, std::size_t start, Call* call = nullptr) const;
  // For a list of two patterns or more.
  std::vector<std::size_t> matching_patterns(std::string_view text) const;

  // If the patterns have variants, this regex serves only a search from the start of the text. The
  // others go to its *sequel*, in whose matches pattern p of variant v is number v·patterns + p.
  const Compiled* sequel() const { return sequel_.get(); }
  // Of a sequel.
  const rewrite::Variants& variants() const { return analysis_.recipe().variants; }
  const Compiled& variant(std::size_t number) const {
    if (number == rewrite::Variants::far && variants().near == 0) return *original_;
    return variants_[number].get([&] { return compile_variant(number); });
  }

  // Of a list, one pattern alone.
  const Compiled& alone(std::size_t pattern) const;
  // A recipe with no patterns yet, for a regex that keeps to this one's budget of bytes.
  plan::Recipe recipe_of_part() const;

  // As Regex::prepare. The second builds only what a search for a match needs.
  void prepare() const;
  void prepare_search() const;
  // Whether `table_bytes` leaves room to prepare more. Half is kept for what texts turn out to
  // need.
  bool has_room() const { return analysis_.budget().left() > options().table_bytes / 2; }

  // Whether compiling tried to finish this table.
  bool compiled(table::Kind kind) const {
    return (compiled_ >> static_cast<unsigned>(kind) & 1) != 0;
  }
  table::Usage usage() const;
  std::string describe() const;

 private:
  void add_sequel(rewrite::VariantTrees all);
  std::unique_ptr<Compiled> compile_variant(std::size_t number) const;
  void finish_every_table() const;

  std::array<FirstTurns, 2> first_turns_{};  // For long texts, and for lines.
  plan::Plan plan_;
  Analysis analysis_;
  std::unique_ptr<const Prepared> prepared_;
  plan::Lazy<rules::RuleSet> rules_;
  plan::Lazy<Horizon> horizon_;
  plan::Lazy<rules::RuleTables> rule_tables_;
  plan::Lazy<std::vector<plan::Lazy<Compiled>>> alone_;
  std::unique_ptr<Compiled> sequel_;
  const Compiled* original_ = nullptr;  // Of a sequel, as are the next.
  std::vector<plan::Lazy<Compiled>> variants_;
  unsigned compiled_ = 0;
};

std::unique_ptr<Prepared> prepare_long_literal(const Analysis& analysis, std::string literal);
std::unique_ptr<Prepared> prepare_literal_list(const Analysis& analysis,
                                               const plan::Literals& literals);
std::unique_ptr<Prepared> prepare_counter(const Analysis& analysis);

}  // namespace brzo::search
