"""Reads the template of sub() or expand(), in re's notation."""

import functools
import re
from collections.abc import Iterator
from typing import Any

from ._errors import error, malformed
from ._native import Pattern

_TOKEN = re.compile(
    r"""
    \\(?P<octal>0[0-7]{0,2}|[0-7]{3})
  | \\(?P<number>[0-9]{1,2})
  | \\g<(?P<group>[^>]+)>
  | \\(?P<escaped>.?)
  | [^\\]+""",
    re.X | re.S,
)
_CONTROLS = dict(zip("abfnrtv\\", "\a\b\f\n\r\t\v\\"))


def _numbers(pattern: Pattern[Any], group: str, is_bytes: bool) -> tuple[int, ...] | None:
    """The group's number in each of the patterns, or -1. None if this is no way to name one."""
    if group.isascii() and group.isdigit():
        number = int(group) if len(group) < 100 else -1
        numbers = tuple(
            number if number <= count else -1 for count, _ in pattern._groups_by_pattern
        )
        return numbers if max(numbers, default=0) >= 0 else None
    if not group.isidentifier() or is_bytes and not group.isascii():
        return None
    numbers = tuple(names.get(group, -1) for _, names in pattern._groups_by_pattern)
    if max(numbers, default=0) < 0:
        raise IndexError(f"unknown group name {group!r}")
    return numbers


def _literal(token: re.Match[str]) -> str | None:
    """None if it is malformed."""
    if octal := token["octal"]:
        return chr(int(octal, 8)) if int(octal, 8) <= 0xFF else None
    letter = token["escaped"]
    if letter in _CONTROLS:
        return _CONTROLS[letter]
    return None if letter == "" or letter and letter.isascii() and letter.isalpha() else token[0]


def _ask_re(pattern: Pattern[Any], template: Any) -> None:
    """Tries the template with a pattern that has the same groups."""
    names = {number: f"?P<{name}>" for name, number in pattern.groupindex.items()}
    groups: Any = "".join(f"({names.get(number + 1, '')})" for number in range(pattern.groups))
    re.compile(groups.encode() if isinstance(template, bytes) else groups).sub(
        template, template[:0]
    )


def _pieces(pattern: Pattern[Any], template: str | bytes) -> Iterator[Any]:
    is_bytes = isinstance(template, bytes)
    text = template.decode("latin-1") if isinstance(template, bytes) else template
    for token in _TOKEN.finditer(text):
        group = token["number"] or token["group"]
        piece = _numbers(pattern, group, is_bytes) if group else _literal(token)
        if piece is None:
            raise error(
                f"{token[0]} is neither an escape nor a group of the pattern",
                template,
                token.start(),
            )
        yield piece.encode("latin-1") if is_bytes and isinstance(piece, str) else piece


@functools.lru_cache(maxsize=512, typed=True)
def parse(pattern: Pattern[Any], template: str | bytes) -> tuple[Any, ...]:
    """Its pieces: each a literal, or a tuple with a group's number in each of the patterns."""
    try:
        return tuple(_pieces(pattern, template))
    except (error, IndexError) as own:
        if len(pattern._groups_by_pattern) != 1:
            raise
        raise malformed(own, lambda: _ask_re(pattern, template)) from None
