// A state becomes a label with tests of the next byte, so the processor can guess the next state
// and need not wait for a load. For the digits of `[0-9]+` it is just this:
//
//     s1:
//       BRZO_WHILE((sets0[*at] & 1) != 0, ++at)
//       rule = 0;
//       end = at;
//       goto done;
//
// The states of keywords would be hard to guess. So a family, as families.hpp has it, shares one
// loop over its bytes, which steps the table with no test of the state.
//
// Code for a great many states would be slow to compile. From any that has no label, as those
// inside a character have not, a loop over the table finishes the token.
#include "commands/dump/scanner_body.hpp"

#include <algorithm>
#include <set>

#include "commands/dump/c_text.hpp"
#include "commands/dump/families.hpp"

namespace brzo::command {
namespace {
using std::to_string;
// The statements that leave a state, each with the bytes that take it.
using Jumps = std::vector<std::pair<std::string, Bytes>>;

constexpr std::size_t most_labels = 600;  // Judged.
constexpr std::size_t most_tests = 6;     // In a row, before a `switch` is faster. Judged.

constexpr std::string_view body =
    R"(@ARRAYS@  const unsigned char *const start = BRZO_CAST(const unsigned char *, BRZO_CAST(const void *, text));
  const unsigned char *at = start, *end = start, *limit = length != 0 ? start + length : start;
  int rule = -1;
@STATE@#define BRZO_BYTE(n) BRZO_CAST(uint64_t, at[n]) << 8 * n
/* A loop that looks for the end of the text only once in four steps. */
#define BRZO_WHILE(test, step) \
  for (;;) { \
    if (limit - at < 4) { while (at != limit && (test)) step; break; } \
    if (!(test)) { break; } step; if (!(test)) { break; } step; \
    if (!(test)) { break; } step; if (!(test)) { break; } step; \
  }
  switch (mode) {
@STARTS@    default: goto done;
  }
@STATES@#undef BRZO_BYTE
#undef BRZO_WHILE
done:
  (void)at;
  (void)limit;
  *token_length = BRZO_CAST(size_t, end - start);
  return rule;
)";

// A state is the offset of its row, and the dead one is 0. A row starts with its rule plus 1.
constexpr std::string_view by_table = R"(by_table:
  while (at != limit && (state = rows[state + 1 + class_of[*at++]]) != 0) {
    if (rows[state] == 0) continue;
    rule = BRZO_CAST(int, rows[state]) - 1;
    end = at;
  }
)";

constexpr std::string_view family_loop = R"(family@N@:
  BRZO_WHILE(@TEST@, state = rows[state + 1 + class_of[*at++]])
  rule = BRZO_CAST(int, rows[state]) - 1;
  end = at;
  if (at != limit && *at >= 128) goto by_table;
  goto done;
)";

// In a comment or a string, few bytes end the loop. This passes the others eight at a time: a
// byte's top bit is set if it is not ASCII, or if it is one of those. The product finds the first
// such.
constexpr std::string_view word_loop = R"(  for (; limit - at >= 8; at += 8) {
    const uint64_t ones = 0x0101010101010101u;
    const uint64_t word = BRZO_BYTE(0) | BRZO_BYTE(1) | BRZO_BYTE(2) | BRZO_BYTE(3) |
                          BRZO_BYTE(4) | BRZO_BYTE(5) | BRZO_BYTE(6) | BRZO_BYTE(7);
    const uint64_t stops = (word@STOPS@) & ones << 7;
    if (stops == 0) continue;
    at += ((stops & (~stops + 1)) >> 7) * 0x0001020304050607u >> 56;
    break;
  }
)";

// Empty unless all ASCII but a few bytes stays in the loop.
std::string by_words(const Bytes& loop) {
  constexpr std::size_t most_stops = 3;
  std::string stops;
  for (std::size_t byte = 0, count = 0; byte < 0x80; ++byte) {
    if (loop.contains(byte)) continue;
    if (++count > most_stops) return "";
    stops += filled(" | ((word ^ @B@ * ones) - ones)", {{"B", to_string(byte)}});
  }
  return filled(word_loop, {{"STOPS", stops}});
}

class Writer {
 public:
  explicit Writer(const Diagram& diagram)
      : diagram_(diagram),
        class_of_(256, diagram.classes.size()),
        has_label_(diagram.states.size()) {
    for (std::size_t id = 0; id < diagram.classes.size(); ++id) {
      for (const auto [first, last] : diagram.classes[id])
        std::fill(class_of_.begin() + first, class_of_.begin() + last + 1, id);
    }
    families_ = find_families(diagram, class_of_);
  }

  std::string write() {
    std::string starts;
    for (std::size_t mode = 0; mode < diagram_.starts.size(); ++mode)
      starts += filled("    case @M@: goto s@S@;\n",
                       {{"M", to_string(mode)}, {"S", to_string(diagram_.starts[mode].state)}});
    std::string states;
    for (const std::size_t state : choose_labels()) states += code_of(state);
    for (const std::size_t family : entered_families_)
      states += filled(family_loop,
                       {{"N", to_string(family)}, {"TEST", test_of(families_.bytes[family])}});
    std::string arrays = "";
    for (std::size_t at = 0; at < sets_.size(); ++at)
      arrays += c_array(std::string("sets") += to_string(at), sets_[at]);
    if (needs_table_) {
      arrays += c_array("class_of", class_of_) + c_array("rows", rows());
      states += by_table;
    }
    return filled(body, {{"ARRAYS", arrays},
                         {"STATE", needs_table_ ? "  size_t state = 0;\n" : ""},
                         {"STARTS", starts},
                         {"STATES", states}});
  }

