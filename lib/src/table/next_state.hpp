// Putting a state together, one partial derivative at a time.
//
// In a search table the partial derivatives stand in tiers, each closed by ∅. The first is the
// leading thread's, which started earliest. Then come the later ones, together for leftmost-first
// and start by start for leftmost-longest.
#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "derive/terms.hpp"
#include "table/kind.hpp"

namespace brzo::table {

inline constexpr std::uint32_t leading_tier = 0;
inline constexpr std::uint32_t tier_end = index(derive::TermId::nothing);

// A header holds the Side before the state, and these bits.
inline constexpr std::uint32_t side_bits = (1U << 20) - 1;
inline constexpr std::uint32_t searching_bit = 1U << 20;  // New threads still start.
inline constexpr std::uint32_t knows_bit = 1U << 21;      // The next word is a Context's `known`.
inline constexpr std::uint32_t test_bit = 1U << 22;       // It only names the row of a LookTest.
inline constexpr std::array<std::uint32_t, 1> dead_state{0};

class NextState {
 public:
  NextState(const derive::Terms& terms, const Traits& traits) : terms_(terms), traits_(traits) {}

  void begin();
  // Adds a partial derivative, unless an earlier one matches all that it does; says which.
  bool keep(derive::TermId partial);
  void close_tier();
  bool has(derive::TermId partial) const { return seen_[index(partial)].round == round_; }
  bool tier_is_empty() const { return words_.size() == tier_start_; }
  std::size_t partials() const { return words_.size() - 1; }
  // Whether an assertion in some partial derivative looks at the character before the state.
  bool looks() const;
  State finish(std::uint32_t header, derive::TermId known = derive::TermId::epsilon);

  std::size_t work = 0;

 private:
  // What is remembered of a term while one state is made.
  struct Seen {
    derive::TermId leads_to{};  // A lazy star that holds it. This outlasts the state.
    std::uint32_t round = 0;
    std::uint32_t count_round = 0,
                  count_at = 0;  // The last kept partial derivative that is a count before it.
  };

  bool leads_to_lazy_star(derive::TermId partial);
  bool takes_all_of(charset::SetId set, derive::TermId term);
  void note_lazy_star(derive::TermId partial);
  void sort_tier();
  void drop_held_by_counts();

  const derive::Terms& terms_;
  const Traits& traits_;
  std::vector<std::uint32_t> words_;
  std::size_t tier_start_ = 0;
  derive::TermId lazy_star_{};  // The last kept partial derivative that begins with one, or ∅.
  std::vector<Seen> seen_;
  std::unordered_map<std::uint64_t, derive::TermId> last_of_shape_;
  std::uint32_t round_ = 0;
};

}  // namespace brzo::table
