"""Regular expressions in linear time, with the interface of re.

    import brzo as re

What brzo cannot do raises Unsupported. many() compiles several patterns into one pass, and
brzo.columns searches Arrow columns.
"""

from re import (
    A,
    ASCII,
    DEBUG,
    DOTALL,
    I,
    IGNORECASE,
    L,
    LOCALE,
    M,
    MULTILINE,
    S,
    U,
    UNICODE,
    VERBOSE,
    X,
    RegexFlag,
    escape,
)

from ._compiler import compile, many
from ._errors import Unsupported, error
from ._functions import (
    Scanner,
    findall,
    finditer,
    fullmatch,
    match,
    purge,
    search,
    split,
    sub,
    subn,
)
from ._native import Match, Pattern, version as __version__

NOFLAG = RegexFlag(0)
PatternError = error

__all__ = [
    "compile",
    "search",
    "match",
    "fullmatch",
    "findall",
    "finditer",
    "split",
    "sub",
    "subn",
    "escape",
    "purge",
    "many",
    "Pattern",
    "Match",
    "Scanner",
    "error",
    "PatternError",
    "Unsupported",
    "RegexFlag",
    "NOFLAG",
    "A",
    "ASCII",
    "DEBUG",
    "I",
    "IGNORECASE",
    "L",
    "LOCALE",
    "M",
    "MULTILINE",
    "S",
    "DOTALL",
    "U",
    "UNICODE",
    "X",
    "VERBOSE",
    "__version__",
]
