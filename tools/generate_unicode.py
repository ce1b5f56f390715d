#!/usr/bin/env python3
"""Write the tables in lib/src/charset/generated from the Unicode Character Database."""

import argparse
import re
import sys
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

Ranges = list[tuple[int, int]]

OUTPUT = Path(__file__).resolve().parent.parent / "lib/src/charset/generated"
LAST_CODE_POINT = 0x10FFFF
BINARY_FILES = ["PropList.txt", "DerivedCoreProperties.txt", "emoji/emoji-data.txt",
                "extracted/DerivedBinaryProperties.txt"]

# unicode.cpp reads numbers in these digits: five bits each, the lowest first.
FINAL_DIGIT = ord("#")
INNER_DIGIT = ord("]")


def records(path: Path) -> Iterator[list[str]]:
    """The fields of each line of a data file."""
    for line in path.read_text(encoding="utf-8").splitlines():
        data = line.partition("#")[0].strip()
        if data:
            yield [field.strip() for field in data.split(";")]


def merged(ranges: Iterable[tuple[int, int]]) -> Ranges:
    result: Ranges = []
    for first, last in sorted(ranges):
        if result and first <= result[-1][1] + 1:
            result[-1] = (result[-1][0], max(last, result[-1][1]))
        else:
            result.append((first, last))
    return result


def complement(ranges: Ranges) -> Ranges:
    firsts = [0] + [last + 1 for _, last in ranges]
    lasts = [first - 1 for first, _ in ranges] + [LAST_CODE_POINT]
    return [(first, last) for first, last in zip(firsts, lasts) if first <= last]


def read_sets(path: Path) -> dict[str, Ranges]:
    sets: dict[str, Ranges] = defaultdict(list)
    for span, name, *value in records(path):
        if not value:
            first, _, last = span.partition("..")
            sets[name].append((int(first, 16), int(last or first, 16)))
    return {name: merged(ranges) for name, ranges in sets.items()}


def loose(name: str) -> str:
    return re.sub(r"[ _-]", "", name).lower()


def named_sets(source: Path) -> dict[str, Ranges]:
    """Each set under every name: `gc=…` for categories, `sc=…` for scripts, bare for the rest."""
    categories = read_sets(source / "extracted/DerivedGeneralCategory.txt")
    for group in "CLMNPSZ":
        categories[group] = merged(
            span for name, ranges in categories.items() if name[0] == group for span in ranges)
    categories["LC"] = merged(categories["Ll"] + categories["Lt"] + categories["Lu"])
    scripts = read_sets(source / "Scripts.txt")
    scripts["Unknown"] = complement(merged(span for each in scripts.values() for span in each))
    binary = {name: ranges for file in BINARY_FILES
              for name, ranges in read_sets(source / file).items()
              if not name.startswith("Other_")}

    sets = {
        "any": [(0, LAST_CODE_POINT)],
        "ascii": [(0, 0x7F)],
        "assigned": complement(categories["Cn"]),
        "gc=l&": categories["LC"],
        "word": merged(binary["Alphabetic"] + binary["Join_Control"] + categories["M"]
                       + categories["Nd"] + categories["Pc"]),
    }
    for kind, *names in records(source / "PropertyValueAliases.txt"):
        ranges = {"gc": categories.get(names[0]), "sc": scripts.get(names[1])}.get(kind)
        if ranges:
            sets.update({f"{kind}={loose(name)}": ranges for name in names})
    for names in records(source / "PropertyAliases.txt"):
        if names[1] in binary:
            sets.update({loose(name): binary[names[1]] for name in names})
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


def fold_runs(source: Path) -> list[tuple[int, int, int]]:
    """Runs (first, last, distance to a partner); distance 0 is a run of neighbouring pairs."""
    orbits: dict[int, list[int]] = {}
    for code, status, folded, *_ in records(source / "CaseFolding.txt"):
        if status in "CS":
            orbits.setdefault(int(folded, 16), [int(folded, 16)]).append(int(code, 16))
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


def notice(source: Path) -> str:
    """Unicode's own lines on version, copyright and terms of use."""
    lines = (source / "PropList.txt").read_text(encoding="utf-8").splitlines()
    version = lines[0].removeprefix("# PropList-").removesuffix(".txt")
    text = [f"From the Unicode Character Database {version}, re-encoded by "
            "tools/generate_unicode.py. Do not edit."]
    text += [line.removeprefix("# ") for line in lines[2:5]]
    return "".join(f"// {part}\n" for line in text for part in textwrap.wrap(line, 97))


def initialisers(rows: Iterable[Iterable[object]]) -> str:
    items = ("{" + ",".join(map(str, row)) + "}," for row in rows)
    return textwrap.fill(" ".join(items), 100, break_long_words=False, break_on_hyphens=False)


def string_literal(digits: str) -> str:
    lines = (digits[at:at + 95] for at in range(0, len(digits), 95))
    return "\n".join(f'R"({line})"' for line in lines)


def generate(source: Path) -> dict[str, str]:
    """The text of each generated file."""
    codes = {name: encoded(ranges) for name, ranges in sorted(named_sets(source).items())}
    values = "".join(dict.fromkeys(code for name, code in codes.items() if "=" in name))
    binary = "".join(dict.fromkeys(code for name, code in codes.items() if "=" not in name))
    rows = [(f'"{name}"', (values + binary).index(code), len(code))
            for name, code in codes.items()]
    files = {
        "values.inc": ("The ranges of general categories and scripts.", string_literal(values)),
        "binary.inc": ("The ranges of binary properties.", string_literal(binary)),
        "names.inc": ("The names of sets, sorted, with their places in values.inc + binary.inc.",
                      initialisers(rows)),
        "folds.inc": ("Simple case folding, as sorted runs.", initialisers(fold_runs(source))),
    }
    return {name: f"// {job}\n{notice(source)}{body}\n" for name, (job, body) in files.items()}


def stored(name: str) -> str:
    path = OUTPUT / name
    return path.read_text(encoding="utf-8") if path.exists() else ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--source", type=Path, default=Path("/usr/share/unicode"),
                        help="the database's folder (default: Debian's unicode-data)")
    parser.add_argument("--check", action="store_true",
                        help="write nothing, and exit with 1 if a table is out of date")
    arguments = parser.parse_args()
    try:
        files = generate(arguments.source)
    except OSError as error:
        print(f"{error}; install unicode-data, or give --source", file=sys.stderr)
        return 2
    if arguments.check and notice(arguments.source) not in stored("names.inc"):
        print("cannot check: the tables are of another version of Unicode", file=sys.stderr)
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
