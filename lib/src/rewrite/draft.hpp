// A tree that is being rewritten, and what each of its nodes does to the path's *memory*.
//
// A path remembers what a later node will ask: each group that is referred to, and for \G how far
// it is from where the search began. Each of those is a *variable*. In `(a|b)c\1`, the group
// writes a variable and `\1` reads it, so the variable is *live* between the two.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "syntax/lengths.hpp"
#include "syntax/limits.hpp"
#include "syntax/tree_builder.hpp"

namespace brzo::rewrite {

using Nodes = std::vector<syntax::NodeId>;

// A bit for each variable. The first is the distance from the origin, and the others are groups.
using Variables = std::uint64_t;
inline constexpr Variables distance_variable = 1;

struct Memory {
  // No \G can hold any more.
  static constexpr int far = 1 << 30;

  int distance = far;  // In characters.
  // By variable: 0 if the group took no part, and else 1 + the number of its text.
  std::vector<std::uint32_t> groups{};

  Memory only(Variables live) const;
  friend bool operator==(const Memory&, const Memory&) = default;
  friend bool operator<(const Memory& one, const Memory& other) {
    return one.distance != other.distance ? one.distance < other.distance
                                          : one.groups < other.groups;
  }
};

struct Effects {
  Variables reads = 0;       // Perhaps before it has written them.
  Variables writes = 0;      // On some path.
  Variables overwrites = 0;  // On every path.
  bool asks = false;         // It has a reference, a condition or \G.
  bool has_boolean = false;  // Outside any lookaround.
  std::size_t size = 1;      // Its nodes, with each shared one counted every time.
};

class Draft {
 public:
  enum class Unfolds : std::uint8_t { groups, distance };

  // The tree has no calls and no conditionals; for the distance, no references either.
  Draft(const syntax::Tree& tree, Unfolds unfolds);
  Draft(const Draft&) = delete;

  syntax::NodeId root() const { return root_; }
  syntax::Node operator[](syntax::NodeId id) const { return out_[id]; }
  Nodes children(syntax::NodeId id) const;
  syntax::NodeId child(syntax::NodeId id) const { return out_.children(id)[0]; }
  charset::CharSet set(syntax::NodeId id) const { return out_.tree().set(out_[id]); }
  syntax::Lengths lengths(syntax::NodeId id) { return lengths_[id]; }
  Effects effects(syntax::NodeId id);

  // A memory in which no group has taken part.
  Memory blank() const;
  // 0 if nothing refers to the group.
  std::size_t variable(std::uint32_t group) const;
  // The groups whose text is read, and not only whether they took part.
  Variables texts() const { return texts_; }
  // How all the references fold case, if they agree.
  charset::Folding shared_folding() const { return folding_; }
  // The number of a text, which is a row of sets; and the text of a number.
  std::uint32_t number_of(const Nodes& text);
  const Nodes& text(std::uint32_t number) const { return *all_texts_[number]; }

  // These make nodes, by the laws of ∅ and ε.
  syntax::NodeId nothing() const { return nothing_; }
  syntax::NodeId epsilon() const { return epsilon_; }
  syntax::NodeId sequence(Nodes parts);
  syntax::NodeId either(Nodes choices);
  // A node like `model`, over these children.
  syntax::NodeId rebuilt(const syntax::Node& model, const Nodes& children);
  syntax::TreeBuilder& builder() { return out_; }

  // The same matches by one path at most, with no atomic node. It asks nothing.
  syntax::NodeId committed(syntax::NodeId body);
  // True only if no text begins with the strings of two of its paths. It asks nothing.
  bool has_one_path(syntax::NodeId id);
  // What lies under a node, less the groups that no one can see: those of negative lookarounds,
  // and those that have no name in the list.
  syntax::Tree tree_of(syntax::NodeId root, const std::vector<std::string>& names);

  // Counts a step of the rewriting, and throws if they are too many.
  void spend(std::size_t steps = 1);
  // Refuses a construct, at the first reference to one of these groups.
  [[noreturn]] void refuse(Variables groups, std::string_view construct,
                           std::string_view instead) const;

 private:
  Effects effects_of(const syntax::Node& node) const;

  syntax::TreeBuilder out_;
  syntax::LengthsOf lengths_{out_.tree()};
  Unfolds unfolds_;
  syntax::NodeId nothing_, epsilon_, root_{};
  std::vector<Effects> effects_;
  std::map<std::uint32_t, std::size_t> variables_;
  std::vector<std::size_t> offsets_{0};  // By variable.
  Variables texts_ = 0;
  charset::Folding folding_{};
  std::map<Nodes, std::uint32_t> text_numbers_;
  std::vector<const Nodes*> all_texts_;
  std::size_t work_ = 0;
};

}  // namespace brzo::rewrite
