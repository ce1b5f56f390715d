"""Searches each row of an Arrow column.

A column is anything with __arrow_c_array__ or __arrow_c_stream__ that holds strings or binaries:
an array of pyarrow, or a Series of Polars or pandas 3. A pattern is a string or a Pattern. Each
function gives a Result, for pyarrow.chunked_array() or polars.Series(). A null row gives null.
"""

from typing import Any

from ._compiler import compile
from ._native import ArrowInput, Pattern, Result

__all__ = ["contains", "fullmatch", "count", "extract", "replace", "Result"]

_Source = str | bytes | Pattern[Any]


def _fitted(rows: ArrowInput, text: Any) -> Any:
    """For a column of binaries, a str stands for its UTF-8."""
    return text.encode() if rows.is_binary and isinstance(text, str) else text


def contains(column: object, pattern: _Source) -> Result:
    """Whether some part of each row matches."""
    rows = ArrowInput(column)
    return rows.contains(compile(_fitted(rows, pattern)))


def fullmatch(column: object, pattern: _Source) -> Result:
    """Whether all of each row matches."""
    rows = ArrowInput(column)
    return rows.fullmatch(compile(_fitted(rows, pattern)))


def count(column: object, pattern: _Source) -> Result:
    """The number of matches in each row."""
    rows = ArrowInput(column)
    return rows.count(compile(_fitted(rows, pattern)))


def extract(column: object, pattern: _Source) -> Result:
    """A struct with the groups of each row's first match, or null if there is none.

    A field has its group's name, or else its number. It is null if the group took no part.
    """
    rows = ArrowInput(column)
    return rows.extract(compile(_fitted(rows, pattern)))


def replace(column: object, pattern: _Source, template: str | bytes) -> Result:
    """Each row with all its matches replaced, as by brzo.sub()."""
    rows = ArrowInput(column)
    return rows.replace(compile(_fitted(rows, pattern)), _fitted(rows, template))
