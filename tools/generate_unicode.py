#!/usr/bin/env python3
"""Write the tables in lib/src/charset/generated from the Unicode data in ICU's common library.

For example, with conda-forge's ICU:
    micromamba create --prefix build/icu --channel conda-forge icu=78
    tools/generate_unicode.py build/icu/lib/libicuuc.so
"""

import argparse
import ctypes
import itertools
import re
import sys
import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import Any

Ranges = list[tuple[int, int]]

OUTPUT = Path(__file__).resolve().parent.parent / "lib/src/charset/generated"
LAST_CODE_POINT = 0x10FFFF
# Those of the database's PropList, DerivedCoreProperties, DerivedBinaryProperties and emoji-data.
BINARY_PROPERTIES = """
    AHex Alpha Bidi_C Bidi_M Cased CI CWCF CWCM CWL CWT CWU Dash Dep DI Dia EBase EComp EMod Emoji
    EPres Ext ExtPict Gr_Base Gr_Ext Gr_Link Hex Hyphen IDC Ideo IDS IDSB IDST IDSU Join_C LOE Lower
    ID_Compat_Math_Continue ID_Compat_Math_Start Math MCM NChar Pat_Syn Pat_WS PCM QMark Radical RI
    SD STerm Term UIdeo Upper VS WSpace XIDC XIDS""".split()
# The year in the notice of each version's data files.
YEARS = {"17.0.0": 2025}

# unicode.cpp reads numbers in these digits: five bits each, the lowest first.
FINAL_DIGIT = ord("#")
INNER_DIGIT = ord("]")


class Icu:
    """The few functions of ICU that the tables need."""

    def __init__(self, path: Path) -> None:
        self.library = ctypes.CDLL(str(path.resolve()))
        # A function's name may end in ICU's own version.
        for self.suffix in ["", *(f"_{release}" for release in range(60, 200))]:
            if hasattr(self.library, f"u_foldCase{self.suffix}"):
                return
        raise OSError(f"{path} is not ICU's common library, libicuuc")

    def function(self, name: str, result: Any = ctypes.c_int32) -> Any:
        function = getattr(self.library, name + self.suffix)
        function.restype = result
        return function

    def unicode_version(self) -> str:
        numbers = (ctypes.c_uint8 * 4)()
        self.function("u_getUnicodeVersion", None)(numbers)
        return ".".join(map(str, numbers[:3]))

    def ranges(self, name: str) -> Ranges:
        """The characters that have a property, such as `Alpha` or `sc=Grek`."""
        status, first, last = ctypes.c_int(), ctypes.c_int32(), ctypes.c_int32()
        pattern = f"[:{name}:]"
        units = (ctypes.c_uint16 * len(pattern))(*map(ord, pattern))
        found = ctypes.c_void_p(self.function("uset_openPattern", ctypes.c_void_p)(
            units, len(units), ctypes.byref(status)))
        if status.value > 0:
            raise OSError(f"this ICU does not know {name}")
        result = []
        for item in range(self.function("uset_getItemCount")(found)):
            self.function("uset_getItem")(found, item, ctypes.byref(first), ctypes.byref(last),
                                          None, 0, ctypes.byref(status))
            result.append((first.value, last.value))
        self.function("uset_close", None)(found)
        return result

    def names(self, name: str, *value: int) -> list[str]:
        """Every name of a property, or of one of its values."""
        lookup = self.function(f"u_getProperty{'Value' if value else ''}Name", ctypes.c_char_p)
        number = self.function("u_getPropertyEnum")(name.encode())
        found = (lookup(number, *value, choice) for choice in range(4))
        return [each.decode() for each in found if each]

    def values(self, name: str) -> list[list[str]]:
        """The names of each value of an enumerated property."""
        # ICU 78 gives 0 as the last value of InCB, so this does not ask.
        return [names for value in range(1024) if (names := self.names(name, value))]

    def category_groups(self) -> list[list[str]]:
        """The names of each union of general categories."""
        mask = self.function("u_getPropertyEnum")(b"gcm")
        return [self.names("gcm", self.function("u_getPropertyValueEnum")(mask, group.encode()))
                for group in [*"CLMNPSZ", "LC"]]


def merged(ranges: Iterable[tuple[int, int]]) -> Ranges:
    result: Ranges = []
    for first, last in sorted(ranges):
        if result and first <= result[-1][1] + 1:
            result[-1] = (result[-1][0], max(last, result[-1][1]))
        else:
            result.append((first, last))
    return result


def loose(name: str) -> str:
    return re.sub(r"[ _-]", "", name).lower()


