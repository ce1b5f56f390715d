"""PCRE2, Oniguruma and Python's re, each behind the same two calls.

A text and a pattern are bytes, and so are offsets. A match is a list with [start, end] or None for
each group.
"""

import ctypes
import re
import sys
import warnings
from pathlib import Path
from typing import Any

Match = list[list[int] | None]

SIZE = ctypes.c_size_t
POINTER = ctypes.c_void_p


class Malformed(Exception):
    """The engine refuses the pattern."""


class GaveUp(Exception):
    """The engine ran out of steps, or failed in some other way."""


def library(name: str) -> ctypes.CDLL:
    """The one that lies beside this Python, as in a conda environment."""
    for path in sorted(Path(sys.prefix, "lib").glob(f"lib{name}.*")):
        if path.suffix in (".so", ".dylib"):
            return ctypes.CDLL(str(path))
    raise OSError(f"lib{name} in {sys.prefix}")


def call(function: Any, result: Any, *arguments: Any) -> Any:
    function.restype = result
    return function(*arguments)


class Pcre2:
    lib: Any
    context: Any
    UTF, CASELESS, NOT_EMPTY_AT_START, UNSET = 0x80000, 8, 8, SIZE(-1).value
    # With the check, a nested lookbehind cannot see far before the offset.
    NO_UTF_CHECK = 0x40000000
    # Its optimisations are off, so that it backtracks just as its manual says.
    PLAIN = 0x4000 | 0x8000 | 0x10000

    @classmethod
    def load(cls) -> None:
        cls.lib = library("pcre2-8")
        version = ctypes.create_string_buffer(64)
        cls.lib.pcre2_config_8(11, version)
        if not version.value.startswith(b"10.47"):
            raise OSError("PCRE2 10.47")
        cls.context = POINTER(call(cls.lib.pcre2_match_context_create_8, POINTER, None))
        cls.lib.pcre2_set_match_limit_8(cls.context, 1_000_000)

    def __init__(self, pattern: bytes, unicode: bool, ignore_case: bool = False) -> None:
        self.code: Any = None
        self.data: Any = None
        error, offset = ctypes.c_int(), SIZE()
        flags = self.PLAIN | self.UTF * unicode | self.CASELESS * ignore_case
        self.code = POINTER(call(self.lib.pcre2_compile_8, POINTER, pattern, SIZE(len(pattern)),
                                 flags, ctypes.byref(error), ctypes.byref(offset), None))
        if not self.code:
            message = ctypes.create_string_buffer(256)
            self.lib.pcre2_get_error_message_8(error, message, SIZE(256))
            raise Malformed(message.value.decode())
        self.data = POINTER(call(self.lib.pcre2_match_data_create_from_pattern_8, POINTER,
                                 self.code, None))

    def __del__(self) -> None:
        self.lib.pcre2_match_data_free_8(self.data)
        self.lib.pcre2_code_free_8(self.code)

    def first(self, text: bytes, start: int, flags: int = 0) -> Match | None:
        count = self.lib.pcre2_match_8(self.code, text, SIZE(len(text)), SIZE(start),
                                       flags | self.NO_UTF_CHECK, self.data, self.context)
        if count == -1:
            return None
        if count < 0:
            raise GaveUp
        ends = call(self.lib.pcre2_get_ovector_pointer_8, ctypes.POINTER(SIZE), self.data)
        return [ends[2 * at:2 * at + 2] if at < count and ends[2 * at] != self.UNSET else None
                for at in range(self.lib.pcre2_get_ovector_count_8(self.data))]

    def all(self, text: bytes) -> Match:
        spans: Match = []
        start = flags = 0
        while (match := self.first(text, start, flags)) and match[0]:
            spans.append(match[0])
            start = match[0][1]
            is_empty = call(self.lib.pcre2_get_startchar_8, SIZE, self.data) == start
            flags = self.NOT_EMPTY_AT_START * is_empty
        return spans


