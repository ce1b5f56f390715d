// Calls are written out first, and then the tree is unfolded by its groups.
#include "rewrite/references.hpp"

#include "rewrite/calls.hpp"
#include "rewrite/unfold.hpp"

namespace brzo::rewrite {

syntax::Tree without_references(syntax::Tree tree, Groups groups) {
  if (!tree.has(&syntax::Node::refers)) return tree;
  Draft draft(without_calls(tree), Draft::Unfolds::groups);
  if (groups == Groups::dropped) tree.group_names.resize(1);
  return draft.tree_of(Unfolder(draft).unfolded(draft.root(), draft.blank()), tree.group_names);
}

}  // namespace brzo::rewrite
