"""Over a million calls, errors included, nothing is left behind."""

import ctypes
import gc
import sys
import unittest
import weakref

import brzo
from brzo import columns
from support import need, outcome

need("pyarrow")
import pyarrow  # noqa: E402


class HeapInfo(ctypes.Structure):
    _fields_ = [("counts", ctypes.c_size_t * 10)]


def heap_bytes():
    """What malloc has handed out, if it is glibc's."""
    if call := getattr(ctypes.CDLL(None), "mallinfo2", None):
        call.restype = HeapInfo
        counts = call().counts
        return counts[4] + counts[7]
    return 0


class Leaks(unittest.TestCase):
    def check(self, calls, watched, rounds):
        def run(times):
            for call in calls:
                for _ in range(times):
                    try:
                        call()
                    except (brzo.error, TypeError, ValueError, IndexError, ZeroDivisionError):
                        pass
            gc.collect()
            return (
                [sys.getrefcount(each) for each in watched],
                sys.getallocatedblocks(),
                heap_bytes(),
            )

        run(200)
        references, blocks, heap = run(10)
        after = run(rounds)
        self.assertEqual(after[0], references)
        self.assertLess(after[1] - blocks, rounds / 10)
        self.assertLess(after[2] - heap, 8 * rounds)

    def test_calls_on_texts(self):
        own, raw, rules = (
            brzo.compile(r"(?P<key>\w+)=(\d)?"),
            brzo.compile(rb"(\w)="),
            brzo.many(["(a)", "="]),
        )
        text, far, odd = "".join(["ж=1 ", "b="]), "ж" * 400 + " k=", "a=\udc80"
        data, absent, template = bytearray(b"a=1 b=2"), object(), "".join([r"\2", r"\g<key>"])
        found, strict = own.search(text), brzo.compile("\ue000")
        calls = [
            lambda: own.search(text),
            lambda: own.match(far, 401),
            lambda: own.fullmatch(text, 4),
            lambda: own.findall(text),
            lambda: own.split(odd),
            lambda: list(own.finditer(text)),
            lambda: next(raw.finditer(data)),
            lambda: raw.search(data)[1],
            lambda: raw.subn(data, data),
            lambda: own.sub(template, text),
            lambda: own.sub(lambda each: text, text),
            lambda: own.scanner(text).match(),
            lambda: rules.matching_patterns(text),
            lambda: repr(found),
            lambda: outcome(lambda: found),
            lambda: own.search(text, 3).groupdict(absent),
            lambda: found.expand(template),
            lambda: found.group(1, "key"),
            lambda: own.groupindex,
            lambda: own.search(data),
            lambda: raw.search(text),
            lambda: raw.finditer(data, absent),
            lambda: own.search(text, what=absent),
            lambda: found.group(0, absent),
            lambda: strict.search(odd),
            lambda: own.sub(lambda each: 1 / 0, text),
            lambda: raw.sub(lambda each: absent, data),
            lambda: own.sub(r"\g<none>", text),
        ]
        self.check(
            calls, [own, raw, text, far, odd, data, absent, template, brzo.Match, found], 40_000
        )
        data.clear()  # This fails while a buffer is held.

    def test_compiling(self):
        def compile_anew(pattern):
            brzo.purge()
            return brzo.search(pattern, "a").lastgroup

        self.check(
            [
                lambda: compile_anew("(?P<n>a)"),
                lambda: compile_anew("("),
                lambda: compile_anew(r"(.+)\1"),
                lambda: brzo.many(["a", "b"]),
            ],
            [brzo.Pattern],
            2000,
        )

    def test_calls_on_columns(self):
        before = pyarrow.total_allocated_bytes()
        rows, numbers = pyarrow.chunked_array([["a=1", None], ["b="]]), pyarrow.array([1])
        own = brzo.compile(r"(\w)=(\d)?")
        self.check(
            [
                lambda: columns.contains(rows, own),
                lambda: columns.count(rows.chunk(0), own).__arrow_c_stream__(),
                lambda: pyarrow.chunked_array(columns.extract(rows, own)),
                lambda: pyarrow.chunked_array(columns.replace(rows, own, r"\2é")),
                lambda: columns.contains(numbers, own),
                lambda: columns.contains(rows, b"a"),
                lambda: columns.extract(rows, "a"),
            ],
            [own, rows, numbers],
            10_000,
        )
        rows = numbers = None
        self.assertEqual(pyarrow.total_allocated_bytes(), before)

    def test_a_text_that_holds_its_own_match_is_collected(self):
        class Text(str):
            pass

        class Data(bytearray):
            pass

        for text, pattern in ((Text("a"), "a"), (Data(b"a"), b"a")):
            text.found, text.all = brzo.match(pattern, text), brzo.finditer(pattern, text)
            alive = weakref.ref(text)
        del text
        gc.collect()
        self.assertIsNone(alive())


if __name__ == "__main__":
    unittest.main()
