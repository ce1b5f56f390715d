"""The functions that take a pattern and a string together."""

import re
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Any, AnyStr, TypeAlias

from . import _template
from ._compiler import cached, many
from ._native import Match, Pattern

_Source: TypeAlias = AnyStr | Pattern[AnyStr] | re.Pattern[AnyStr]
_Replacement: TypeAlias = AnyStr | Callable[[Match[AnyStr]], AnyStr]
_ABSENT: Any = type("_Absent", (int,), {})()


def search(pattern: _Source[AnyStr], string: Any, flags: int = 0) -> Match[AnyStr] | None:
    """The first match in the string, or None."""
    return cached(pattern, flags).search(string)


def match(pattern: _Source[AnyStr], string: Any, flags: int = 0) -> Match[AnyStr] | None:
    """The match at the start of the string, or None."""
    return cached(pattern, flags).match(string)


def fullmatch(pattern: _Source[AnyStr], string: Any, flags: int = 0) -> Match[AnyStr] | None:
    """The match of the whole string, or None."""
    return cached(pattern, flags).fullmatch(string)


def findall(pattern: _Source[AnyStr], string: Any, flags: int = 0) -> list[Any]:
    """A list with an item for each match: its text, its one group, or a tuple of its groups."""
    return cached(pattern, flags).findall(string)


def finditer(pattern: _Source[AnyStr], string: Any, flags: int = 0) -> Iterator[Match[AnyStr]]:
    """An iterator that gives a Match for each match."""
    return cached(pattern, flags).finditer(string)


def _by_position(function: str, limit: str, rest: tuple[int, ...], *named: int) -> tuple[int, int]:
    """The limit and flags of a call that gave some by position, which re warns of from 3.13 on."""
    required = 2 if function == "split" else 3
    if len(rest) > 2:
        raise TypeError(
            f"{function}() takes from {required} to {required + 2} positional arguments "
            f"but {required + len(rest)} were given"
        )
    for name, value, _ in zip((limit, "flags"), named, rest):
        if value is not _ABSENT:
            raise TypeError(f"{function}() got multiple values for argument {name!r}")
    if sys.version_info >= (3, 13):
        warnings.warn(f"{limit!r} is passed as positional argument", DeprecationWarning, 3)
    return rest[0], (*rest, named[1])[1]


def split(
    pattern: _Source[AnyStr], string: Any, *rest: int, maxsplit: int = _ABSENT, flags: int = _ABSENT
) -> list[AnyStr | Any]:
    """The pieces between matches, with the groups of each match between them."""
    if rest:
        maxsplit, flags = _by_position("split", "maxsplit", rest, maxsplit, flags)
    return cached(pattern, flags).split(string, maxsplit)


def sub(
    pattern: _Source[AnyStr],
    repl: _Replacement[AnyStr],
    string: Any,
    *rest: int,
    count: int = _ABSENT,
    flags: int = _ABSENT,
) -> AnyStr:
    """The string with each match replaced, by a template or by what a function makes of its Match.

    In a template, \\1 and \\g<name> stand for groups. A count other than 0 is the most to replace.
    """
    if rest:
        count, flags = _by_position("sub", "count", rest, count, flags)
    result: AnyStr = cached(pattern, flags).sub(repl, string, count)
    return result


def subn(
    pattern: _Source[AnyStr],
    repl: _Replacement[AnyStr],
    string: Any,
    *rest: int,
    count: int = _ABSENT,
    flags: int = _ABSENT,
) -> tuple[AnyStr, int]:
    """What sub() gives, and the number of matches that it replaced."""
    if rest:
        count, flags = _by_position("subn", "count", rest, count, flags)
    return cached(pattern, flags).subn(repl, string, count)


def purge() -> None:
    """Forgets the compiled patterns and templates that were remembered."""
    cached.cache_clear()
    _template.parse.cache_clear()


class Scanner:
    """A lexer, from pairs of a pattern and an action. The first pattern that matches wins.

    An action is a function of the scanner and the token's text, or else the token's value. A value
    of None is left out.
    """

    def __init__(self, lexicon: Iterable[tuple[Any, Any]], flags: int = 0) -> None:
        self.lexicon = list(lexicon)
        self.scanner: Pattern[Any] = many([pattern for pattern, _ in self.lexicon], flags)

    def scan(self, string: AnyStr) -> tuple[list[Any], AnyStr]:
        """The values of the tokens, and the rest of the string, at which no pattern matches."""
        values, done = [], 0
        while (found := self.scanner.match(string, done)) and found.end() > done:
            self.match, done = found, found.end()
            action = self.lexicon[found.pattern_index][1]
            values.append(action(self, found[0]) if callable(action) else action)
        return [value for value in values if value is not None], string[done:]
