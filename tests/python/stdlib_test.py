"""Modules of the standard library give the same results with brzo in the place of re."""

import builtins
import importlib
import io
import types
import unittest
from pathlib import Path

import brzo
from support import ROOT, chances

PAGE = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")


def both(name):
    """A module, and a second copy of it that runs on brzo."""

    def own_import(imported, *rest):
        return brzo if imported == "re" else builtins.__import__(imported, *rest)

    theirs = importlib.import_module(name)
    ours = types.ModuleType(name)
    ours.__builtins__ = vars(builtins) | {"__import__": own_import}
    exec(Path(theirs.__file__).read_text(encoding="utf-8"), vars(ours))
    assert ours.re is brzo
    return ours, theirs


class StandardLibrary(unittest.TestCase):
    def test_textwrap(self):
        ours, theirs = both("textwrap")
        for text in [
            *PAGE.split("\n\n"),
            "  well--known, x-ray-like\n\t  Мир. e.g. a---b\n  \n   c",
        ]:
            for width in (7, 40):
                self.assertEqual(
                    ours.wrap(text, width, fix_sentence_endings=True),
                    theirs.wrap(text, width, fix_sentence_endings=True),
                )
            self.assertEqual(ours.dedent(text), theirs.dedent(text))

    def test_fnmatch(self):
        ours, theirs = both("fnmatch")
        matched = 0
        for _, chance in chances(500):
            glob = "".join(
                chance.choices(
                    ["*", "*", "?", "a", "b", ".", "é", "[a-c]", "[!b]", "[", "]", "-", "\\", "&"],
                    k=chance.randrange(7),
                )
            )
            names = [
                "".join(chance.choices("aabbé.-[\n\udcff", k=chance.randrange(6)))
                for _ in range(40)
            ]
            try:
                self.assertEqual(ours.filter(names, glob), theirs.filter(names, glob), glob)
                matched += len(ours.filter(names, glob))
            except brzo.Unsupported:
                # Before 3.11, two stars are written with a backreference.
                self.assertIn("(?P=g", theirs.translate(glob))
        self.assertGreater(matched, 100)

    def test_fractions(self):
        def read(module, text):
            try:
                return module.Fraction(text).as_integer_ratio()
            except (ValueError, ZeroDivisionError) as error:
                return type(error)

        ours, theirs = both("fractions")
        self.assertEqual(read(ours, " -1.5e1\n"), (-15, 1))
        for _, chance in chances(5000):
            text = "".join(chance.choices("0112٣_./eE+- ", k=chance.randrange(6)))
            self.assertEqual(read(ours, text), read(theirs, text), text)

    def test_tokenize(self):
        ours, theirs = both("tokenize")
        source = b"# -*- coding: latin-1 -*-\ns = '\xe9'\n" + Path(theirs.__file__).read_bytes()
        self.assertEqual(
            list(ours.tokenize(io.BytesIO(source).readline)),
            list(theirs.tokenize(io.BytesIO(source).readline)),
        )
        # From 3.12 on those come from C, but the module still has its pattern for a token.
        for line in source.decode("latin-1").splitlines(True):
            self.assertEqual(
                [each.regs for each in ours._compile(ours.PseudoToken).finditer(line)],
                [each.regs for each in theirs._compile(theirs.PseudoToken).finditer(line)],
            )


if __name__ == "__main__":
    unittest.main()
