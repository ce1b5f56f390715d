// The engine as the public classes hold it: shared, and able to fill in Captures.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "api/access.hpp"
#include "api/shares.hpp"
#include "search/engine.hpp"
#include "search/groups/groups.hpp"

namespace brzo::detail {

class Engine : public search::Engine, public std::enable_shared_from_this<Engine> {
 public:
  explicit Engine(plan::Recipe recipe);

  // For a range to own it by. Only while a Regex does.
  const std::shared_ptr<const Engine>& share() const { return shares_->mine(); }

  // Fills in the groups of a match, which `finder` found: this engine, or that of the match's
  // pattern.
  void capture(const search::Engine& finder, std::string_view text, const Match& match,
               Captures& out, search::Answers* answers = nullptr) const;
  // The same as `find`, and then `capture` if there is a match. It counts the `searches` that it
  // makes.
  Match find_captures(std::string_view text, std::size_t from, Captures& out,
                      std::size_t& searches) const;
  // Whether it guesses where a match starts, and so mostly finds it and its groups with no search.
  bool guesses() const { return guesses_; }

  // Whether finding groups may ask about lookarounds.
  bool groups_ask() const { return groups_ask_; }

  // The same patterns, each between the start and the end of the text. There must be at least one.
  const Engine& whole() const;
  std::span<const std::string> group_names(std::size_t pattern) const {
    if (most_groups() == 1) return {&no_name_, 1};
    return analysis().trees()[pattern].group_names;
  }

 private:
  friend std::shared_ptr<const Engine> compile(plan::Recipe recipe);

  std::optional<Match> guess(std::string_view text, std::size_t& from, Captures& out,
                             search::Answers* answers) const;
  std::optional<Match> guess_asking(std::string_view text, std::size_t& from, Captures& out,
                                    std::size_t& searches) const;
  void finish(std::span<std::size_t> slots, const Match& match, Captures& out) const;

  const Shares<Engine>* shares_ = nullptr;
  std::optional<Shares<std::vector<GroupNames>>> names_;  // By pattern, if any group has one.
  plan::Lazy<Engine> whole_;
  std::string no_name_;
  bool guesses_ = false, groups_ask_ = false;
  // If there is none, the guess is the start of the text.
  const plan::Prefilter* guesser_ = nullptr;
};

// The pointer that a Regex holds.
std::shared_ptr<const Engine> compile(plan::Recipe recipe);

}  // namespace brzo::detail
