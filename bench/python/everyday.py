"""Races brzo against re on everyday jobs. Usage: everyday.py [FILTER]"""

import re
import sys
from collections.abc import Callable
from typing import Any

import brzo
from timing import median_times, summarise, text_of

Job = Callable[[Any], Callable[[], object]]

TOKENS = (
    r"(?P<name>[^\W\d]\w*)|(?P<number>\d+(?:\.\d*)?)|(?P<comment>#[^\n]*)|(?P<space>\s+)"
    r"""|(?P<string>"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|(?P<sign>[-+*/<>=!]=?|.)"""
)
LOG_LINE = r'(\S+) \S+ \S+ \[([^\]]+)\] "(\w+) (\S+)[^"]*" (\d+) (\d+|-)'


def whole(method: str, pattern: str, *arguments: Any) -> Job:
    def job(module: Any) -> Callable[[], object]:
        call = getattr(module.compile(pattern), method)
        return lambda: call(*arguments)

    return job


def spans(pattern: str, text: str) -> Job:
    return lambda module: lambda: [found.span() for found in module.finditer(pattern, text)]


def lexer(text: str) -> Job:
    def run(match: Any) -> list[tuple[str, str]]:
        tokens, at = [], 0
        while found := match(text, at):
            tokens.append((found.lastgroup, found.group()))
            at = found.end()
        return tokens

    return lambda module: lambda: run(module.compile(TOKENS).match)


def each_line(method: str, pattern: str, lines: list[str], *first: str) -> Job:
    def job(module: Any) -> Callable[[], object]:
        call = getattr(module.compile(pattern), method)
        if first:
            return lambda: [call(first[0], line) for line in lines]
        return lambda: [found.groups() for line in lines if (found := call(line))]

    return job


def uncompiled(pattern: str, lines: list[str]) -> Job:
    return lambda module: lambda: [line for line in lines if module.search(pattern, line)]


def jobs() -> dict[str, Job]:
    english, russian, code, log = (
        text_of(name)[:1_000_000] for name in ("english", "russian", "python", "log")
    )
    return {
        "findall/words": whole("findall", r"\w+", english),
        "findall/addresses": whole("findall", r"[\w.+-]+@[\w-]+\.[\w.-]+", english),
        "findall/pairs": whole("findall", r"(\w+) = (\w+)", code),
        "findall/russian": whole("findall", r"\b[А-Я][а-я]+", russian),
        "sub/spaces": whole("sub", r"\s+", " ", english),
        "sub/template": whole("sub", r"(\d+)/(\w+)/(\d{4})", r"\3-\2-\1", log),
        "sub/function": whole("sub", r"\d+", lambda found: found[0][::-1], log),
        "split/sentences": whole("split", r"[.!?]\s+", english),
        "finditer/calls": spans(r"\b(\w+)\(", code),
        "lexer/python": lexer(code),
        "lexer/russian": lexer(russian),
        "lines/search": each_line("search", r"(?i)error|warning|fail", english.splitlines()),
        "lines/match": each_line("match", LOG_LINE, log.splitlines()),
        "lines/fullmatch": each_line("fullmatch", r"[a-z]+(?:'s)?", text_of("words").split()),
        "lines/sub": each_line("sub", r"[^\w\s]", english.splitlines(), ""),
        "lines/uncompiled": uncompiled(r"^\s*(?:def|class) \w+", code.splitlines()),
    }


def main(wanted: str = "") -> None:
    print("| Job | re, in ms | brzo, in ms | Ratio |\n|---|---:|---:|---:|")
    ratios = {}
    for name, job in jobs().items():
        if not re.search(wanted, name):
            continue
        theirs, ours = job(re), job(brzo)
        if theirs() != ours():
            sys.exit(f"{name}: brzo and re give different results")
        slow, fast = median_times([theirs, ours])
        ratios[name] = slow / fast
        print(f"| {name} | {slow * 1e3:.2f} | {fast * 1e3:.2f} | {slow / fast:.2f} |", flush=True)
    summarise(ratios)


if __name__ == "__main__":
    main(*sys.argv[1:])
