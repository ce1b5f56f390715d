// What every match must contain, at its start, inside or at its end.
//
// A match of `\w+@(gmail|yahoo)\.com` starts with a word character, which is too common to look
// for. But after a run of those it holds `@gmail.com` or `@yahoo.com`, and these are chosen.
#pragma once

#include <span>

#include "plan/reach.hpp"
#include "plan/sharing.hpp"
#include "scan/sequence.hpp"
#include "syntax/tree.hpp"

namespace brzo::plan {

struct RequiredLiterals {
  Extent match = Extent::none();
  // Every match holds one of these, after a string within `before`. If none is known, it is empty.
  scan::Sequences sequences;
  Reach before;
  std::size_t least_before = 0;  // In bytes.
  // Those of a lookbehind lie before the match, and are taken to lie so many bytes later.
  std::size_t lead = 0;
  // Some end with the byte that `$`, `\b` or `(?!x)` looks at, for which the end of the text may
  // stand. Such a one starts within `overhang` bytes of that end, and the text's last byte is one
  // of `last_bytes`.
  std::size_t overhang = 0;
  scan::ByteSet last_bytes;
  // The sequences are all the matches and only they, in order of priority.
  bool exact = false;
  // A guess at the steps of a plain walk that looking at each occurrence takes, per byte of text.
  double cost = 1;
  // The same, if the text is nearly all ASCII.
  double cost_among_ascii = 1;
};

// What a required literal is for. A dictionary looks for triggers, and can use only the bytes that
// are spelled out.
enum class Finding : std::uint8_t { sequences, triggers };

RequiredLiterals find_required_literals(std::span<const syntax::Tree> trees);
RequiredLiterals find_literals_without_overhang(std::span<const syntax::Tree> trees);
// The one that every match starts with.
RequiredLiterals find_opening(const syntax::Tree& tree);
// The rarest that shares nothing with some that were found before, for the same trees. It may lie
// any way into a match.
RequiredLiterals find_other_literals(std::span<const syntax::Tree> trees,
                                     std::span<const scan::Sequence> taken);

// What a rule's triggers are chosen by.
struct TriggerTerms {
  const Sharing& sharing;
  bool in_match = false;   // They may not lie in a lookahead.
  bool in_stream = false;  // They should lie near the match's start, since text is soon dropped.
};
RequiredLiterals find_trigger_literals(const syntax::Tree& tree, const TriggerTerms& terms);

}  // namespace brzo::plan
