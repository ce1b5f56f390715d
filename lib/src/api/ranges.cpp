// The cursors behind the lazy ranges.
#include <atomic>
#include <brzo/ranges.hpp>
#include <brzo/tokenizer.hpp>

#include "api/engine.hpp"
#include "search/looks/answers.hpp"

namespace brzo::detail {
using search::nowhere;

// Some matches, and the run that stands just after them. Of the cursors that share a batch, the
// first to reach its end takes the run, and any other starts one of its own.
struct Batch {
  explicit Batch(std::shared_ptr<const Engine> own) : engine(std::move(own)) {}
  Batch(const Batch&) = delete;
  ~Batch() {
    take_run();
    take_answers();
  }

  std::unique_ptr<search::Run> take_run() {
    return std::unique_ptr<search::Run>(run.exchange(nullptr));
  }

  std::unique_ptr<search::Answers> take_answers() {
    return std::unique_ptr<search::Answers>(answers.exchange(nullptr));
  }

  std::shared_ptr<const Engine> engine;
  std::vector<Match> matches;
  std::atomic<search::Run*> run = nullptr;
  // Those that finding groups has needed. A cursor takes them while it uses them.
  std::atomic<search::Answers*> answers = nullptr;
};

namespace {

// Letting go of the copy orders this thread after the reads of those that let go earlier.
bool is_only_owner(const std::shared_ptr<Batch>& batch) {
  return std::shared_ptr<Batch>(batch).use_count() == 2;
}

}  // namespace

void MatchCursor::start(std::size_t from) {
  // A range that has been moved from has no engine.
  if (engine_ == nullptr || from == nowhere) return;
  if (engine_->analysis().tokens()) {
    last_end_ = text_.size();
    return fill_batch();
  }
  last_end_ = engine_->last_end(text_);
  match_ = search::copy_of(engine_->find(text_, from));
}

void MatchCursor::find_next() {
  if (batch_ || (++found_ >= Engine::single_finds && !Engine::is_short(text_.size() - match_.end)))
    return fill_batch();
  match_ = search::copy_of(engine_->find_after(text_, match_));
}

void MatchCursor::fill_batch() {
  std::unique_ptr<search::Run> run = batch_ ? batch_->take_run() : nullptr;
  if (!run)
    run = engine_->strategy().start(
        text_, done() ? search::Progress{} : search::Progress{match_.end, match_.end});
  if (!batch_ || !is_only_owner(batch_))
    batch_ = std::make_shared<Batch>(engine_->shared_from_this());
  next_ = last_ = nullptr;

  // A batch reads on only in proportion to the text so far, so that an early match comes soon.
  search::Sink sink{.room = batch_->matches, .store = &batch_->matches, .enough = 256};
  if (!run->progress().finished()) {
    sink.deadline = 2 * run->progress().frontier + 1024;
    run->next(sink);
  }
  const std::size_t covered = run->progress().last_end == nowhere ? 0 : run->progress().last_end;
  batch_->run = run.release();
  if (sink.count > 0) {
    match_ = sink.room[0];
    next_ = sink.room.data() + 1;
    last_ = sink.room.data() + sink.count;
    return;
  }
  match_.start = none;
  if (engine_->analysis().tokens() && covered < text_.size())
    throw Access::token_error(text_, covered, engine_->options().unicode);
}

void CapturesCursor::start(std::size_t from) {
  const Engine* const engine = matches_.engine_;
  if (engine == nullptr || from == nowhere) return;
  matches_.last_end_ = engine->last_end(matches_.text_);
  matches_.match_ =
      search::copy_of(engine->find_captures(matches_.text_, from, captures_, matches_.found_));
}

void CapturesCursor::find_next() {
  const Engine& engine = *matches_.engine_;
  if (matches_.found_ < Engine::single_finds && engine.guesses()) {
    matches_.match_ = search::copy_of(
        engine.find_captures(matches_.text_, match().end, captures_, matches_.found_));
    return;
  }
  matches_.advance();
  if (done()) return;
  if (!engine.groups_ask() || !matches_.batch_)
    return engine.capture(engine, matches_.text_, match(), captures_);
  std::unique_ptr<search::Answers> answers = matches_.batch_->take_answers();
  if (!answers) answers = std::make_unique<search::Answers>(engine.analysis(), matches_.text_);
  engine.capture(engine, matches_.text_, match(), captures_, answers.get());
  answers.reset(matches_.batch_->answers.exchange(answers.release()));
}

}  // namespace brzo::detail
