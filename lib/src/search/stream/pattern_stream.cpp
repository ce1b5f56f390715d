// Joining chunks to what is held, and the limit on that.
#include "search/stream/pattern_stream.hpp"

#include <algorithm>
#include <array>

namespace brzo::search {

PatternStream::Input::Input(const Compiled& regex, std::vector<std::size_t>& found)
    : scan(regex.rule_tables(), true, found, regex.analysis().pattern_count()),
      tests(regex.analysis(), ""),
      retention(regex) {}

std::span<const std::size_t> PatternStream::give(std::string_view chunk, bool is_last) {
  found_.clear();
  try {
    Input& input = input_ ? *input_ : input_.emplace(regex_, found_);
    const std::size_t piece = regex_.analysis().tuning().shrunk(tuning::joined_piece);
    while (!is_last && !input.is_over_limit && !input.scan.has_enough()) {
      take(chunk.substr(0, piece));
      if (chunk.size() <= piece) break;
      chunk.remove_prefix(piece);
    }
    if (is_last && !input.is_over_limit && !input.scan.has_enough()) {
      input.tests.set_text(input.held, 0, false);
      input.scan.read(input.tests);
    }
  } catch (...) {
    input_.reset();
    throw;
  }
  // Patterns that were found before the limit was passed are handed over first.
  const bool fails = input_->is_over_limit && found_.empty();
  if (is_last || fails) input_.reset();
  if (fails) throw_past_limit("the text that an undecided lookaround sees", limit_);
  // The rules of one pattern are its branches.
  if (regex_.analysis().pattern_count() == 1) std::ranges::fill(found_, 0);
  std::ranges::sort(found_);
  return found_;
}

// A piece that outweighs what is held is joined to it on the stack, so that a stream stays small.
void PatternStream::take(std::string_view piece) {
  Input& input = *input_;
  std::array<char, 2 * tuning::joined_piece> joined;
  const bool is_on_stack = piece.size() > input.held.size();
  if (is_on_stack) {
    std::ranges::copy(piece, std::ranges::copy(input.held, joined.begin()).out);
  } else {
    input.held.append(piece);
  }
  const std::string_view text =
      is_on_stack ? std::string_view(joined.data(), input.held.size() + piece.size()) : input.held;
  input.tests.set_text(whole_characters(regex_, text), 0, true);
  input.scan.read(input.tests);
  if (input.scan.has_enough()) return;

  const std::size_t first = input.scan.let_go(input.tests);
  const std::size_t spent = input.retention.needed_from(text, input.base, first);
  const std::size_t behind =
      input.retention.is_endless() ? first - std::min(first, spent + stream_context) : 0;
  input.is_over_limit = input.tests.text().size() - input.scan.first_waiting() + behind >
                        std::max(limit_, stream_context);
  // The buffer is closed up only when half of it is spent, so that each byte moves about once.
  if (!is_on_stack && 2 * spent < text.size()) return;
  is_on_stack ? input.held.assign(text.substr(spent)) : input.held.erase(0, spent);
  input.scan.drop(spent);
  input.tests.set_text({}, spent, true);
  input.base += spent;
}

}  // namespace brzo::search
