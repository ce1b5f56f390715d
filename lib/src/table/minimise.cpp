// Hopcroft's algorithm: states start in blocks by what their rows say, and a block is split when
// one class leads some of its states into another block and some not. O(classes · n log n).
#include "table/minimise.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace brzo::table {
namespace {

// A partition of the rows. The members of a block are adjacent in `order_`, the marked ones first.
class Partition {
 public:
  explicit Partition(std::vector<std::uint32_t> labels)
      : block_of_(std::move(labels)), order_(block_of_.size()), place_(block_of_.size()) {
    blocks_.reserve(order_.size());
    blocks_.resize(std::ranges::max(block_of_) + 1);
    for (const std::uint32_t label : block_of_) ++blocks_[label].marked;
    std::uint32_t first = 0;
    for (Block& block : blocks_) {
      block.first = block.end = first;
      first += std::exchange(block.marked, 0);
    }
    for (std::uint32_t row = 0; row < order_.size(); ++row) {
      order_[place_[row] = blocks_[block_of_[row]].end++] = row;
    }
  }

  std::size_t size() const { return blocks_.size(); }
  std::uint32_t block_of(std::size_t row) const { return block_of_[row]; }
  std::span<const std::uint32_t> members(std::size_t block) const {
    return {order_.data() + blocks_[block].first, order_.data() + blocks_[block].end};
  }

  void mark(std::uint32_t row) {
    Block& block = blocks_[block_of_[row]];
    if (block.marked == 0) touched_.push_back(block_of_[row]);
    const std::uint32_t front = block.first + block.marked++;
    place_[order_[front]] = place_[row];
    order_[place_[row]] = order_[front];
    order_[place_[row] = front] = row;
  }

  // Parts the marked from the unmarked. The smaller half of a block becomes a new, last block.
  void split() {
    for (const std::uint32_t id : touched_) {
      Block& block = blocks_[id];
      const std::uint32_t middle = block.first + std::exchange(block.marked, 0);
      if (middle == block.end) continue;
      const Block smaller = middle - block.first <= block.end - middle
                                ? Block{std::exchange(block.first, middle), middle, 0}
                                : Block{middle, std::exchange(block.end, middle), 0};
      blocks_.push_back(smaller);
      for (const std::uint32_t row : members(size() - 1)) {
        block_of_[row] = static_cast<std::uint32_t>(size() - 1);
      }
    }
    touched_.clear();
  }

 private:
  struct Block {
    std::uint32_t first, end, marked;
  };

  std::vector<std::uint32_t> block_of_, order_, place_, touched_;
  std::vector<Block> blocks_;
};

// Equal numbers for rows that have equal flags, of those in `mask`, and equal payloads.
std::vector<std::uint32_t> label_rows(const Table& table, Cell mask) {
  charset::ListTable labels;
  std::vector<std::uint32_t> result(table.rows());
  std::vector<std::uint32_t> outputs(table.steps() + 1);
  for (std::size_t row = 0; row < result.size(); ++row) {
    const StateId state = table.state(row);
    const std::optional<LookTest> test = table.test(state);
    outputs.back() = static_cast<std::uint32_t>(test ? test->look : derive::LookId::none);
    for (std::size_t at = 0; at < table.steps(); ++at) {
      const auto id = static_cast<ClassId>(at);
      outputs[at] = (table.cell(state, id) & mask) | table.payload(state, id) << 5;
    }
    result[row] = labels.intern(outputs);
  }
  return result;
}

Partition refine(const Table& table, Partition partition) {
  const std::size_t rows = table.rows();
  // Where there are tests, the end of the text and the two answers lead to rows too.
  const std::size_t classes = table.symbols().alphabet().size() + (table.has_tests ? 3 : 0);
  // The edges into each row, as chains.
  constexpr std::uint32_t none = ~std::uint32_t{0};
  struct Edge {
    std::uint32_t source, symbol, next;
  };
  std::vector<Edge> edges;
  std::vector<std::uint32_t> into(rows, none);
  edges.reserve(rows * classes);
  for (std::uint32_t row = 0; row < rows; ++row) {
    // A row that is alone in its block can never be split off.
    if (partition.members(partition.block_of(row)).size() == 1) continue;
    const LookTest answers = table.test(table.state(row)).value_or(LookTest{});
    for (std::uint32_t at = 0; at < classes; ++at) {
      const std::size_t to =
          table.row(at < table.steps()    ? target(table.cell(table.state(row), ClassId(at)))
                    : at == table.steps() ? answers.if_not
                                          : answers.if_so);
      const auto number = static_cast<std::uint32_t>(edges.size());
      edges.push_back({row, at, std::exchange(into[to], number)});
    }
  }

  std::vector<std::vector<std::uint32_t>> sources(classes);
  std::vector<std::uint32_t> symbols;
  for (std::size_t block = 0; block < partition.size() && partition.size() < rows; ++block) {
    for (const std::uint32_t row : partition.members(block)) {
      for (std::uint32_t at = into[row]; at != none; at = edges[at].next) {
        const Edge& edge = edges[at];
        if (sources[edge.symbol].empty()) symbols.push_back(edge.symbol);
        sources[edge.symbol].push_back(edge.source);
      }
    }
    for (const std::uint32_t symbol : symbols) {
      for (const std::uint32_t row : sources[symbol]) partition.mark(row);
      partition.split();
      sources[symbol].clear();
    }
    symbols.clear();
  }
  return partition;
}

}  // namespace

Minimal minimise(const Table& table, Kind kind) {
  // Unless it restarts, `stop` just means that the next state is dead, and more states may prove
  // so.
  const bool restarts = traits_of(kind).restarts;
  const Cell mask = restarts ? flag::all : flag::all & ~flag::stop;
  const Partition partition = refine(table, Partition(label_rows(table, mask)));

  Minimal result{Table(table.symbols(), table.payloads()), {}};
  Table& out = result.table;
  out.reserve(partition.size());
  out.lists = table.lists;
  std::vector<std::optional<StateId>> state_of(partition.size());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::optional<StateId>& state = state_of[partition.block_of(row)];
    if (state) continue;
    state = out.add_row();
    result.first_states.push_back(table.state(row));
  }
  const auto renumber = [&](StateId old) { return *state_of[partition.block_of(table.row(old))]; };
  for (std::size_t row = 1; row < result.first_states.size(); ++row) {
    const StateId old = result.first_states[row];
    if (const std::optional<LookTest> test = table.test(old))
      out.set_test(out.state(row), {renumber(test->if_not), renumber(test->if_so), test->look});
    for (std::size_t at = 0; at < table.steps(); ++at) {
      const auto id = static_cast<ClassId>(at);
      const StateId next = renumber(target(table.cell(old, id)));
      const bool stops = (!restarts && next == out.dead()) || is_test(table.cell(old, id));
      const Cell stop = stops ? flag::stop : 0;
      out.set(out.state(row), id, cell_to(next) | (table.cell(old, id) & mask) | stop,
              table.payloads_of(old, id));
    }
  }
  std::ranges::transform(table.starts, out.starts.begin(), renumber);
  return result;
}

}  // namespace brzo::table
