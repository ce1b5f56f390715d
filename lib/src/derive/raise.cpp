// Terms to trees, so that a derivative can be printed.
#include <boost/container/flat_map.hpp>
#include <utility>
#include <vector>

#include "derive/lower.hpp"
#include "syntax/tree_builder.hpp"

namespace brzo::derive {
namespace {
using syntax::NodeId;

class Raiser {
 public:
  explicit Raiser(const Terms& terms) : terms_(terms), out_(terms.symbols().alphabet().unicode()) {}

  std::optional<syntax::Tree> run(TermId root, std::size_t max_nodes) && {
    // Each term is visited twice: to push its operands, and then to join their nodes.
    struct Visit {
      TermId term;
      std::size_t operands;
    };
    std::vector<Visit> todo{{root, 0}};
    std::vector<NodeId> done;
    std::size_t nodes = 0;
    while (!todo.empty()) {
      const auto [id, count] = todo.back();
      const Term& term = terms_[id];
      if (count == 0 && ++nodes > max_nodes) return std::nullopt;
      const bool is_look = term.kind == Kind::look || term.kind == Kind::pending;
      if (count == 0 && (is_look || term.kind >= Kind::complement)) {
        TermList operands;
        if (term.kind < Kind::concat) operands.push_back(term.head);
        if (term.kind >= Kind::concat) terms_.append_operands(id, term.kind, operands);
        todo.back().operands = operands.size();
        for (std::size_t at = operands.size(); at-- > 0;) todo.push_back({operands[at], 0});
        continue;
      }
      todo.pop_back();
      const NodeId node = join(term, std::span(done).last(count));
      done.resize(done.size() - count);
      done.push_back(node);
    }
    return std::move(out_).finish(done[0]);
  }

 private:
  NodeId join(const Term& term, std::span<const NodeId> children) {
    switch (term.kind) {
      case Kind::nothing:
        return out_.set({});
      case Kind::set:
        return set(static_cast<SetId>(term.value));
      case Kind::assertion:
        return out_.assertion(static_cast<syntax::Assertion>(term.value));
      case Kind::look:
      case Kind::pending: {
        const bool behind =
            term.kind == Kind::look && terms_.symbols().lookarounds()[LookId{term.value}].behind;
        return out_.look(children[0], (behind ? syntax::look_behind : 0) |
                                          (term.negative ? syntax::look_negative : 0));
      }
      case Kind::complement:
        return out_.complement(children[0]);
      case Kind::repeat:
      case Kind::again:
        return repeat(children[0], term.value, term.max);
      case Kind::concat:
        return out_.concat(children);
      case Kind::alternate:
        return out_.alternate(children);
      case Kind::intersect:
        return out_.intersect(children);
      default:
        return out_.epsilon();
    }
  }

  // A merged count may be larger than a pattern can say: r{kq+j} = (r{k}){q}·r{j}.
  NodeId repeat(NodeId body, std::uint32_t min, std::uint32_t max) {
    constexpr std::uint32_t most = 100'000;
    const bool open = max == syntax::unbounded;
    if ((open ? min : max) <= most) return out_.repeat(body, min, max);
    const std::uint32_t spare = open ? 0 : max - min;
    return out_.concat(
        std::array{out_.repeat(out_.repeat(body, most, most), min / most, min / most),
                   out_.repeat(out_.repeat(body, 0, most), spare / most, spare / most),
                   out_.repeat(body, min % most, min % most),
                   out_.repeat(body, 0, open ? max : spare % most)});
  }

  NodeId set(SetId id) {
    const auto [known, is_new] = sets_.try_emplace(id);
    if (!is_new) return known->second;
    const charset::Alphabet& alphabet = terms_.symbols().alphabet();
    if (members_.empty()) members_ = alphabet.members();
    std::vector<charset::Range> ranges;
    alphabet.for_each_class(id, [&](ClassId each) {
      const auto more = members_[index(each)].ranges();
      ranges.insert(ranges.end(), more.begin(), more.end());
    });
    return known->second = out_.set(charset::CharSet(ranges));
  }

  const Terms& terms_;
  syntax::TreeBuilder out_;
  std::vector<charset::CharSet> members_;
  boost::container::flat_map<SetId, NodeId> sets_;
};

}  // namespace

std::optional<syntax::Tree> raise(const Terms& terms, TermId term, std::size_t max_nodes) {
  return Raiser(terms).run(term, max_nodes);
}

}  // namespace brzo::derive
