// Dropping the partial derivatives that add nothing, and sorting those whose order does not matter.
#include "table/next_state.hpp"

#include <algorithm>
#include <utility>

#include "derive/counts.hpp"

namespace brzo::table {
using derive::TermId;

namespace {

bool is_repeat(const derive::Term& term) {
  return term.kind == derive::Kind::repeat || term.kind == derive::Kind::again;
}

}  // namespace

void NextState::begin() {
  words_.assign(1, 0);
  tier_start_ = 1;
  lazy_star_ = TermId::nothing;
  if (!last_of_shape_.empty()) last_of_shape_.clear();
  if (++round_ == 0) {
    seen_.clear();
    round_ = 1;
  }
  if (seen_.size() < terms_.size()) seen_.resize(terms_.size() + 32);
}

bool NextState::keep(TermId partial) {
  if (std::exchange(seen_[index(partial)].round, round_) == round_) return false;
  if (lazy_star_ != TermId::nothing && leads_to_lazy_star(partial)) return false;
  const auto [head, tail] = terms_.split(partial);
  const derive::Term& count = terms_[head];
  // t holds (?=a)·t.
  for (TermId left = partial; terms_[terms_.split(left).first].kind == derive::Kind::pending;) {
    left = terms_.split(left).second;
    if (has(left)) return false;
  }
  // A table of groups numbers its partial derivatives as they are kept, so `finish` is too late.
  if (traits_.tags && terms_[partial].has_rounds) {
    TermId& last = last_of_shape_[derive::outline_of(terms_, partial, work).shape];
    if (derive::holds_by_counts(terms_, last, partial)) return false;
    last = partial;
  }
  if (is_repeat(count)) {
    // r{a,b}·t holds r{c,d}·t if a ≤ c and d ≤ b.
    Seen& family = seen_[index(tail)];
    if (std::exchange(family.count_round, round_) == round_) {
      const auto [earlier_head, earlier_tail] = terms_.split(TermId{words_[family.count_at]});
      const derive::Term& earlier = terms_[earlier_head];
      const bool comparable =
          is_repeat(earlier) && earlier.head == count.head && earlier_tail == tail;
      if (comparable && earlier.value <= count.value && count.max <= earlier.max) return false;
      // If t may be empty and a ≤ c, the earlier one matches first, and this one can then not win.
      const bool is_outranked = traits_.picks_winner && terms_[tail].nullable &&
                                (terms_.priority() || family.count_at < tier_start_);
      if (comparable && earlier.value <= count.value && is_outranked) return false;
      if (comparable && count.value <= earlier.value && earlier.max <= count.max &&
          !terms_.priority() && family.count_at >= tier_start_) {
        words_[family.count_at] = index(partial);
        return true;
      }
    }
    family.count_at = static_cast<std::uint32_t>(words_.size());
  }
  words_.push_back(index(partial));
  note_lazy_star(partial);
  return true;
}

void NextState::note_lazy_star(TermId partial) {
  while (terms_[terms_.split(partial).first].kind == derive::Kind::tag)
    partial = terms_.split(partial).second;
  const derive::Term& head = terms_[terms_.split(partial).first];
  if (head.kind == derive::Kind::repeat && head.lazy && head.value == 0 &&
      head.max == syntax::unbounded && terms_[head.head].kind == derive::Kind::set) {
    lazy_star_ = partial;
  }
}

// x*?·t holds u·x*?·t, if x takes every character of u. So `a.*?b.*?c` forgets `b` once it has one.
bool NextState::leads_to_lazy_star(TermId partial) {
  const auto body_of = [&](TermId star) { return terms_[terms_.split(star).first].head; };
  const TermId body = body_of(lazy_star_);
  TermId left = partial;
  // A term's operands have lower ids than it has.
  while (left > lazy_star_) {
    const TermId known = seen_[index(left)].leads_to;
    const bool may_jump = known >= lazy_star_ && known != left && body_of(known) == body;
    if (!may_jump &&
        !takes_all_of(static_cast<charset::SetId>(terms_[body].value), terms_.split(left).first))
      return false;
    left = may_jump ? known : terms_.split(left).second;
  }
  if (left == lazy_star_) seen_[index(partial)].leads_to = lazy_star_;
  return left == lazy_star_;
}

// Whether a set plainly holds every character that a term can take.
bool NextState::takes_all_of(charset::SetId set, TermId term) {
  const charset::Alphabet& alphabet = terms_.symbols().alphabet();
  derive::TermList parts{term};
  bool takes = true;
  for (std::size_t done = 0; done < parts.size() && takes; ++done) {
    const derive::Term& part = terms_[parts[done]];
    takes = part.kind != derive::Kind::complement && done < 64;
    if (part.kind > derive::Kind::complement) parts.push_back(part.head);
    if (part.kind >= derive::Kind::concat) parts.push_back(part.tail);
    if (part.kind != derive::Kind::set) continue;
    alphabet.for_each_class(static_cast<charset::SetId>(part.value),
                            [&](ClassId id) { takes = takes && alphabet.contains(set, id); });
  }
  work += parts.size();
  return takes;
}

// The order within a tier matters only for priority.
void NextState::sort_tier() {
  if (terms_.priority()) return;
  std::sort(words_.begin() + static_cast<std::ptrdiff_t>(tier_start_), words_.end());
}

void NextState::drop_held_by_counts() {
  const auto has_rounds = [&](std::uint32_t word) { return terms_[TermId{word}].has_rounds; };
  if (std::none_of(words_.begin() + 1, words_.end(), has_rounds)) return;
  derive::TermList partials;
  for (const std::uint32_t word : std::span(words_).subspan(1)) partials.push_back(TermId{word});
  derive::drop_held_by_counts(terms_, partials, work);
  words_.resize(1);
  for (const TermId partial : partials) {
    const bool ends_empty_tier =
        index(partial) == tier_end && words_.size() > 1 && words_.back() == tier_end;
    if (!ends_empty_tier) words_.push_back(index(partial));
  }
}

void NextState::close_tier() {
  sort_tier();
  words_.push_back(tier_end);
  tier_start_ = words_.size();
}

bool NextState::looks() const {
  return std::any_of(words_.begin() + 1, words_.end(),
                     [&](std::uint32_t partial) { return terms_[TermId{partial}].looks; });
}

State NextState::finish(std::uint32_t header, TermId known) {
  sort_tier();
  if (!terms_.priority()) drop_held_by_counts();
  while (words_.size() > 1 && words_.back() == tier_end) words_.pop_back();
  words_[0] = header;
  if (known != TermId::epsilon) {
    words_[0] |= knows_bit;
    words_.insert(words_.begin() + 1, index(known));
  }
  work += words_.size();
  return words_;
}

}  // namespace brzo::table
