// The lazy ranges of matches and of captures.
#pragma once

#include <brzo/export.h>

#include <brzo/match.hpp>
#include <cstddef>
#include <iterator>
#include <memory>
#include <string_view>
#include <utility>

namespace brzo {

namespace search {
class Batch;
}

namespace detail {
class SharedRegex;

// The first matches are found one by one. The later ones come in batches, which copies share.
class BRZO_API MatchCursor {
 public:
  using Value = Match;

  MatchCursor() = default;
  MatchCursor(const SharedRegex* shared, std::string_view text, std::size_t from)
      : shared_(shared), text_(text) {
    start(from);
  }

  bool done() const { return match_.start == none; }
  const Match& match() const { return match_; }
  const Match& value() const { return match_; }
  // Two matches may start at one place, and with \K they may also end at one.
  bool stands_with(const MatchCursor& other) const {
    return match_.start == other.match_.start &&
           (done() || (match_.end == other.match_.end && path_start_ == other.path_start_));
  }
  void advance() {
    if (next_ != last_) {
      match_ = *next_++;
    } else if (match_.end >= last_end_) {
      match_.start = none;
    } else {
      find_next();
    }
  }

 private:
  friend class CapturesCursor;
  static constexpr std::size_t none = ~std::size_t{0};

  void start(std::size_t from);
  void find_next();
  void fill_batch();
  void find_indirectly(std::size_t from, Captures* groups);

  const SharedRegex* shared_ = nullptr;
  std::string_view text_;
  Match match_{none, none, 0};
  std::size_t last_end_ = 0;       // No match follows one that ends here or later.
  std::size_t found_ = 0;          // One by one; or of an indirect regex, in the batch.
  std::size_t path_start_ = none;  // Only of an indirect regex.
  const Match* next_ = nullptr;
  const Match* last_ = nullptr;
  std::shared_ptr<search::Batch> batch_;
};

class BRZO_API CapturesCursor {
 public:
  using Value = Captures;

  CapturesCursor() = default;
  CapturesCursor(const SharedRegex* shared, std::string_view text, std::size_t from) {
    matches_.shared_ = shared;
    matches_.text_ = text;
    start(from);
  }

  bool done() const { return matches_.done(); }
  const Match& match() const { return matches_.match(); }
  const Captures& value() const { return captures_; }
  bool stands_with(const CapturesCursor& other) const {
    return matches_.stands_with(other.matches_);
  }
  void advance() {
    if (match().end >= matches_.last_end_) {
      matches_.match_.start = MatchCursor::none;
    } else {
      find_next();
    }
  }

 private:
  void start(std::size_t from);
  void find_alone(std::size_t from);
  void find_next();

  MatchCursor matches_;
  Captures captures_;
};

template <class Cursor>
class Range {
 public:
  class iterator {
   public:
    using value_type = typename Cursor::Value;
    using difference_type = std::ptrdiff_t;
    using iterator_concept = std::forward_iterator_tag;

    iterator() = default;
    const value_type& operator*() const { return cursor_.value(); }
    const value_type* operator->() const { return &cursor_.value(); }
    iterator& operator++() {
      cursor_.advance();
      return *this;
    }
    iterator operator++(int) {
      iterator before = *this;
      cursor_.advance();
      return before;
    }
    bool operator==(std::default_sentinel_t) const { return cursor_.done(); }
    bool operator==(const iterator& other) const { return cursor_.stands_with(other.cursor_); }

   private:
    friend class Range;
    iterator(const SharedRegex* shared, std::string_view text, std::size_t from)
        : cursor_(shared, text, from) {}

    Cursor cursor_;
  };

  iterator begin() const { return iterator(shared_.get(), text_, from_); }
  std::default_sentinel_t end() const { return {}; }

 private:
  friend struct Access;
  Range(std::shared_ptr<const SharedRegex> shared, std::string_view text, std::size_t from)
      : shared_(std::move(shared)), text_(text), from_(from) {}

  std::shared_ptr<const SharedRegex> shared_;
  std::string_view text_;
  std::size_t from_;
};
}  // namespace detail

/// Forward ranges, for range-for and `std::ranges`. Each `begin()` starts the search afresh. An
/// iterator is valid while the range is, and its copies move independently. As with
/// `std::regex_iterator`, `*it` refers into the iterator, and lasts until that moves or goes.
using MatchRange = detail::Range<detail::MatchCursor>;
using CapturesRange = detail::Range<detail::CapturesCursor>;

}  // namespace brzo
