"""Random patterns in each dialect: well-formed trees, and rows of tokens that may be anything."""

import re
from collections.abc import Sequence
from random import Random

Table = dict[str, list[str]] | Sequence[str]

COMMON = r"""a a a b b c A k s i é É σ ς 1 _ - . . \w \W \d \D \s \S \n \t \. \- \x61 \141 \0 \é
    [ab] [^a] [a-c] [^\s] [\w-] [^\W\d] [k-s] [é\d] []a] [a^] [\b] [-a] [\x41-\x5A]""".split()
LEAVES = {
    "pcre2": COMMON + r"""\h \H \v \V \N \R \x{e9} \xA \o{141} \cJ \e \Qa.\E \pL \PL \p{Lu} \P{Ll}
        \p{Greek} \p{^Latin} \p{Xan} [[:alpha:]] [[:^lower:]] [[:upper:][:digit:]] [[:punct:]]
        [\Qa-\E] [\pLa] [\h\v]""".split(),
    "python": COMMON + r"\v \a \u00e9 \U00000061 İ ı [[a] [a&&b] [\u0130]".split(),
    "oniguruma": COMMON + r"""\h \H \v \N \O \R \x{e9} \xA \xC3\xA9 \u00e9 \o{141} \cJ \C-j \e \Q
        \p{L} \P{Lu} \p{Upper} \p{^Alnum} \p{Greek} [[:alpha:]] [[:^lower:]] [[:punct:]] [[:word:]]
        [a[bc]] [\w&&[^a]] [^a-c&&[^b]] [[^k]] [^[^s]] [\p{Lu}1] [\h&&\D]""".split(),
}
ANCHORS = {
    "pcre2": r"^ $ \A \z \Z \b \B \G \G \K [[:<:]] [[:>:]] (*F) (?m:^) (?m:$)".split(),
    "python": r"^ $ \A \Z \b \B (?m:^) (?m:$)".split(),
    "oniguruma": r"^ $ \A \z \Z \b \B \G \G \K (*FAIL)".split(),
}
GROUPS = {
    "pcre2": "(?i: (?-i: (?s: (?x: (?U: (?n: (?^: (?a: (?ir: (?| (*pla: (*nlb: (*atomic:".split(),
    "python": "(?i: (?-i: (?s: (?x: (?a: (?u: (?ai:".split(),
    "oniguruma": "(?i: (?-i: (?m: (?x: (?W: (?P: (?D: (?:(?i) (?:a(?i)".split(),
}
# With # for a group's number.
REFERENCES = {
    "pcre2": r"\# \# \g{#} \g{-1} \k<n#> (?P=n#) (?#) (?#) (?&n#) \g<#> (?-1)".split(),
    "python": r"\# \# (?P=n#)".split(),
    "oniguruma": r"\# \# \k<#> \k<-1> \k<n#> \g<#> \g<n#> \g'-1' (?(#))".split(),
}
TESTS = {
    "pcre2": "(#) (#) (<n#>) (n#) (-1) (?=a) (?!b) (?<=a) (?!(a)) (?=(a|b))".split(),
    "python": "(#) (#) (n#)".split(),
    "oniguruma": "(#) (#) (<n#>) (-1) (a) (a|ab) ((?=b))".split(),
}
STARTS = {
    "pcre2": "(*UCP) (*UCP) (*UCP)(?i) (?i) (?m) (?J) (*BSR_ANYCRLF) (?(DEFINE)(a|b))".split(),
    "python": "(?i) (?i) (?m) (?a) (?ai) (?s) (?x)".split(),
    "oniguruma": "(?i) (?m) (?x) (a|b){0}".split(),
}
REPEATS = "* * + + ? ? *? +? ?? *+ ++ ?+ {2} {1,2} {0,2} {,2} {2,} {0} {1,3}? {2}? {1,2}+".split()
TOKENS = r"""( ( ( ) ) ) (?: (? (?< (?P< (?' > ' = ! : # | * + ? { } {1 , 2} [ [ [^ ] ] - - ^ $ && \
    \ \ \ a a b n i x P 1 1 2 0 7 8 < . é [: :] alpha (?i) (?x) (?# (?( (* \Q \E \x \x{ \k \g \p{L
    \N \u00 \c \d \w \b \1 \K (?<n> (?P<n> (a) (?- (?<= (?<! & R z Z U""".split() + [" ", "\n"]
