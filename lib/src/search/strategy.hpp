// A strategy is one way to find the next matches from a place. It is made when a regex is compiled,
// and never changes. What is said here of the other calls serves any strategy that knows no better.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "plan/plan.hpp"
#include "search/run.hpp"

namespace brzo::search {

using plan::Analysis;
class Engine;

class Strategy {
 public:
  explicit Strategy(const Analysis& analysis);
  Strategy(const Strategy&) = delete;
  virtual ~Strategy();

  // A run that is kept, and one that fills a sink once and allocates nothing.
  virtual std::unique_ptr<Run> start(std::string_view text, const Progress& from) const = 0;
  virtual Progress search(std::string_view text, const Progress& from, Sink& sink) const = 0;
  virtual std::unique_ptr<OpenRun> start_stream() const;

  // The first match from a boundary on, or `no_match`; and whether there is one.
  virtual Match find(std::string_view text, std::size_t from) const;
  virtual bool contains(std::string_view text, std::size_t from) const;

  virtual bool full_match(std::string_view text) const;
  // For a list of two patterns or more.
  virtual std::vector<std::size_t> matching_patterns(std::string_view text) const;
  // Of such a list, one pattern alone.
  virtual const Engine& engine_of(std::size_t pattern) const;
  // Writes the ends of the groups that took part in a match, but for group 0. All come in unset.
  // False if it is no match after all. `answers` is as Progress has it.
  virtual bool find_groups(std::string_view text, const Match& match, std::span<std::size_t> slots,
                           Answers* answers) const;

  // What it holds in place of tables.
  virtual table::Usage usage() const { return {}; }
  // Lines for Regex::plan.
  virtual std::string describe() const { return ""; }

 protected:
  const Analysis& analysis_;

 private:
  plan::Lazy<Strategy> overlap_rules_;
  plan::Lazy<std::vector<plan::Lazy<Engine>>> engines_;
};

// A strategy whose runs are of the class `Own`, which is made from `Self`.
template <class Self, class Own>
class StrategyWith : public Strategy {
 public:
  using Strategy::Strategy;

  std::unique_ptr<Run> start(std::string_view text, const Progress& from) const final {
    return std::make_unique<Own>(static_cast<const Self&>(*this), text, from);
  }
  Progress search(std::string_view text, const Progress& from, Sink& sink) const final {
    Own run(static_cast<const Self&>(*this), text, from);
    run.next(sink);
    return run.progress();
  }
};

// The run of a strategy that finds at most one match in a text.
class SingleRun final : public Run {
 public:
  SingleRun(const Strategy& strategy, std::string_view text, const Progress& from)
      : Run(text, from), strategy_(strategy) {}

  void next(Sink& sink) override;

 private:
  const Strategy& strategy_;
};

std::unique_ptr<Strategy> make_literal(const Analysis& analysis);
std::unique_ptr<Strategy> make_long_literal(const Analysis& analysis, std::string literal);
std::unique_ptr<Strategy> make_literal_list(const Analysis& analysis,
                                            const plan::Literals& literals);
std::unique_ptr<Strategy> make_counter(const Analysis& analysis);
std::unique_ptr<Strategy> make_from_start(const Analysis& analysis);
std::unique_ptr<Strategy> make_from_end(const Analysis& analysis);
std::unique_ptr<Strategy> make_search_table(const Analysis& analysis);
std::unique_ptr<Strategy> make_masks(const Analysis& analysis);
std::unique_ptr<Strategy> make_rules(const Analysis& analysis);

// Runs that another strategy hands over to, where it would itself read too much text twice.
std::unique_ptr<Run> start_table_run(const Analysis& analysis, std::string_view text,
                                     const Progress& from);
// Null unless there is a program, and masks give the leftmost-first matches.
std::unique_ptr<Run> start_masks_run(const Analysis& analysis, const scan::masks::Program* backward,
                                     std::string_view text, const Progress& from);

}  // namespace brzo::search
