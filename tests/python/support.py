"""What the tests of the Python module share."""

import importlib.util
import itertools
import os
import random
import re
import sys
import time
import warnings
from pathlib import Path

import brzo

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "tests/peers"))
from random_patterns import Writer  # noqa: E402


def skip(reason):
    print(f"skipped, for lack of {reason}")
    sys.exit(77)


def need(*packages):
    """Skips the whole file unless these are installed."""
    for name in packages:
        if importlib.util.find_spec(name) is None:
            skip(name)


def chances(count):
    """A seed and a Random for each trial, by the same settings as the C++ tests."""
    first = int(os.environ.get("BRZO_TEST_SEED", 1))
    seconds = int(os.environ.get("BRZO_TEST_SECONDS", 0))
    deadline = time.monotonic() + seconds
    count = count * int(os.environ.get("BRZO_TEST_PERCENT", 100)) // 100
    for seed in itertools.count(first):
        if time.monotonic() > deadline if seconds else seed - first >= count:
            return
        yield seed, random.Random(seed)


def random_pattern(chance, is_bytes=False):
    """The Patterns of re and brzo, and a function that makes texts; None if one refuses it."""
    writer = Writer(chance, "python")
    pattern = writer.pattern()
    flags = sum(flag for flag in (re.I, re.M, re.S, re.X, re.A) if chance.random() < 0.12)
    encode = str.encode if is_bytes else str
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            theirs = re.compile(encode(pattern), flags)
    except (re.error, ValueError, OverflowError):
        return None
    try:
        return theirs, brzo.compile(encode(pattern), flags), lambda: encode(writer.text(pattern))
    except brzo.error as error:
        # Python 3.10 takes a few patterns that 3.13 does not.
        if isinstance(error, brzo.Unsupported) or sys.version_info < (3, 11):
            return None
        raise


def outcome(call, *arguments, **named):
    """What a call gives, with each Match spelled out; or the kind of error that it raises."""
    try:
        return plain(call(*arguments, **named))
    except re.error as error:
        return "error", error.msg, error.pos
    except (TypeError, ValueError, IndexError, OverflowError) as error:
        return type(error).__name__


def plain(value):
    if isinstance(value, (re.Match, brzo.Match)):
        return (
            [value.span(group) for group in range(value.re.groups + 1)],
            value.regs,
            value[0],
            value.groups(),
            value.groups(7),
            value.groupdict(),
            value.start(),
            value.end(),
            value.lastindex,
            value.lastgroup,
            value.pos,
            value.endpos,
            value.string,
        )
    if isinstance(value, (list, tuple)) or hasattr(value, "__next__"):
        return type(value) is tuple, [plain(each) for each in value]
    return type(value), value
