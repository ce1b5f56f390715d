"""From a pattern and flags, as re takes them, to a Pattern."""

import copyreg
import functools
import operator
import re
import sys
import unicodedata
from collections.abc import Iterable
from typing import Any, AnyStr

from ._errors import Unsupported, error, malformed
from ._native import Pattern, make_pattern

_LETTERS = {
    "a": re.A.value,
    "i": re.I.value,
    "L": re.L.value,
    "m": re.M.value,
    "s": re.S.value,
    "u": re.U.value,
    "x": re.X.value,
}
_ASCII, _LOCALE, _UNICODE, _VERBOSE = (_LETTERS[letter] for letter in "aLux")

# What may stand before the first part that matches anything.
_OPENING = re.compile(
    r"\(\?([aiLmsux]+)\)|\(\?#(?:\\.|[^\\)])*\)|([ \t-\r]|#(?:\\.|[^\\\n])*)", re.S
)
# The engine has no names of characters, and reads only UTF-8.
_SPELLED_OUT = re.compile(r"\\N\{([^{}\n]*)\}|\\?([\ud800-\udfff])|\\.", re.S)
# Without one of these, a pattern treats U+D800 to U+E000 alike.
_HIGH_CHARACTER = re.compile(r"[^\0-\ud7ff]|\\u[d-fD-F]|\\U")


def _opening_flags(text: str, flags: int) -> int:
    """The flags, with those that the pattern starts with, as in (?i)a."""
    at = 0
    while (found := _OPENING.match(text, at)) and (flags & _VERBOSE or not found[2]):
        for letter in found[1] or "":
            flags |= _LETTERS[letter]
        at = found.end()
    return flags


def _spell_out(found: re.Match[str]) -> str:
    try:
        return f"\\U{ord(found[2] or unicodedata.lookup(found[1] or '')):08x}"
    except (KeyError, TypeError, UnicodeError):
        return found[0]


class _Source:
    """One pattern, and how it is spelled for the engine."""

    def __init__(self, given: Any, flags: int) -> None:
        if not isinstance(given, (str, bytes)):
            raise TypeError(
                f"expected the text of a pattern, a str or bytes, got {type(given).__name__!r}"
            )
        self.is_bytes = isinstance(given, bytes)
        self.encoding = "latin-1" if self.is_bytes else "utf-8"
        # These drop any subclass.
        self.pattern: Any = (
            bytes(memoryview(given)) if isinstance(given, bytes) else "".join([given, ""])
        )
        self.original = text = self.pattern.decode("latin-1") if self.is_bytes else self.pattern
        self.given_flags = flags
        self.flags = _opening_flags(text, flags)
        self._check_flags()
        if not self.is_bytes and ("\\N" in text or not text.isascii()):
            text = _SPELLED_OUT.sub(_spell_out, text)
        if sys.version_info >= (3, 14) and "\\z" in text:
            # There it is a second way to write \Z, and the standard library uses it.
            text = re.sub(r"\\.", lambda found: found[0].replace("z", "Z"), text)
        self.takes_surrogates = not _HIGH_CHARACTER.search(text)
        letters = "".join(each for each in "aimsx" if flags & _LETTERS[each])
        self.prefix = f"(?{letters})" if letters else ""
        self.spelling = (self.prefix + text).encode(self.encoding, "backslashreplace")

    def _check_flags(self) -> None:
        kinds = self.flags & (_ASCII | _LOCALE | _UNICODE)
        if kinds & (kinds - 1) or kinds & (_UNICODE if self.is_bytes else _LOCALE):
            raise malformed(error("these flags do not go together", self.pattern), self._ask_re)
        if kinds == _LOCALE:
            raise Unsupported(
                "the flag LOCALE is not supported; decode the text, and use a str pattern",
                self.pattern,
            )
        if self.flags & re.DEBUG.value:
            raise Unsupported(
                "the flag DEBUG is not supported; `brzo dump` shows a pattern's table", self.pattern
            )

    def _ask_re(self) -> None:
        re.compile(self.pattern, self.given_flags)

    def error(self, is_malformed: bool, message: bytes, offset: int) -> error:
        """Of the engine's, whose offset is in the spelling."""
        before = self.spelling[:offset].decode(self.encoding, "ignore").removeprefix(self.prefix)
        pos = len(before) if self.original.startswith(before) else None
        own = (error if is_malformed else Unsupported)(
            message.decode(errors="replace"), self.pattern, pos
        )
        # A count that re cannot hold, or a name that no character has, is no matter of support.
        if is_malformed or b"\\N" in self.spelling or re.search(rb"\d{10}", self.spelling):
            return malformed(own, self._ask_re)
        return own


