// Iteration: all the matches in a text, a few at a time, for iterators that may be copied.
//
// The first few matches are found by a search each, which allocates nothing. After that one driver
// is kept, and fills batches. The copies of an iterator share a batch, and the first to pass its
// end takes the driver on. What the others do depends on what the driver knew. If it had read far
// ahead, they follow a link to the batch that it filled. If not, there is nothing to lose, and each
// starts a driver of its own. All of them share what is known of lookarounds.
#pragma once

#include <mutex>

#include "search/driver.hpp"

namespace brzo::search {

// No match follows one that ends here or later.
inline std::size_t last_useful_end(const Compiled& regex, std::string_view text) {
  if (regex.plan().has_one_match) return 0;
  if (regex.variants().retries) return nowhere;
  return text.size() - std::min(text.size(), std::max<std::size_t>(regex.plan().gate.least, 1) - 1);
}

// Whether the match after `last` is to be found by a search of its own, which may read the rest of
// the text. There have been so many `searches` that did read far.
inline bool searches_alone(std::size_t searches, std::string_view text, const Match& last) {
  return searches < tuning::single_finds || text.size() - last.end < tuning::short_text;
}

// Where a search starts, and its `last_end`.
struct Place {
  std::size_t from = 0, last_end = nowhere;
};

// That of the search after `last`, which ends before `last_useful_end`.
inline Place place_after(const Compiled& regex, std::string_view text, const Match& last) {
  const bool retries = regex.variants().retries;
  if (last.size() > 0) return {last.end, retries ? nowhere : last.end};
  return {retries ? last.end : after_character(text, last.end, regex.options().unicode), last.end};
}

class Batch {
 public:
  // An empty one, which stands at that place.
  Batch(std::shared_ptr<const Compiled> regex, std::string_view text, const Place& place);
  Batch(const Batch&) = delete;
  ~Batch();

  // Replaces a batch by the next, which is empty only at the end.
  static void advance(std::shared_ptr<Batch>& batch);

  std::span<const Match> matches() const { return std::span(matches_).first(count_); }
  // Of the last match so far, even one that was skipped; `nowhere` if there is none.
  std::size_t last_end() const { return last_end_; }

  // Calls `use(tests)` with what the iteration knows of lookarounds.
  template <class Use>
  void with_tests(Use use) const {
    const std::scoped_lock lock(shared_->mutex);
    use(shared_->tests);
  }

  struct Shared {
    Shared(std::shared_ptr<const Compiled> own, std::string_view text)
        : regex(std::move(own)), tests(regex->analysis(), text) {}

    std::shared_ptr<const Compiled> regex;
    std::mutex mutex;  // For the tests, and for each batch's driver and link.
    LookTests tests;
  };

  explicit Batch(std::shared_ptr<Shared> shared) : shared_(std::move(shared)) {}

 private:
  std::shared_ptr<Shared> shared_;
  std::vector<Match> matches_;
  std::size_t count_ = 0;
  std::size_t frontier_ = 0, last_end_ = nowhere,
              origin_ = 0;          // Of the search, after these matches.
  std::unique_ptr<Driver> driver_;  // It stands there, unless it has been taken on.
  std::shared_ptr<Batch> next_;
};

}  // namespace brzo::search
