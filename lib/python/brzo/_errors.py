"""The package's exceptions."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

_Own = TypeVar("_Own")


class error(re.error):
    """A pattern or template is malformed. It has the attributes of re.error."""

    __module__ = "brzo"
    pattern_index: int | None = None
    """Which pattern of many() is at fault."""


class Unsupported(error):
    """A pattern needs what brzo cannot do. The message says why, and what to write instead."""

    __module__ = "brzo"


def malformed(own: _Own, attempt: Callable[[], Any]) -> _Own | error:
    """The error that re raises in the same attempt, or our own if it raises none.

    Ported code may test the message and position of an error, so those are re's.
    """
    try:
        attempt()
    except re.error as theirs:
        return error(theirs.msg, theirs.pattern, theirs.pos)
    return own