class Oniguruma:
    lib: Any
    encodings: Any
    region: Any
    CAPTURE_GROUP, IGNORE_CASE = 256, 1

    class Region(ctypes.Structure):
        _fields_ = [("allocated", ctypes.c_int), ("count", ctypes.c_int),
                    ("starts", ctypes.POINTER(ctypes.c_int)),
                    ("ends", ctypes.POINTER(ctypes.c_int))]

    @classmethod
    def address(cls, name: str) -> ctypes.c_void_p:
        return POINTER(ctypes.addressof(ctypes.c_char.in_dll(cls.lib, name)))

    @classmethod
    def load(cls) -> None:
        cls.lib = library("onig")
        if call(cls.lib.onig_version, ctypes.c_char_p) != b"6.9.10":
            raise OSError("Oniguruma 6.9.10")
        cls.encodings = (POINTER * 2)(*map(cls.address, ["OnigEncodingASCII", "OnigEncodingUTF8"]))
        cls.lib.onig_initialize(cls.encodings, 2)
        cls.lib.onig_set_retry_limit_in_match(ctypes.c_ulong(1_000_000))
        cls.region = call(cls.lib.onig_region_new, ctypes.POINTER(cls.Region))

    @staticmethod
    def places(data: Any, *offsets: int) -> list[ctypes.c_void_p]:
        first = ctypes.cast(data, POINTER).value or 0
        return [POINTER(first + offset) for offset in offsets]

    def __init__(self, pattern: bytes, unicode: bool, ignore_case: bool = False) -> None:
        self.code = POINTER()
        # A branch that never matches turns off the shortcuts of its search, which miss some starts.
        pattern = b"(?!)|" + pattern
        details = (POINTER * 3)()
        error = self.lib.onig_new(ctypes.byref(self.code), *self.places(pattern, 0, len(pattern)),
                                  self.CAPTURE_GROUP | self.IGNORE_CASE * ignore_case,
                                  POINTER(self.encodings[unicode]),
                                  self.address("OnigSyntaxOniguruma"), details)
        if error:
            message = ctypes.create_string_buffer(256)
            self.lib.onig_error_code_to_str(message, error, details)
            raise Malformed(message.value.decode(errors="replace"))

    def __del__(self) -> None:
        self.lib.onig_free(self.code)

    def first(self, text: bytes, start: int) -> Match | None:
        places = self.places(text, 0, len(text), start, len(text))
        result = self.lib.onig_search(self.code, *places, self.region, 0)
        if result == -1:
            return None
        if result < 0:
            raise GaveUp
        found = self.region.contents
        return [[found.starts[at], found.ends[at]] if found.starts[at] >= 0 else None
                for at in range(found.count)]

    all = None


class Python:
    @classmethod
    def load(cls) -> None:
        if sys.version_info[:2] != (3, 13):
            raise OSError("Python 3.13")
        warnings.simplefilter("ignore")

    def __init__(self, pattern: bytes, unicode: bool, ignore_case: bool = False) -> None:
        self.unicode = unicode
        try:
            self.code = re.compile(self.native(pattern), re.IGNORECASE * ignore_case)
        except (re.error, OverflowError, ValueError) as error:
            raise Malformed(str(error)) from None

    def native(self, data: bytes) -> Any:
        return data.decode() if self.unicode else data

    def span(self, text: Any, span: tuple[int, int]) -> list[int]:
        return [len(text[:at].encode()) if self.unicode else at for at in span]

    def first(self, text: bytes, start: int) -> Match | None:
        own = self.native(text)
        try:
            match = self.code.search(own, len(self.native(text[:start])))
        except SystemError:
            raise GaveUp from None
        if match is None:
            return None
        return [self.span(own, span) if span[0] >= 0 else None for span in match.regs]

    def all(self, text: bytes) -> Match:
        own = self.native(text)
        try:
            return [self.span(own, match.span()) for match in self.code.finditer(own)]
        except SystemError:
            raise GaveUp from None


ENGINES: dict[str, Any] = {"pcre2": Pcre2, "python": Python, "oniguruma": Oniguruma}