def named_sets(icu: Icu) -> dict[str, Ranges]:
    """Each set under every name: as in `sc=greek` for a value, and bare for a binary property."""
    sets = {name: icu.ranges(name) for name in ("any", "ascii", "assigned")}
    for name in BINARY_PROPERTIES:
        sets.update(dict.fromkeys(map(loose, icu.names(name)), icu.ranges(name)))
    for kind in "gc", "sc", "gcb", "incb":
        values = icu.values(kind) + (icu.category_groups() if kind == "gc" else [])
        for names in values:
            ranges = icu.ranges(f"{kind}={names[0]}")
            if ranges:
                sets.update({f"{kind}={loose(name)}": ranges for name in names})
    # A character's extensions replace its script, so Common and Inherited lose members.
    for name in [name for name in sets if name.startswith("sc=")]:
        extended = icu.ranges(f"scx={name[3:]}")
        if extended != sets[name]:
            sets[f"scx={name[3:]}"] = extended
    sets["gc=l&"] = sets["gc=lc"]
    sets["word"] = merged(itertools.chain.from_iterable(
        sets[name] for name in ("alpha", "joinc", "gc=m", "gc=nd", "gc=pc")))
    return sets


def encoded(ranges: Ranges) -> str:
    """Each end of each range, as its distance from the end before it."""
    digits = []
    previous = 0
    for end in (end for span in ranges for end in span):
        number, previous = end - previous, end
        while number >= 32:
            digits.append(INNER_DIGIT + number % 32)
            number //= 32
        digits.append(FINAL_DIGIT + number)
    return bytes(digits).decode("ascii")


def fold_runs(icu: Icu) -> list[tuple[int, int, int]]:
    """Runs (first, last, distance to a partner); distance 0 is a run of neighbouring pairs."""
    orbits: dict[int, list[int]] = {}
    fold = icu.function("u_foldCase")
    for code in range(LAST_CODE_POINT + 1):
        if (folded := fold(code, 0)) != code:
            orbits.setdefault(folded, [folded]).append(code)
    pieces = []
    for orbit in orbits.values():
        if max(orbit) - min(orbit) == 1:
            pieces.append((min(orbit), max(orbit), 0, True))
        else:
            pieces += [(one, one, other - one, len(orbit) == 2)
                       for one in orbit for other in orbit if one != other]
    runs: list[tuple[int, int, int]] = []
    can_grow = False
    for first, last, distance, is_pair in sorted(pieces):
        if can_grow and is_pair and runs[-1][1:] == (first - 1, distance):
            first = runs.pop()[0]
        runs.append((first, last, distance))
        can_grow = is_pair
    return runs


def notice(version: str) -> str:
    """The version, and Unicode's own lines on copyright and terms of use."""
    text = [f"From the Unicode Character Database {version}, re-encoded by "
            "tools/generate_unicode.py. Do not edit.",
            f"© {YEARS[version]} Unicode®, Inc.",
            "Unicode and the Unicode Logo are registered trademarks of Unicode, Inc. in the U.S. "
            "and other countries.",
            "For terms of use and license, see https://www.unicode.org/terms_of_use.html"]
    return "".join(f"// {part}\n" for line in text for part in textwrap.wrap(line, 97))


def initialisers(rows: Iterable[Iterable[object]]) -> str:
    items = ("{" + ",".join(map(str, row)) + "}," for row in rows)
    return textwrap.fill(" ".join(items), 100, break_long_words=False, break_on_hyphens=False)


def string_literal(digits: str) -> str:
    lines = (digits[at:at + 95] for at in range(0, len(digits), 95))
    return "\n".join(f'R"({line})"' for line in lines)


def generate(icu: Icu) -> dict[str, str]:
    """The text of each generated file."""
    codes = {name: encoded(ranges) for name, ranges in sorted(named_sets(icu).items())}
    values = "".join(dict.fromkeys(code for name, code in codes.items() if "=" in name))
    binary = "".join(dict.fromkeys(code for name, code in codes.items() if "=" not in name))
    rows = [(f'"{name}"', (values + binary).index(code), len(code))
            for name, code in codes.items()]
    version = icu.unicode_version()
    files = {
        "values.inc": ("The ranges of categories, scripts and breaks.", string_literal(values)),
        "binary.inc": ("The ranges of binary properties.", string_literal(binary)),
        "names.inc": ("The names of sets, sorted, with their places in values.inc + binary.inc.",
                      initialisers(rows)),
        "folds.inc": ("Simple case folding, as sorted runs.", initialisers(fold_runs(icu))),
        "version.inc": ("Unicode's version, two digits to each of its numbers.",
                        "".join(number.zfill(2) for number in version.split("."))),
    }
    return {name: f"// {job}\n{notice(version)}{body}\n" for name, (job, body) in files.items()}


def stored(name: str) -> str:
    path = OUTPUT / name
    return path.read_text(encoding="utf-8") if path.exists() else ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("library", type=Path, help="the path of libicuuc")
    parser.add_argument("--check", action="store_true",
                        help="write nothing, and exit with 1 if a table is out of date")
    arguments = parser.parse_args()
    try:
        icu = Icu(arguments.library)
        if icu.unicode_version() not in YEARS:
            raise OSError(f"this ICU has Unicode {icu.unicode_version()}, which is not in YEARS")
        files = generate(icu)
    except OSError as error:
        print(f"{error}; see --help for a library that serves", file=sys.stderr)
        return 2
    status = 0
    for name, text in files.items():
        path = OUTPUT / name
        if not arguments.check:
            draft = path.with_suffix(".new")
            draft.write_text(text, encoding="utf-8")
            draft.replace(path)
        elif stored(name) != text:
            print(f"{path} is out of date; run tools/generate_unicode.py", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
