// Each call makes one Array of each chunk, without the GIL. It searches only the rows that may
// match, as search/rows.hpp finds them.
#include "columns.hpp"

#include "arrow_output.hpp"
#include "row_matches.hpp"
#include "template.hpp"

namespace brzo::python {
namespace {

// `make(chunk)` gives an Array.
template <class Make>
Result map_chunks(ArrowInput& input, const Pattern& pattern, Field field, Make make) {
  if (pattern.is_bytes() != input.layout().is_binary) {
    raise(PyExc_TypeError, pattern.is_bytes()
                               ? "a column of strings needs a str pattern, and not bytes"
                               : "a column of binaries needs a Pattern compiled from bytes");
  }
  std::vector<Array> arrays;
  while (const Owned<ArrowArray> array = input.next()) {
    const nb::gil_scoped_release unlocked;
    const Chunk chunk(*array, input.layout());
    if (chunk.size() > 0) arrays.push_back(make(chunk));
  }
  return {std::move(field), std::move(arrays), input.layout().kind == Layout::offsets64};
}

Field::Type text_type(const Pattern& pattern) {
  return pattern.is_bytes() ? Field::binary : Field::string;
}

template <void (*Test)(const Regex&, const Column&, std::span<std::uint8_t>)>
Result test_rows(ArrowInput& input, nb::handle object) {
  const Pattern& pattern = pattern_of(object);
  return map_chunks(input, pattern, {Field::boolean}, [&](const Chunk& chunk) {
    Array array{chunk.valid(), Bits(chunk.size())};
    Test(pattern.regex, chunk.column(), array.truths.bytes());
    return array;
  });
}

Result count(ArrowInput& input, nb::handle object) {
  const Pattern& pattern = pattern_of(object);
  const std::optional<char> separator = separator_for(pattern.regex);
  return map_chunks(input, pattern, {Field::number}, [&](const Chunk& chunk) {
    Array array{.valid = chunk.valid(), .numbers = Numbers(chunk.size())};
    search_blocks(pattern.regex, separator, chunk,
                  [&](std::string_view text, const char*, std::span<const Row> rows) {
                    const MatchRange matches = pattern.regex.find_all(text);
                    MatchRange::iterator match = matches.begin();
                    for (const Row& row : rows) {
                      std::size_t found = 0;
                      for (; match != matches.end() && match->start <= row.end; ++match) ++found;
                      array.numbers.fill(row.number, 0);
                      array.numbers.fill(row.number + 1, found);
                    }
                  });
    array.numbers.fill(chunk.size(), 0);
    return array;
  });
}

Result extract(ArrowInput& input, nb::handle object) {
  const Pattern& pattern = pattern_of(object);
  if (pattern.numbers.size() != 1 || pattern.most_groups == 1)
    raise(PyExc_ValueError, "extract() needs one pattern, with at least one group");
  const std::span<const std::string> names = pattern.regex.group_names().subspan(1);
  Field field{Field::record};
  for (std::size_t at = 0; at < names.size(); ++at)
    field.children.push_back(
        {text_type(pattern), names[at].empty() ? std::to_string(at + 1) : names[at]});
  const detail::SharedRegex& regex = *detail::Access::shared(pattern.regex);
  return map_chunks(input, pattern, std::move(field), [&](const Chunk& chunk) {
    Array array{Bits(chunk.size())};
    for (std::size_t at = 0; at < names.size(); ++at)
      array.children.push_back({.valid = array.valid, .numbers = Numbers(chunk.size() + 1)});
    Captures found;
    detail::visit_candidate_rows(
        pattern.regex, chunk.column(), search::Want::groups, [&](const search::Candidate& each) {
          const std::size_t from = chunk.valid()[each.row] ? each.start(regex) : search::nowhere;
          search::Call call;
          if (from == search::nowhere || !regex.find_captures(each.text, from, call, found)) return;
          array.valid.flip(each.row);
          std::size_t group = 0;
          for (Array& child : array.children) {
            const std::optional<Span> span = found[++group];
            if (!span) continue;
            child.valid.flip(each.row);
            child.numbers.fill(each.row + 1, child.bytes.size());
            child.bytes.append<32>({each.text.data() + span->start, span->size()},
                                   chunk.readable(each.text));
          }
        });
    for (Array& child : array.children) child.numbers.fill(chunk.size() + 1, child.bytes.size());
    return array;
  });
}

// A group that took no part is empty.
Span span_in(const Captures& found, std::size_t group) { return found[group].value_or(Span{0, 0}); }
Span span_in(const Match& match, std::size_t) { return {match.start, match.end}; }
std::size_t pattern_in(const Captures& found) { return found.pattern(); }
std::size_t pattern_in(const Match& match) { return match.pattern; }

// Writes the rows of a chunk, with their matches replaced.
class Replacer {
 public:
  Replacer(const Chunk& chunk, const Template& pieces)
      : chunk_(chunk),
        pieces_(pieces),
        out_{.valid = chunk.valid(),
             .numbers = Numbers(chunk.size() + 1),
             .bytes = Bytes(chunk.packed().size())} {}

