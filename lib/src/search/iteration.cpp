// Filling batches, and handing the driver from one to the next.
#include "search/iteration.hpp"

namespace brzo::search {
namespace {

// Letting go of the copy orders this thread after the reads of those that let go earlier.
bool is_only_owner(const std::shared_ptr<Batch>& batch) {
  return std::shared_ptr<Batch>(batch).use_count() == 2;
}

}  // namespace

Batch::Batch(std::shared_ptr<const Compiled> regex, std::string_view text, const Place& place)
    : shared_(std::make_shared<Shared>(std::move(regex), text)),
      frontier_(place.from),
      last_end_(place.last_end),
      origin_(std::min(place.from, place.last_end)) {}

// A long chain is let go of link by link, so that it needs no deep stack.
Batch::~Batch() {
  while (next_ && is_only_owner(next_)) next_ = std::exchange(next_->next_, nullptr);
}

void Batch::advance(std::shared_ptr<Batch>& batch) {
  Shared& shared = *batch->shared_;
  const std::scoped_lock lock(shared.mutex);
  if (batch->next_) {
    batch = std::shared_ptr<Batch>(batch->next_);
    return;
  }
  std::unique_ptr<Driver> driver = std::move(batch->driver_);
  if (!driver) {
    driver =
        std::make_unique<Driver>(*shared.regex, shared.tests, batch->frontier_, batch->last_end_);
    driver->search().origin = batch->origin_;
    driver->keep_memory();
  }
  const Search& search = driver->search();
  const plan::Tuning& tuning = shared.regex->analysis().tuning();
  const std::shared_ptr<Batch> next =
      is_only_owner(batch) ? batch : std::make_shared<Batch>(batch->shared_);

  // A batch reads on only in proportion to the text so far, so that an early match comes soon.
  Sink sink{.room = next->matches_,
            .store = &next->matches_,
            .enough = tuning::batch_matches >> tuning.shrink / 2,
            .deadline = 2 * search.frontier + 1024};
  const std::size_t known_ahead =
      search.ledger.furthest() - std::min(search.ledger.furthest(), search.frontier);
  driver->run(sink);

  if (next != batch && known_ahead > tuning.shrunk(tuning::far_ahead)) batch->next_ = next;
  next->count_ = sink.count;
  next->frontier_ = search.frontier;
  next->last_end_ = search.last_end;
  next->origin_ = search.origin;
  next->driver_ = std::move(driver);
  batch = next;
}

}  // namespace brzo::search