 private:
  std::optional<std::size_t> next(std::size_t state, std::size_t id) const {
    return id < diagram_.classes.size() ? diagram_.states[state].next[id] : std::nullopt;
  }
  std::size_t row_of(std::size_t state) const {
    return (state + 1) * (diagram_.classes.size() + 2);
  }

  std::string jump(std::size_t state, std::size_t to) {
    if (has_label_[to]) return filled("++at; goto s@S@;", {{"S", to_string(to)}});
    needs_table_ = true;
    if (!families_.of_state[to])
      return filled("state = @S@; goto by_table;", {{"S", to_string(row_of(state))}});
    entered_families_.insert(*families_.of_state[to]);
    return filled("state = rows[@S@ + class_of[*at++]]; goto family@N@;",
                  {{"S", to_string(row_of(state) + 1)}, {"N", to_string(*families_.of_state[to])}});
  }

  Numbers choose_labels() {
    Numbers order;
    const auto add = [&](std::size_t state) {
      if (families_.of_state[state]) return;
      if (!has_label_[state]) order.push_back(state);
      has_label_[state] = true;
    };
    for (const Diagram::Start& start : diagram_.starts) add(start.state);
    for (std::size_t done = 0; done < order.size(); ++done) {
      for (std::size_t byte = 0; byte < 0x80 && order.size() < most_labels; ++byte) {
        if (const auto to = next(order[done], class_of_[byte])) add(*to);
      }
    }
    return order;
  }

  // Whether the next byte is in a set. Each set has a bit, in one of the tables by byte.
  std::string test_of(const Bytes& bytes) {
    if (bytes.size() == 1) return "*at == " + to_string(*bytes.begin());
    const auto [known, is_new] = set_numbers_.try_emplace(bytes, set_numbers_.size());
    const std::size_t table = known->second / 8, bit = std::size_t{1} << known->second % 8;
    if (table == sets_.size()) sets_.emplace_back(256);
    for (const std::size_t byte : bytes) sets_[table][byte] |= bit;
    return filled("(sets@N@[*at] & @BIT@) != 0",
                  {{"N", to_string(table)}, {"BIT", to_string(bit)}});
  }

  std::string code_of(std::size_t state) {
    Bytes loop;
    std::map<std::string, Bytes> by_jump;
    for (std::size_t byte = 0; byte < 256; ++byte) {
      const auto to = next(state, class_of_[byte]);
      if (to) (to == state ? loop : by_jump[jump(state, *to)]).insert(byte);
    }
    std::string out = filled("s@S@:\n", {{"S", to_string(state)}});
    if (!loop.empty())
      out += by_words(loop) + filled("  BRZO_WHILE(@TEST@, ++at)\n", {{"TEST", test_of(loop)}});
    if (const auto rule = diagram_.states[state].rule)
      out += filled("  rule = @R@;\n  end = at;\n", {{"R", to_string(*rule)}});
    if (!by_jump.empty()) out += "  if (at == limit) goto done;\n";
    Jumps jumps(by_jump.begin(), by_jump.end());
    std::ranges::stable_sort(jumps, {}, [](const auto& each) { return each.second.size(); });
    return out + (jumps.size() <= most_tests ? as_tests(jumps) : as_switch(jumps)) +
           "  goto done;\n";
  }

  // The last set takes in the others, whose tests came first. So all the states of keywords share
  // that of an identifier.
  std::string as_tests(const Jumps& jumps) {
    std::string out;
    Bytes so_far;
    for (const auto& [jump, bytes] : jumps) {
      so_far.insert(bytes.begin(), bytes.end());
      const bool widens = &bytes == &jumps.back().second && bytes.size() > 1;
      out += filled("  if (@TEST@) { @JUMP@ }\n",
                    {{"TEST", test_of(widens ? so_far : bytes)}, {"JUMP", jump}});
    }
    return out;
  }

  static std::string as_switch(const Jumps& jumps) {
    std::string out = "  switch (*at) {\n";
    for (const auto& [jump, bytes] : jumps) {
      for (std::size_t count = 0; const std::size_t byte : bytes) {
        if (count++ % 8 == 0) out += count == 1 ? "   " : "\n   ";
        out.append(" case ").append(to_string(byte)) += ':';
      }
      out.append(" ").append(jump) += '\n';
    }
    return out + "    default: break;\n  }\n";
  }

  Numbers rows() const {
    Numbers all(row_of(0));
    for (std::size_t state = 0; state < diagram_.states.size(); ++state) {
      const auto rule = diagram_.states[state].rule;
      all.push_back(rule ? *rule + 1 : 0);
      for (std::size_t id = 0; id <= diagram_.classes.size(); ++id)
        all.push_back(next(state, id) ? row_of(*next(state, id)) : 0);
    }
    return all;
  }

  const Diagram& diagram_;
  Numbers class_of_;  // A byte that leads nowhere has a class after the others.
  Families families_;
  std::set<std::size_t> entered_families_;
  std::vector<bool> has_label_;
  std::map<Bytes, std::size_t> set_numbers_;
  std::vector<Numbers> sets_;
  bool needs_table_ = false;
};

}  // namespace

std::string scanner_body(const Diagram& diagram) { return Writer(diagram).write(); }

}  // namespace brzo::command
