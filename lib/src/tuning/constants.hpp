// The constants that trade one cost against another. No answer depends on them.
//
// Each says how it was found:
//   measured   from running times on the benchmark workloads, and rounded; it is no optimum
//   judged     a round value that its comment argues for
//
// Limits of formats and of the syntax are not here. Nor are the prices by which
// `plan/required_literals.cpp`, `plan/prefilter.cpp` and `scan/probes.cpp` compare filters, which
// make one model with their code.
#pragma once

#include "tuning/backoff.hpp"

namespace brzo::tuning {

// ---- The ledger ----

// Reads allowed for each byte that a search has reached. An ordinary search makes up to three: the
// prefilter's reach back, the walk and the reverse walk. Measured.
inline constexpr std::size_t reads_per_byte = 4;
// Overshoot is charged so many times more, since only that is sure to be read again. Measured.
inline constexpr std::size_t overshoot_fine = 2;
// Reads allowed besides, so that a line seldom changes engine. Measured.
inline constexpr std::size_t free_reads = 512;
// The same for the end of a stream's input, where it lets a match be reported at once. Judged.
inline constexpr std::size_t free_tail_reads = 4 << 20;
// Matches that the NFA holds while an earlier one is undecided: 24 KB of them. Judged.
inline constexpr std::size_t most_held_matches = 1024;

// ---- Backing off ----

// In the time that lanes take over a byte: a jump of the prefilter, and a step of a walk. Measured.
inline constexpr std::size_t jump_cost = 36, step_cost = 3;
inline constexpr BackoffTerms prefilter_terms{1500, 6000, 2 << 10, 256 << 10};  // Measured.
// In searches of one row of a column. Finding a row costs about as much as one. Judged.
inline constexpr BackoffTerms row_terms{32, 128, 8 << 10, 1 << 20};
// The first path's fuel: what it gets for nothing, and for each byte of a line, where a step costs
// 16. That is about what the groups table would take. Measured.
inline constexpr std::size_t free_fuel = 500, plain_walk_cost = 4;
// Its fuel in the time that lanes take over a byte, the most that a byte may earn, and what
// starting a walk costs. Measured.
inline constexpr std::size_t lane_fuel_rate = 3, most_fuel_rate = 96, walk_fuel = 100;
// In the time that a dictionary takes over a byte: a hit of the prefilter before it. Measured.
inline constexpr std::size_t dictionary_hit_cost = 30, pair_miss_cost = 10;
inline constexpr BackoffTerms dictionary_terms{500, 1500, 1 << 10, 1 << 20};  // Measured.
// Lanes pause for three long blocks, or more, once a block's trace was of use for under a quarter
// of it.
inline constexpr BackoffTerms lane_terms{0, 1, 10 << 10, 160 << 10};  // Measured.
// In the time that an NFA takes over a byte: filling a cell of a lazy DFA. Measured.
inline constexpr std::size_t fill_cost = 12;
// A lazy DFA gets 10,000 cells, about 10 ms, to warm up. Judged.
inline constexpr BackoffTerms lazy_dfa_terms{120'000, 120'000, 4 << 20, 256 << 20};
// Bytes after which a search tries a paused lazy DFA again, in case it has the cells. Judged.
inline constexpr std::size_t lazy_dfa_retry = 4096;
// In the time that one item of masks takes over a byte: a lookaround's test. Measured.
inline constexpr std::size_t test_cost_in_items = 1500;
inline constexpr BackoffTerms test_terms{1500, 1 << 20, 1, 1};  // It never goes back. Judged.

// ---- Sizes, in bytes of text unless they say otherwise ----

inline constexpr std::size_t short_walk = 256;  // From a candidate, before lanes may pay. Measured.
inline constexpr std::size_t short_text = 64;   // It is searched call by call. Measured.
inline constexpr std::size_t table_stretch = 192;  // Walked before lanes are tried. Measured.
inline constexpr std::size_t skip_cost = 4;  // A skip by vector costs so many steps. Measured.
// The most that the gate searches for a literal. The first path takes so much for a line. Judged.
inline constexpr std::size_t gate_text = 512;
// How far past a known match the first path may look for its groups. Judged.
inline constexpr std::size_t path_overshoot = 56;
// A reverse walk reads this and a 32nd of the text, as a forward search may skip. Judged.
inline constexpr std::size_t reverse_walk = 512;
// So many candidates in a row with no match, in so few bytes, try the spare prefilter. Judged.
inline constexpr std::size_t trial_misses = 24, trial_text = 24 << 10;
// Hits of a prefilter that are closer than this are listed a block at a time. Measured.
inline constexpr std::size_t dense_gap = 700;
inline constexpr std::size_t first_window = 127, usual_window = 2047;  // Of masks. Measured.
// How far masks look for an end to their window, and how far if they read lookaheads. Measured.
inline constexpr std::size_t window_end = 512, window_end_ahead = 16 << 10;
inline constexpr std::size_t first_segment = 256, usual_segment = 8192;  // Of rules. Measured.
// Matches: found one by one before an iteration keeps a driver, and then in each batch. Measured.
inline constexpr std::size_t single_finds = 4, batch_matches = 256;
// A batch links to the next if the search has read so far past it. Judged.
inline constexpr std::size_t far_ahead = 4096;
// The least of a chunk that a prefilter is set up for, and that a search is. Measured.
inline constexpr std::size_t worth_a_prefilter = 256, worth_a_search = 24;
// How far back from the end of a stream's input the horizon is first sought. Judged.
inline constexpr std::size_t far_horizon = 512;
// The most that StreamPatterns holds for its rules to reach back into, and the least. Judged.
inline constexpr std::size_t most_history = 512, least_history = 96;
// A stream joins a chunk to what it holds in pieces of this size. Judged.
inline constexpr std::size_t joined_piece = 4096;
// What a rule may read again after a match, for nothing: about its cost to set up. Judged.
inline constexpr std::size_t free_rule_reads = 512;
// A stream's undecided text is first looked into at this size. Judged.
inline constexpr std::size_t first_probe = 64 << 10;
// Steps of lookarounds' walks before anything is remembered, and what each test adds. Measured.
inline constexpr std::size_t free_look_steps = 1024, test_steps = 3;
// A step of such a walk takes as long as skipping so many bytes by vector. Measured.
inline constexpr std::size_t skipped_per_step = 16;
// Between the places where such walks leave their results in a stream. Judged.
inline constexpr std::size_t milestone_gap = 32;

// ---- Planning ----

// Steps for each byte, as RequiredLiterals has them. A spare prefilter costs fewer than the first,
// and one for a rare literal than the second. Judged.
inline constexpr double most_spare_cost = 0.2, rare_cost = 0.02;
// Steps of each kind. A first path with more does not go before a finished table. Measured.
inline constexpr std::size_t most_choices = 16, most_doubts = 8;
// Strings. Fewer make a small table, which beats a dictionary where matches are dense. Measured.
inline constexpr std::size_t long_list = 128;
// Bytes. A dictionary's worst case grows with the length of its strings. Judged.
inline constexpr std::size_t longest_listed = 256;
// Branches or patterns. Fewer are not taken apart into rules. Measured.
inline constexpr std::size_t fewest_rules = 8;
// For each byte of text. A small rule whose triggers come more often does without. Measured.
inline constexpr double most_trigger_rate = 0.001;
// The shortest row of lookarounds that is joined. A few are cheap as they are, and each may be
// carried in the states or be a mask, which their union may not. Judged.
inline constexpr std::size_t fewest_joined = 8;
// So many matches in a row, each at the end of the last, are a sign of more. Judged.
inline constexpr std::size_t touching_matches = 16;
// So many rules with the same triggers share a table. Judged.
inline constexpr std::size_t fewest_sharers = 4;
// So many are mostly of one form, and a text reaches few states of their table. Judged.
inline constexpr std::size_t most_halved = 200;
// Rows, besides a few for each position, of the table of one rule and of several. Measured.
inline constexpr std::size_t rows_of_rule = 600, rows_of_rules = 4000;
// Characters in patterns: past the first, branches are slow as masks; past the second, patterns
// are not worth trying in one table. Measured.
inline constexpr double most_masked_branches = 400, most_joined = 12'000;
// Characters. So long a pattern tries a lazy DFA before masks; or with no rare literal, two fifths
// of it. Measured.
inline constexpr std::size_t long_pattern = 100;
// Rounds. A count of one class is counted by vector from such a least, or such a most. Measured.
inline constexpr std::size_t long_least_count = 24, long_most_count = 256;
// Positions. Counts that add so many make a table slow to build, even if it fits. Measured.
inline constexpr double costly_counts = 48;
// Counts that add so many are left to the first path, even with no rare literal. Measured.
inline constexpr double wide_counts = 500;
// The share of a text's bytes that can start a match. Measured.
inline constexpr double rare_start = 0.02, common_start = 0.1;
// Steps for each byte: what it costs to set the prefilter up for a line. Measured.
inline constexpr double line_prefilter_cost = 0.03;
// Characters, and rows. A longer pattern with a rare literal or a lazy DFA to turn to finishes no
// larger a table. Measured.
inline constexpr double few_written = 24;
inline constexpr std::size_t rows_of_idle = 300;
// States. A table that is foreseen to have more is not tried. Judged, with the next three.
inline constexpr double most_foreseen_states = 5000;
// Units of an automaton's work: a few milliseconds for any table, and some tens for a small one.
inline constexpr std::size_t work_for_any = 1'000'000, work_for_small = 8'000'000;
inline constexpr std::size_t rows_of_small = 5000;

}  // namespace brzo::tuning
