#!/usr/bin/env python3
"""Holds the pcre2, python and oniguruma syntaxes to the engines that they are named for.

Usage: dialects_test.py CHECKER SYNTAX [random|classes|COLLECTION...]

It needs Python 3.13 with PCRE2 10.47 and Oniguruma 6.9.10 beside it, which tools/check installs.
BRZO_TEST_SEED, BRZO_TEST_SECONDS and BRZO_TEST_PERCENT act as in the other random tests.
"""

import itertools
import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from random_patterns import Writer
from real_engines import ENGINES, GaveUp, Malformed

Row = dict[str, Any]

SKIPPED = 77
SHARED = Path(__file__).resolve().parents[3] / "shared/workloads"
# An engine's words for a lookbehind that it cannot measure. The last are Oniguruma's.
ANY_LENGTH = re.compile("look-behind requires|lookbehind (assertion|is too)|undefined error")


def row_of(syntax: str, pattern: str, texts: list[tuple[str, int]], unicode: bool = True,
           ignore_case: bool = False) -> Row:
    """A text comes with the offset to search it from."""
    row: Row = {"syntax": syntax, "pattern_hex": pattern.encode().hex(), "unicode": unicode,
                "case_insensitive": ignore_case, "texts": []}
    try:
        engine = ENGINES[syntax](pattern.encode(), unicode, ignore_case)
    except Malformed as error:
        return row | {"error": "syntax", "message": str(error),
                      "may_compile": bool(ANY_LENGTH.search(str(error)))}
    for text, start in texts:
        data, offset = text.encode(), len(text[:start].encode())
        try:
            answers = {"from": offset, "first": engine.first(data, offset) or []}
            if engine.all:
                answers["all"] = engine.all(data)
            row["texts"].append(answers | {"text": text})
        except GaveUp:
            pass
    return row


def random_rows(syntax: str) -> Iterator[Row]:
    first = int(os.environ.get("BRZO_TEST_SEED", 1))
    seconds = int(os.environ.get("BRZO_TEST_SECONDS", 0))
    deadline = time.monotonic() + seconds
    for seed in itertools.count(first):
        if time.monotonic() > deadline if seconds else (
                seed - first >= 60 * int(os.environ.get("BRZO_TEST_PERCENT", 100))):
            return
        chance = random.Random(seed)
        writer = Writer(chance, syntax)
        pattern = writer.pattern()
        texts = [writer.text(pattern) for _ in range(10)]
        yield row_of(syntax, pattern, [(text, chance.choice([0, 0, 1, 2])) for text in texts],
                     chance.random() < 0.8, chance.random() < 0.1)


def class_rows(syntax: str) -> Iterator[Row]:
    """Each named class, on characters whose properties no recent version of Unicode has changed."""
    codes = [*range(0x250), *range(0x2000, 0x2070), 0x3C2, 0x416, 0x61C, 0x663, 0x903, 0x1680,
             0x180E, 0x2160, 0x24B6, 0x3000, 0x30FC, 0x4E09, 0xE000, 0xFF21, 0x1D400, 0x1F600,
             0x10FFFF]
    characters = [chr(code) for code in codes]
    names = "alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit"
    classes = [r"\d", r"\w", r"\s", r"[\w]", r"\b.", r"\h", r"\v", r"\R"]
    for name in names.split():
        classes += [f"[[:{name}:]]", r"\p{%s}" % name.title(), r"[\p{%s}]" % name]
    classes += [r"\p{%s}" % name for name in "L Lu LC Xan Xsp Xwd Xuc Common Katakana Han".split()]
    starts = {"pcre2": ["", "(*UCP)", "(*UCP)(?i)", "(*UCP)(?aP)", "(*UCP)(?aTaW)"],
              "python": ["", "(?a)"], "oniguruma": ["", "(?W)", "(?DS)", "(?P)"]}[syntax]
    for start, each, unicode in itertools.product(starts, classes, [True, False]):
        # In its ASCII encoding, Oniguruma's flag P loses the last character of ASCII.
        if unicode or start != "(?P)":
            yield row_of(syntax, start + each, [(text, 0) for text in characters], unicode)
    # Each character that has another case, against all that it might be taken for.
    families: dict[str, list[str]] = {}
    for each in map(chr, range(0x2000)):
        if unicodedata.ucd_3_2_0.category(each) in ("Ll", "Lu", "Lt"):
            families.setdefault(each.upper().lower()[0], []).append(each)
    for family in families.values():
        if len(family) > 2 and syntax != "oniguruma":
            for each in family:
                texts = [(each + other, 0) for other in family]
                for pattern in (f"(?i).{each}", f"(?i).[{each}0]", rf"(?i)({each})\1"):
                    yield row_of(syntax, pattern, texts)


def collection_rows(syntax: str, name: str) -> Iterator[Row]:
    """Each rule on lines of code and prose, and on texts made from its own pieces."""
    lines: list[str] = []
    for path in (Path(__file__), Path(__file__).with_name("engines.hpp"),
                 Path(__file__).parents[2] / "docs/syntax.md"):
        lines += [line for line in path.read_text().splitlines(True) if line.isascii()]
    chance = random.Random(1)
    for line in (SHARED / f"rules/{name}.jsonl").read_text().splitlines():
        pattern = json.loads(line)["pattern"]
        pieces = re.findall(r"\w+|[^\w\\]", re.sub(r"\\[a-zA-Z]|\(\?[a-z]*[:=!]?", " ", pattern))
        pieces = [each for each in pieces if each not in "()|*+?"] + [" ", "1", "a", "\n"]
        texts = chance.sample(lines, 25)
        for _ in range(25):
            at = chance.randrange(len(pieces))
            texts.append("".join(chance.choice([each, each, each, ""])
                                 for each in pieces[chance.choice([0, at]):][:30]))
        yield row_of(syntax, pattern, [(text, chance.choice([0, 0, 1, 4])) for text in texts])


def outcomes_of(checker: str, rows: Iterable[Row]) -> dict[str, int]:
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen([checker, "--minimal"], stdin=subprocess.PIPE,
                              stdout=output) as process:
            assert process.stdin
            for row in rows:
                process.stdin.write(json.dumps(row).encode() + b"\n")
        output.seek(0)
        lines = output.read().decode(errors="replace").split("\n")[:-1]
    print("\n".join(lines[:-1][:200]))
    assert process.returncode == 0, f"the checker ended with {process.returncode}"
    outcomes: dict[str, int] = json.loads(lines[-1])
    for outcome, count in sorted(outcomes.items()):
        print(f"{count:9} {outcome}")
    return outcomes


def main(checker: str, syntax: str, *jobs: str) -> int:
    try:
        ENGINES[syntax].load()
        if not set(jobs) <= {"random", "classes"} and not SHARED.exists():
            raise OSError(str(SHARED))
    except OSError as error:
        print(f"skipped, for lack of {error}")
        return SKIPPED
    for job in jobs:
        rows = {"random": random_rows, "classes": class_rows}.get(job)
        outcomes = outcomes_of(checker, rows(syntax) if rows else collection_rows(syntax, job))
        assert outcomes["different"] == 0
        assert outcomes["matched"] >= sum(outcomes.values()) * (0.1 if rows else 0.985)
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
