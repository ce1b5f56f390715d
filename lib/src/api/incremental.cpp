// IncrementalMatch: a state of the table for whole matches, and the bytes of an unfinished
// character.
#include <algorithm>
#include <brzo/stream.hpp>

#include "api/shared_regex.hpp"
#include "charset/utf8.hpp"
#include "search/whole.hpp"

namespace brzo {

// A lazy DFA belongs to a thread and forgets its states, so they are carried whole.
struct detail::CarriedState {
  table::SavedState saved;
};

namespace {
using plan::Analysis;
using table::ClassId;
using table::Lease;
using table::StateId;

// The characters whose encodings begin with an unfinished one's bytes.
charset::CharSet completions(std::string_view begun) {
  constexpr std::array<char32_t, 6> firsts{0, 0, 0x80, 0x800, 0x10000, charset::invalid};
  const std::size_t length = charset::sequence_length(static_cast<std::uint8_t>(begun[0]));
  char32_t bits = static_cast<std::uint8_t>(begun[0]) & 0x7FU >> length;
  for (const char byte : begun.substr(1))
    bits = bits << 6 | (static_cast<std::uint8_t>(byte) & 0x3FU);
  const std::size_t shift = 6 * (length - begun.size());
  return charset::CharSet(bits << shift, ((bits + 1) << shift) - 1) &
         charset::CharSet(firsts[length], firsts[length + 1] - 1);
}

IncrementalMatch::Status status_of(const Analysis& analysis, const Lease& lease, StateId state,
                                   std::string_view begun) {
  using enum IncrementalMatch::Status;
  if (begun.empty()) {
    if ((lease.step(state, analysis.tables().symbols().end()) & table::flag::match) != 0)
      return matches;
    return table::is_alive(lease, state) ? could_match : never;
  }
  for (const ClassId id : analysis.tables().symbols().alphabet().classes_in(completions(begun))) {
    if (table::is_alive(lease, table::target(lease.step(state, id)))) return could_match;
  }
  return never;
}

}  // namespace

IncrementalMatch::IncrementalMatch(const Regex& regex) : shared_(detail::Access::shared(regex)) {
  feed({});
}

IncrementalMatch::Status IncrementalMatch::feed(std::string_view chunk) {
  if (status_ == Status::never) return status_;
  const Analysis& analysis = shared_->analysis();
  const Lease lease = analysis.tables().lease(table::Kind::whole);
  auto state = static_cast<StateId>(state_);
  if (carried_) {
    state = lease.restore(carried_->saved);
  } else if (state_ == 0) {
    state = lease.table().start(table::Side::edge);
  }

  std::string begun(begun_.data(), begun_size_);
  for (; !begun.empty() && !chunk.empty(); chunk.remove_prefix(1)) {
    begun.push_back(chunk.front());
    if (charset::unfinished_bytes(begun) == begun.size()) continue;
    state = search::advance(analysis, lease, state, begun);
    begun.clear();
  }
  if (!chunk.empty()) {
    const std::size_t kept = analysis.options().unicode ? charset::unfinished_bytes(chunk) : 0;
    state = search::advance(analysis, lease, state, chunk.substr(0, chunk.size() - kept));
    begun = chunk.substr(chunk.size() - kept);
  }

  // Nothing changes until all that can throw is done.
  std::shared_ptr<const detail::CarriedState> carried;
  if (lease.is_lazy())
    carried = std::make_shared<const detail::CarriedState>(detail::CarriedState{lease.save(state)});
  status_ = status_of(analysis, lease, state, begun);
  carried_ = std::move(carried);
  state_ = table::cell_to(state);
  begun_size_ = static_cast<std::uint8_t>(begun.copy(begun_.data(), begun_.size()));
  return status_;
}

}  // namespace brzo
