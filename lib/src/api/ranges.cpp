// The cursors behind the lazy ranges.
#include <algorithm>
#include <brzo/ranges.hpp>
#include <brzo/tokenizer.hpp>

#include "search/captures.hpp"
#include "search/searcher.hpp"

namespace brzo::detail {

// What a long run keeps between batches.
struct Notes {
  std::vector<Match> store;
  std::optional<search::Searcher> searcher;  // Only if it cannot be made afresh.
};

namespace {

// A shorter text is searched without allocating.
constexpr std::size_t short_text = 512;

std::span<const Match> search_on(const Engine& engine, Progress& progress, std::span<Match> batch) {
  std::shared_ptr<Notes>& notes = progress.notes;
  // A batch reads on only in proportion to the text so far, so that the first match comes soon.
  search::Sink sink{.room = batch, .enough = batch.size(), .deadline = 2 * progress.from + 1024};
  if (!notes && progress.from > 0 && progress.text.size() > short_text) {
    notes = std::make_shared<Notes>();
  }
  if (notes) {
    sink.room = notes->store;
    sink.store = &notes->store;
    sink.enough = 256;
  }

  std::optional<search::Searcher> made;
  search::Searcher& searcher =
      notes && notes->searcher
          ? *notes->searcher
          : made.emplace(engine, progress.text, progress.from, progress.last_end, progress.pace);
  searcher.run(sink);
  progress.from = searcher.finished() ? search::nowhere : searcher.frontier();
  progress.last_end = searcher.last_end();
  progress.pace = searcher.pace();
  if (made && made->careful() && !made->finished()) {
    if (!notes) notes = std::make_shared<Notes>();
    notes->searcher.emplace(std::move(*made)).detach();
  }
  return sink.room.first(sink.count);
}

}  // namespace

void MatchCursor::refill() {
  index_ = size_ = 0;
  if (progress_.from != search::nowhere) {
    const std::span<const Match> found = search_on(*engine_, progress_, batch_);
    stored_ = found.data() == batch_.data() ? nullptr : found.data();
    size_ = found.size();
  }
  if (size_ > 0 || !engine_->plan.tokens) return;
  const std::size_t covered = progress_.last_end == search::nowhere ? 0 : progress_.last_end;
  if (covered < progress_.text.size()) {
    throw Access::token_error(progress_.text, covered, engine_->recipe.options.unicode);
  }
}

void CapturesCursor::start(const Engine& engine) {
  matches_.engine_ = &engine;
  const std::string_view text = matches_.progress_.text;
  if (engine.captures_at_start()) {
    matches_.progress_.from = search::nowhere;
    matches_.size_ = search::capture_at_start(engine, text, captures_) ? 1 : 0;
    return;
  }
  matches_.refill();
  if (!done()) search::capture(engine, text, matches_.value(), captures_);
}

void CapturesCursor::advance() {
  matches_.advance();
  if (!done())
    search::capture(*matches_.engine_, matches_.progress_.text, matches_.value(), captures_);
}

}  // namespace brzo::detail
