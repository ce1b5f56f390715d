"""Generated calls give just what re gives."""

import re
import sys
import unittest

import brzo
from support import chances, outcome, random_pattern, skip

TEMPLATE_PIECES = [
    "x",
    "é",
    "𝐀",
    r"\1",
    r"\2",
    r"\g<0>",
    r"\g<1>",
    r"\g<n1>",
    r"\n",
    r"\\",
    r"\-",
    r"\0",
    r"\101",
    r"\400",
    r"\q",
    r"\g<",
    "\\",
    "1",
    r"\12",
    r"\g<00>",
    r"\é",
]


def calls(chance, text, is_bytes):
    """Each is a function of a module and its Pattern."""
    template = "".join(chance.choices(TEMPLATE_PIECES, k=chance.randrange(4)))
    template = template.encode() if is_bytes else template
    pos = chance.randrange(-1, len(text) + 2)
    endpos = chance.randrange(max(pos, 0), len(text) + 3)
    most = chance.choice([0, 0, 1, 2, -1])
    steps = chance.choices(["match", "search"], k=4)

    def show(found):
        return repr(found.regs).encode() if is_bytes else repr(found.regs)

    def scan(scanner):
        results = []
        for step in steps:
            results.append(getattr(scanner, step)())
            if not results[-1]:
                break
        return results

    for name in ("search", "match", "fullmatch", "findall", "finditer"):
        yield name, lambda module, own: getattr(module, name)(own.pattern, text, own.flags)
        yield (name, pos), lambda _, own: getattr(own, name)(text, pos)
        yield (name, pos, endpos), lambda _, own: getattr(own, name)(text, pos, endpos=endpos)
    for name in ("sub", "subn"):
        yield (name, template, most), lambda _, own: getattr(own, name)(template, text, most)
        yield (name, most), lambda module, own: getattr(module, name)(own, show, text, count=most)
    yield ("split", most), lambda module, own: module.split(own, text, maxsplit=most)
    yield (
        ("expand", template),
        lambda _, own: [each.expand(template) for each in own.finditer(text)],
    )
    yield (steps, pos), lambda _, own: scan(own.scanner(text, pos))


class LikeRe(unittest.TestCase):
    def check(self, theirs, ours, text, chance, seed):
        for name, call in calls(chance, text, isinstance(theirs.pattern, bytes)):
            self.assertEqual(
                outcome(call, brzo, ours),
                outcome(call, re, theirs),
                f"BRZO_TEST_SEED={seed}: {name} of {theirs} on {text!r}",
            )

    def test_every_call_on_random_patterns(self):
        compiled = 0
        for seed, chance in chances(4000):
            if made := random_pattern(chance, is_bytes=seed % 5 == 0):
                theirs, ours, text = made
                compiled += 1
                self.assertEqual(
                    (repr(ours), ours.flags, ours.groups, ours.groupindex),
                    (repr(theirs), theirs.flags, theirs.groups, theirs.groupindex),
                )
                for _ in range(3):
                    self.check(theirs, ours, text(), chance, seed)
        self.assertGreater(compiled, 100)

    def test_long_texts_of_each_width(self):
        patterns = [
            r"(?P<n1>\w+)(\W)?",
            r"(?<=(\W))\w|$",
            r"\b",
            r"(?i)(?=(.)(.))[éж]",
            r"[^a]*?a",
            r"(?s).*",
        ]
        for seed, chance in chances(150):
            letters = "ab c\n" + chance.choice(["", "é", "éж€", "ж𝐀", "é\udc80", "\ud800𝐀"])
            text = "".join(
                chance.choices(
                    letters, k=chance.choice([60, 255, 257, 900, 20_000][: 4 + (seed % 30 == 0)])
                )
            )
            pattern = chance.choice(patterns)
            self.check(re.compile(pattern), brzo.compile(pattern), text, chance, seed)

    def test_lastindex_where_the_spans_do_not_tell(self):
        for pattern in (
            r"(?:()b|a())*",
            r"(?:a()|()b)*",
            r"(?=(abb))(a)",
            r"(a)(?<=(a))",
            r"(?:(x?)(a)?)*",
            r"(?:(a)|(b)|())+",
            r"(?:(x?)b|a(y?)){2}",
            r"((a)(b))(c)?",
        ):
            for text in ("a", "ab", "ba", "abb"):
                for name in ("search", "fullmatch", "finditer"):
                    self.assertEqual(
                        outcome(getattr(brzo, name), pattern, text),
                        outcome(getattr(re, name), pattern, text),
                        (pattern, text),
                    )

    def test_wrong_arguments_raise_the_same_kind_of_error(self):
        for call in (
            lambda own: own.search(),
            lambda own: own.search("a", 0, 1, 2),
            lambda own: own.search("a", string="a"),
            lambda own: own.search("a", at=1),
            lambda own: own.match("a", 1.0),
            lambda own: own.match("a", None),
            lambda own: own.match("a", 1 << 70),
            lambda own: own.findall(b"a"),
            lambda own: own.split(None),
            lambda own: own.sub(1, "a"),
            lambda own: own.sub(lambda found: 1, "a"),
            lambda own: own.match("a").group([]),
            lambda own: own.match("a").span(2),
            lambda own: own.match("a")["b"],
            lambda own: own.match("a").group(None),
        ):
            ours = outcome(call, brzo.compile("(?P<n>a)"))
            self.assertIn(ours, ["TypeError", "IndexError", "OverflowError"])
            self.assertEqual(ours, outcome(call, re.compile("(?P<n>a)")))


if __name__ == "__main__":
    if sys.version_info[:2] != (3, 13):
        skip("Python 3.13, whose re is the one that brzo follows")
    unittest.main(warnings="ignore")