TEXTS = ["ab", "ab", "abc", "aAb", "ab \n", "a1_-.", "kKsS", "aéÉσςΣ", "aiI\r\n\t", "a\u0663² \xa0"]
# Oniguruma folds these to letters of another length only here and there.
OTHER_CASES = "\u212a\u017fİı"


class Writer:
    def __init__(self, random: Random, syntax: str) -> None:
        self.random, self.syntax, self.groups = random, syntax, 0

    def pick(self, table: Table) -> str:
        return self.random.choice(table[self.syntax] if isinstance(table, dict) else table)

    def numbered(self, table: Table) -> str:
        number = self.random.randint(1, max(self.groups, 1)) + (self.random.random() < 0.05)
        return self.pick(table).replace("#", str(number))

    def group(self, size: int) -> str:
        choice = self.random.random()
        if choice < 0.1:
            test = self.numbered(TESTS)
            other = "|" + self.sequence(size // 2) if self.random.random() < 0.7 else ""
            first = self.sequence(size // 2)
            # Ignoring case, Oniguruma takes a lone class's foldings for a second branch.
            if self.syntax == "oniguruma" and "[" in first:
                other = other or "|"
            return f"(?{test}{first}{other})"
        opening = self.pick(GROUPS if choice < 0.2 else "(?: (?: (?: (?> (?= (?! (?<= (?<!".split())
        if choice > 0.55:
            self.groups += 1
            named = "(?P<" if self.syntax == "python" else "(?<"
            opening = f"{named}n{self.groups}>" if choice > 0.75 else "("
        return opening + self.expression(size) + ")"

    def factor(self, size: int) -> str:
        choice = self.random.random()
        if size > 1 or choice < 0.15:
            atom = self.group(size)
        elif choice < 0.28:
            return self.pick(ANCHORS)
        elif choice < 0.5 and self.groups:
            atom = self.numbered(REFERENCES)
        else:
            atom = self.pick(LEAVES if choice > 0.75 else "aab")
        while self.random.random() < (0.3 if atom[-1] not in "*+?}" else 0.05):
            # PCRE2 may take the ^ in (a|^){0}b to anchor the whole pattern.
            atom += self.pick(REPEATS).replace("{0}", "{1}" if self.syntax == "pcre2" else "{0}")
        return atom

    def sequence(self, size: int) -> str:
        parts = []
        while size > 0:
            part = self.random.randint(1, self.random.randint(1, size))
            parts.append(self.factor(part))
            size -= part
        return "".join(parts)

    def expression(self, size: int) -> str:
        if self.random.random() < 0.7:
            return self.sequence(size)
        first = self.random.randint(0, size)
        return self.sequence(first) + "|" + self.expression(size - first)

    def pattern(self) -> str:
        if self.random.random() < 0.35:
            return "".join(self.random.choices(TOKENS, k=self.random.randint(1, 7)))
        start = self.pick(STARTS) if self.random.random() < 0.25 else ""
        self.groups = start.count("(a|b)")
        return start + self.expression(self.random.randint(1, 7))

    def text(self, pattern: str) -> str:
        letters = self.pick(TEXTS + [pattern])
        if self.syntax != "oniguruma" and self.random.random() < 0.15:
            letters += OTHER_CASES
        text = "".join(self.random.choices(letters, k=self.random.randint(0, 8)))
        # Where Oniguruma ignores case, a class that holds ß takes ss.
        return re.sub("(?i)[sf](?=[sftil])", "k", text) if self.syntax == "oniguruma" else text
