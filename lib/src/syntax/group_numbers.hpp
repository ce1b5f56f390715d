// Gives groups their numbers and names, in the order of the text.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "syntax/reader.hpp"

namespace brzo::syntax {

class GroupNumbers {
 public:
  // The highest number on the way to here.
  std::uint32_t last() const { return last_; }
  std::uint32_t next() {
    highest_ = std::max(highest_, last_ + 1);
    return ++last_;
  }
  // The highest of all so far.
  std::uint32_t highest() const { return highest_; }
  // The numbers that have a name so far, in the order of the text.
  std::span<const std::uint32_t> named(std::string_view name) const {
    const auto known = numbers_.find(name);
    return known == numbers_.end() ? std::span<const std::uint32_t>() : known->second;
  }

  // Names the last group. If `may_repeat`, a group of another number may have the name too.
  void name(std::string_view name, bool may_repeat, std::size_t offset) {
    const auto [known, is_first] = names_.emplace(last_, name);
    if (known->second != name) {
      malformed(offset, "in (?|...), groups of one number cannot have two names; give them one");
    }
    if (is_first) numbers_[name].push_back(last_);
    if (is_first && numbers_[name].size() > 1 && !may_repeat) {
      malformed(offset, "an earlier group has this name; give each its own, or put (?J) first");
    }
  }

  // In a branch reset (?|...), each alternative counts on from the same number, and what follows
  // it from the highest.
  void open_reset() { resets_.push_back({last_, last_}); }
  void next_branch() {
    resets_.back().highest = std::max(resets_.back().highest, last_);
    last_ = resets_.back().start;
  }
  void close_reset() {
    last_ = std::max(resets_.back().highest, last_);
    resets_.pop_back();
  }

  void write_names(Tree& tree) const {
    for (const auto& [number, name] : names_) tree.group_names[number] = name;
  }

 private:
  struct Reset {
    std::uint32_t start, highest;
  };

  std::uint32_t last_ = 0, highest_ = 0;
  std::vector<Reset> resets_;
  std::map<std::uint32_t, std::string_view> names_;
  std::map<std::string_view, std::vector<std::uint32_t>> numbers_;
};

}  // namespace brzo::syntax
