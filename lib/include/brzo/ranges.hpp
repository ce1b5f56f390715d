// The lazy ranges of matches and of captures.
#pragma once

#include <array>
#include <brzo/match.hpp>
#include <cstddef>
#include <iterator>
#include <memory>
#include <string_view>
#include <utility>

namespace brzo {

namespace detail {
class Engine;
struct Notes;

// What a run of searches has learnt of its text, which steers the choice of scans.
struct Pace {
  std::size_t origin = 0;
  std::size_t overshoot = 0;    // Bytes that were read beyond matches, and then again.
  std::ptrdiff_t debt = 0;      // Bytes' worth of time that the filter has lost.
  std::size_t rest = 0;         // How long the filter last rested.
  std::size_t filter_from = 0;  // The filter rests until here, and the lanes until here.
  std::size_t lanes_from = 0;
};

// How far a run of searches over one text has come.
struct Progress {
  std::string_view text;
  std::size_t from = 0;                    // Where the next search starts; past the end once done.
  std::size_t last_end = ~std::size_t{0};  // Of the last match.
  Pace pace;
  std::shared_ptr<Notes> notes;
};

// Matches are found a batch at a time, so that the scan stays in its loop.
class MatchCursor {
 public:
  using Value = Match;

  MatchCursor() = default;
  // With no engine, there are no matches.
  MatchCursor(const Engine* engine, std::string_view text) : engine_(engine) {
    progress_.text = text;
    if (engine != nullptr) refill();
  }

  bool done() const { return size_ == 0; }
  const Match& value() const { return stored_ != nullptr ? stored_[index_] : batch_[index_]; }
  void advance() {
    if (++index_ == size_) refill();
  }

 private:
  friend class CapturesCursor;
  void refill();

  const Engine* engine_ = nullptr;
  std::size_t index_ = 0;
  std::size_t size_ = 0;
  Progress progress_;
  const Match* stored_ = nullptr;  // The batch, in a long run.
  std::array<Match, 16> batch_;
};

class CapturesCursor {
 public:
  using Value = Captures;

  CapturesCursor() = default;
  CapturesCursor(const Engine* engine, std::string_view text) : matches_(nullptr, text) {
    if (engine != nullptr) start(*engine);
  }

  bool done() const { return matches_.done(); }
  const Captures& value() const { return captures_; }
  void advance();

 private:
  void start(const Engine& engine);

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
    using iterator_concept = std::input_iterator_tag;

    iterator() = default;
    const value_type& operator*() const { return cursor_.value(); }
    const value_type* operator->() const { return &cursor_.value(); }
    iterator& operator++() {
      cursor_.advance();
      return *this;
    }
    void operator++(int) { cursor_.advance(); }
    bool operator==(std::default_sentinel_t) const { return cursor_.done(); }

   private:
    friend class Range;
    iterator(const Engine* engine, std::string_view text) : cursor_(engine, text) {}

    Cursor cursor_;
  };

  iterator begin() const { return iterator(engine_.get(), text_); }
  std::default_sentinel_t end() const { return {}; }

 private:
  friend struct Access;
  Range(std::shared_ptr<const Engine> engine, std::string_view text)
      : engine_(std::move(engine)), text_(text) {}

  std::shared_ptr<const Engine> engine_;
  std::string_view text_;
};
}  // namespace detail

/// Input ranges, for range-for and `std::ranges`. Each `begin()` starts the search afresh, and its
/// iterator is valid while the range is.
using MatchRange = detail::Range<detail::MatchCursor>;
using CapturesRange = detail::Range<detail::CapturesCursor>;

}  // namespace brzo
