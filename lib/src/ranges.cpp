// The cursors behind the lazy ranges.
#include <algorithm>
#include <brzo/ranges.hpp>
#include <brzo/tokenizer.hpp>

#include "search/captures.hpp"
#include "search/searcher.hpp"

namespace brzo::detail {

// What a long run keeps between batches.
struct Notes {
  std::vector<Match> spill;  // Matches that were found beyond the last batch.
  std::size_t taken = 0;
  std::optional<search::Searcher> searcher;  // Only if it cannot be made afresh.
};

namespace {

// A shorter text is never searched by lanes, which alone find more than they are asked for.
constexpr std::size_t short_text = 512;

std::size_t search_on(const Engine& engine, Progress& progress, std::span<Match> batch) {
  std::shared_ptr<Notes>& notes = progress.notes;
  // A batch reads on only in proportion to the text so far, so that the first match comes soon.
  search::Sink sink{.room = batch, .enough = batch.size(), .deadline = 2 * progress.from + 1024};
  if (!notes && progress.from > 0 && progress.text.size() > short_text) {
    notes = std::make_shared<Notes>();
  }
  if (notes) {
    notes->spill.clear();
    notes->taken = 0;
    sink.spill = &notes->spill;
    sink.enough = engine.plan.lanes ? 512 : batch.size();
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
  return std::min(sink.count, batch.size());
}

}  // namespace

void MatchCursor::refill() {
  index_ = size_ = 0;
  if (Notes* const notes = progress_.notes.get(); notes && notes->taken < notes->spill.size()) {
    size_ = std::min(batch_.size(), notes->spill.size() - notes->taken);
    std::copy_n(notes->spill.data() + notes->taken, size_, batch_.data());
    notes->taken += size_;
    return;
  }
  if (progress_.from != search::nowhere) size_ = search_on(*engine_, progress_, batch_);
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
