// The cursors behind the lazy ranges.
#include <brzo/ranges.hpp>
#include <brzo/tokenizer.hpp>

#include "api/shared_regex.hpp"
#include "search/iteration.hpp"

namespace brzo::detail {
using search::nowhere;

void MatchCursor::start(std::size_t from) {
  // A range that has been moved from has no regex.
  if (shared_ == nullptr || from == nowhere) return;
  const bool are_tokens = shared_->analysis().tokens();
  last_end_ = are_tokens ? text_.size() : search::last_useful_end(shared_->iterated(), text_);
  if (shared_->is_indirect()) return find_indirectly(from, nullptr);
  if (are_tokens) return fill_batch();
  match_ = search::copy_of(search::find(*shared_, text_, from));
}

void MatchCursor::find_next() {
  if (shared_->is_indirect()) return find_indirectly(nowhere, nullptr);
  if (batch_ || !search::searches_alone(++found_, text_, match_)) return fill_batch();
  match_ = search::copy_of(
      search::find(*shared_, text_, search::place_after(*shared_, text_, match_).from, match_.end));
}

// The first match from `from` on or, if that is `nowhere`, the next. A batch holds only paths, so
// `advance` is not let into it.
void MatchCursor::find_indirectly(std::size_t from, Captures* groups) {
  const bool is_first = from != nowhere;
  const search::Compiled& finder = is_first ? shared_->searched_from(from) : shared_->iterated();
  if (!is_first) match_.start = path_start_;
  if (!batch_ && !shared_->analysis().tokens() &&
      (is_first || search::searches_alone(found_, text_, match_))) {
    const search::Place place =
        is_first ? search::Place{from} : search::place_after(finder, text_, match_);
    const auto [path_start, match, was_cheap] =
        shared_->find_indirectly(finder, text_, place, groups);
    path_start_ = path_start;
    match_ = search::copy_of(match);
    found_ += was_cheap ? 0 : 1;
    return;
  }
  if (!batch_ || found_ == batch_->matches().size()) {
    fill_batch();
    next_ = last_ = nullptr;
    found_ = 0;
    if (done()) return;
  }
  const Match& path = batch_->matches()[found_++];
  path_start_ = path.start;
  const auto report = [&](auto&& text) {
    match_ = search::copy_of(shared_->match_of(finder, text, path, groups));
  };
  finder.plan().groups_test_looks && shared_->needs_groups(groups) ? batch_->with_tests(report)
                                                                   : report(text_);
}

void MatchCursor::fill_batch() {
  if (!batch_) {
    const search::Compiled& regex = shared_->iterated();
    batch_ = std::make_shared<search::Batch>(
        std::shared_ptr<const search::Compiled>(shared_->shared_from_this(), &regex), text_,
        done() ? search::Place{} : search::place_after(regex, text_, match_));
  }
  next_ = last_ = nullptr;
  search::Batch::advance(batch_);
  if (const std::span<const Match> matches = batch_->matches(); !matches.empty()) {
    match_ = matches[0];
    next_ = matches.data() + 1;
    last_ = matches.data() + matches.size();
    return;
  }
  const std::size_t covered = batch_->last_end() == nowhere ? 0 : batch_->last_end();
  match_.start = none;
  if (shared_->analysis().tokens() && covered < text_.size())
    throw Access::token_error(text_, covered, shared_->options().unicode);
}

void CapturesCursor::start(std::size_t from) {
  const SharedRegex* const shared = matches_.shared_;
  if (shared == nullptr || from == nowhere) return;
  matches_.last_end_ = search::last_useful_end(shared->iterated(), matches_.text_);
  shared->is_indirect() ? matches_.find_indirectly(from, &captures_) : find_alone(from);
}

void CapturesCursor::find_alone(std::size_t from) {
  search::Call call{match().end};
  // After a match, the first path finds as soon as the gate that there is no other.
  const plan::Plan& plan = matches_.shared_->plan();
  const bool skips_gate = !done() && !plan.first_path.prefilters_lines;
  if (skips_gate || search::passes_gate(*matches_.shared_, matches_.text_, from))
    matches_.shared_->find_captures(matches_.text_, from, call, captures_);
  matches_.match_ = search::copy_of(call.match);
  matches_.found_ += call.was_cheap ? 0 : 1;
}

void CapturesCursor::find_next() {
  const SharedRegex& shared = *matches_.shared_;
  if (shared.is_indirect()) return matches_.find_indirectly(nowhere, &captures_);
  if (!matches_.batch_ && shared.plan().first_path.for_groups &&
      search::searches_alone(matches_.found_, matches_.text_, match()))
    return find_alone(search::place_after(shared, matches_.text_, match()).from);
  matches_.advance();
  if (done()) return;
  if (!shared.plan().groups_test_looks || !matches_.batch_)
    return shared.capture(shared, matches_.text_, match(), captures_);
  matches_.batch_->with_tests(
      [&](search::LookTests& tests) { shared.capture(shared, tests, match(), captures_); });
}

}  // namespace brzo::detail