  // The matches are Matches or Captures, of the text in which these rows lie.
  template <class Range>
  void replace(const Range& matches, std::string_view text, const char* readable,
               std::span<const Row> rows) {
    const auto copy = [&](std::size_t start, std::size_t end) {
      out_.bytes.append({text.data() + start, end - start}, readable);
    };
    auto match = matches.begin();
    for (const Row& row : rows) {
      start_row(row.number);
      std::size_t done = row.start;
      for (; match != matches.end() && span_in(*match, 0).start <= row.end; ++match) {
        copy(done, span_in(*match, 0).start);
        pieces_.for_each_piece(
            pattern_in(*match),
            [&](const Units& literal) {
              const auto* const bytes = static_cast<const char*>(literal.data);
              out_.bytes.append<16>({bytes, literal.size}, bytes + literal.size + Bytes::stride);
            },
            [&](std::size_t group) {
              copy(span_in(*match, group).start, span_in(*match, group).end);
            });
        done = span_in(*match, 0).end;
      }
      copy(done, row.end);
    }
  }

  Array finish() && {
    start_row(chunk_.size());
    return std::move(out_);
  }

 private:
  // The rows before it that were not searched are copied as they are.
  void start_row(std::size_t number) {
    const std::size_t first = out_.numbers.size();
    if (first < number && !chunk_.packed().empty()) {
      const char* const start = chunk_[first].data();
      out_.numbers.fill_by(number, [&, before = out_.bytes.size()](std::size_t row) {
        return before + static_cast<std::size_t>(chunk_[row].data() - start);
      });
      const std::string_view last = chunk_[number - 1];
      out_.bytes.append({start, last.data() + last.size()}, chunk_.readable(last));
    }
    for (std::size_t row = out_.numbers.size(); row < number; ++row) {
      out_.numbers.fill(row + 1, out_.bytes.size());
      out_.bytes.append(chunk_[row], chunk_[row].data());
    }
    out_.numbers.fill(number + 1, out_.bytes.size());
  }

  const Chunk& chunk_;
  const Template& pieces_;
  Array out_;
};

Result replace(ArrowInput& input, nb::handle object, nb::handle source) {
  const Pattern& pattern = pattern_of(object);
  Template pieces(object, source);
  pieces.encode(Bytes::stride);
  const std::optional<char> separator = separator_for(pattern.regex);
  return map_chunks(input, pattern, {text_type(pattern)}, [&](const Chunk& chunk) {
    Replacer replacer(chunk, pieces);
    search_blocks(pattern.regex, separator, chunk,
                  [&](std::string_view text, const char* readable, std::span<const Row> rows) {
                    pieces.has_groups()
                        ? replacer.replace(pattern.regex.captures_all(text), text, readable, rows)
                        : replacer.replace(pattern.regex.find_all(text), text, readable, rows);
                  });
    return std::move(replacer).finish();
  });
}

}  // namespace

void add_columns(nb::module_& module) {
  nb::class_<ArrowInput>(module, "ArrowInput", "A column that is being read, once.")
      .def(nb::init<nb::handle>(), nb::arg("column").none())
      .def_prop_ro("is_binary", [](const ArrowInput& input) { return input.layout().is_binary; })
      .def("contains", test_rows<contains>)
      .def("fullmatch", test_rows<full_match>)
      .def("count", count)
      .def("extract", extract)
      .def("replace", replace, nb::arg("pattern"), nb::arg("template").none());
  nb::class_<Result>(module, "Result",
                     "A column for pyarrow.chunked_array() or polars.Series(), which copy nothing.")
      .def("__len__", &Result::size)
      .def(
          "__arrow_c_stream__", [](const Result& result, nb::handle) { return result.stream(); },
          nb::arg("requested_schema").none() = nb::none());
}

}  // namespace brzo::python
