// What is held from one chunk to the next.
#include "search/stream/held_text.hpp"

#include <brzo/error.hpp>

namespace brzo::search {

HeldText::HeldText(const Compiled& regex, std::size_t max_pending_bytes, bool for_groups)
    : regex_(regex),
      limit_(max_pending_bytes),
      holds_back_(for_groups && regex.plan().looks && regex.plan().has_tags),
      stream_(regex, max_pending_bytes, for_groups && !holds_back_),
      retention_(regex),
      tests_(regex.analysis(), "") {}

void HeldText::feed(std::string_view chunk, bool must_copy) {
  matches_ = stream_.feed(chunk);
  // Mostly no match needs what is held, and then the chunk is read where it lies.
  const std::uint64_t first_start = matches_.empty() ? stream_.settled() : matches_[0].start;
  is_joined_ =
      must_copy || regex_.plan().looks || first_start < base_ + held_.size() + stream_context;
  is_last_ = false;
  text_ = is_joined_ ? held_.append(chunk) : chunk;
  decided_ = nowhere;
  tests_.set_text(holds_back_ ? whole_characters(regex_, text_) : text_, 0, holds_back_);
  if (!holds_back_) return;
  const std::size_t floor =
      matches_.empty() ? held_.size() - chunk.size() : place_of(matches_[0].end);
  decided_ = regex_.analysis().facts().ahead.ended_before(tests_.text(), floor);
}

void HeldText::finish() {
  matches_ = stream_.finish();
  is_joined_ = is_last_ = true;
  text_ = held_;
  decided_ = nowhere;
  tests_.set_text(text_, 0, false);
}

void HeldText::drop(std::size_t bytes) {
  held_.erase(0, bytes);
  base_ += bytes;
  passed_ -= bytes;
  tests_.set_text({}, bytes, true);
}

void HeldText::keep_the_rest() {
  if (is_last_) {
    tests_.set_text({}, held_.size() + 1, true);
    retention_ = Retention(regex_);
    held_.clear();
    base_ = passed_ = 0;
    return;
  }
  if (!waiting_.empty() && held_.size() - place_of(waiting_[0].start) > limit_)
    throw_past_limit("a match whose groups are undecided", limit_);
  const std::size_t spent = retention_.needed_from(text_, base_, passed_);
  // The buffer is closed up only when half of it is spent, so that each byte moves about once.
  if (is_joined_ && 2 * spent < held_.size()) return;
  drop(spent);
  if (!is_joined_) held_ = text_.substr(spent);
}

}  // namespace brzo::search