def _make(whole: Any, sources: list[_Source], flags: int) -> Pattern[Any]:
    is_bytes = any(each.is_bytes for each in sources)
    if not is_bytes and not flags & _ASCII:
        flags |= _UNICODE
    made = make_pattern(
        whole,
        flags,
        [each.spelling for each in sources],
        is_bytes,
        all(each.takes_surrogates for each in sources),
    )
    if isinstance(made, Pattern):
        return made
    is_malformed, message, offset, index = made
    if isinstance(whole, tuple) and index is None:
        raise Unsupported(message.decode(errors="replace"))
    fault = sources[index or 0].error(is_malformed, message, offset)
    if index is not None:
        fault.pattern_index = index
        fault.args = (f"pattern {index}: {fault}",)
    raise fault


@functools.lru_cache(maxsize=512, typed=True)
def cached(pattern: Any, flags: int) -> Pattern[Any]:
    """As compile(), but for a Pattern it may give another that is equal."""
    if isinstance(pattern, (Pattern, re.Pattern)):
        if flags:
            raise ValueError("a compiled pattern has its flags already; pass none with it")
        return pattern if isinstance(pattern, Pattern) else cached(pattern.pattern, pattern.flags)
    source = _Source(pattern, operator.index(flags))
    return _make(source.pattern, [source], source.flags)


def compile(
    pattern: AnyStr | Pattern[AnyStr] | re.Pattern[AnyStr], flags: int = 0
) -> Pattern[AnyStr]:
    """Compiles a pattern. The last 512 are remembered."""
    return pattern if isinstance(pattern, Pattern) and not flags else cached(pattern, flags)


def many(patterns: Iterable[AnyStr], flags: int = 0) -> Pattern[AnyStr]:
    """Compiles several patterns into one pass.

    The leftmost match wins, and then the earlier pattern. A Match has the pattern_index and the
    groups of the pattern that made it.
    """
    if isinstance(patterns, (str, bytes)):
        raise TypeError("many() takes a list of patterns; for one, use compile()")
    flags = operator.index(flags)
    sources = [_Source(each, flags) for each in patterns]
    if len({each.is_bytes for each in sources}) > 1:
        raise TypeError("the patterns of many() must be all str or all bytes")
    return _make(tuple(each.pattern for each in sources), sources, flags)


def describe(pattern: Pattern[Any]) -> str:
    """A Pattern's repr. It is re's, which under `import brzo as re` makes the same again."""
    is_list = isinstance(pattern.pattern, tuple)
    flags = pattern.flags & ~_UNICODE
    known = sorted((flag for flag in re.RegexFlag if flag & flags), key=int)
    names = [f"re.{flag.name}" for flag in known]
    if rest := flags & ~sum(map(int, known)):
        names.append(hex(rest))
    arguments = [repr(pattern.pattern)[:200], "|".join(names)]
    return f"{'brzo.many' if is_list else 're.compile'}({', '.join(filter(None, arguments))})"


def _reduce(pattern: Pattern[Any]) -> tuple[Any, tuple[Any, int]]:
    return many if isinstance(pattern.pattern, tuple) else compile, (pattern.pattern, pattern.flags)


# A pickle names these two, so it must be by the names that stay.
compile.__module__ = many.__module__ = "brzo"
copyreg.pickle(Pattern, _reduce)
