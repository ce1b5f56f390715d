// A stream whose text is passed on, in order: the matches, and what lies between them.
//
// To replace `\d+px` in `3em 12` and `px;`, it passes on `3em ` and holds `12`. With the second
// chunk it passes on the match `12px`, in a text that has it whole, and then `;`.
#pragma once

#include <deque>

#include "search/stream/stream.hpp"

namespace brzo::search {

class HeldText {
 public:
  HeldText(const Compiled& regex, std::size_t max_pending_bytes, bool for_groups);

  // Each call is followed by one of `pass_on`. The chunk must last until then, unless it is copied.
  void feed(std::string_view chunk, bool must_copy);
  void finish();

  // Calls `between(text)` and `on_match(match, tests)` for all that is decided. The match lies in
  // the text of the tests.
  template <class Between, class OnMatch>
  void pass_on(Between between, OnMatch on_match) {
    if (!is_joined_) {
      between(std::string_view(held_).substr(passed_));
      passed_ = held_.size();
      drop(held_.size());
      tests_.set_text(text_, 0, false);
    }
    const auto pass_to = [&](std::size_t place) {
      if (place > passed_) between(text_.substr(passed_, place - passed_));
      passed_ = std::max(passed_, place);
    };
    const auto pass_match = [&](const StreamMatch& found) {
      pass_to(place_of(found.start));
      on_match(Match{place_of(found.start), place_of(found.end), found.pattern}, tests_);
      passed_ = place_of(found.end);
    };
    for (; !waiting_.empty() && place_of(waiting_[0].end) < decided_; waiting_.pop_front())
      pass_match(waiting_[0]);
    for (const StreamMatch& found : matches_) {
      waiting_.empty() && place_of(found.end) < decided_ ? pass_match(found)
                                                         : waiting_.push_back(found);
    }
    pass_to(place_of(settled()));
    keep_the_rest();
  }

  // No match that is yet to be passed on starts before this.
  std::uint64_t settled() { return waiting_.empty() ? stream_.settled() : waiting_[0].start; }
  // The offset in the stream of the text that a match lies in.
  std::uint64_t base() const { return base_; }

 private:
  std::size_t place_of(std::uint64_t offset) const {
    return static_cast<std::size_t>(offset - base_);
  }
  void drop(std::size_t bytes);
  void keep_the_rest();

  const Compiled& regex_;
  std::size_t limit_;
  // The groups of a match may depend on more than the match does, as in `(?=(\w+))a`. Then it waits
  // until every lookahead in it has come to its end.
  bool holds_back_;
  Stream stream_;
  Retention retention_;
  LookTests tests_;
  std::string held_;  // The input from `base_` on.
  std::uint64_t base_ = 0;
  std::size_t passed_ = 0;  // How much of that has been passed on.
  std::deque<StreamMatch> waiting_;

  // Of the last call.
  std::span<const StreamMatch> matches_;
  std::string_view text_;  // What is held or, unless that `is_joined_` to it, the chunk.
  bool is_joined_ = false, is_last_ = false;
  std::size_t decided_ = 0;  // So are the groups of a match that ends before this.
};

}  // namespace brzo::search
