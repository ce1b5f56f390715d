"""Usage: examples.py extract OUTPUT PAGE...  |  examples.py replay BRZO PAGE...

extract writes one program that runs every `cpp` block of the pages. A block with `int main()` is a
program, and any other is the body of a function, which sees brzo and the usual standard headers.

replay runs every `console` block that uses brzo, and compares what each `$ ` line prints with the
lines under it. The blocks of a page share a scratch folder. `$ cat FILE` makes the file it shows.
"""

import os
import re
import subprocess
import sys
import tempfile
import textwrap
from pathlib import Path
from typing import Iterator

HEADERS = ["brzo/brzo.hpp", "algorithm", "cassert", "fstream", "iostream", "iterator", "ranges",
           "sstream", "string", "vector"]
INCLUDE = re.compile(r"^#include.*", re.M)


def blocks(page: Path, language: str) -> Iterator[tuple[int, str]]:
    """The first line's number and the text of each block."""
    text = page.read_text(encoding="utf-8")
    for found in re.finditer(rf"^ *```{language}\n(.*?)^ *```$", text, re.M | re.S):
        yield text.count("\n", 0, found.start(1)) + 1, textwrap.dedent(found[1])


def extract(pages: list[Path]) -> str:
    includes = [f"#include <{header}>" for header in HEADERS]
    examples: list[str] = []
    calls: list[str] = []
    for page in pages:
        for line, code in blocks(page, "cpp"):
            name = f"example_{len(examples)}"
            includes += INCLUDE.findall(code)
            code = f'\n#line {line} "{page}"\n' + INCLUDE.sub("", code)
            if "int main()" in code:
                # Only the real main() may end without a return.
                code = code[:code.rindex("}")] + "return 0; }"
            else:
                code = f"int main() {{{code}return 0; }}"
            examples.append(f"namespace {name} {{{code}}}")
            calls.append(f'  std::cout << "{page.name}:{line}" << std::endl;\n'
                         f"  if ({name}::main() != 0) return 1;")
    if not examples:
        sys.exit("the pages hold no C++ example")
    return "\n".join([*includes, *examples, "int main() {", *calls, "}\n"])


def replay(page: Path, folder: str) -> Iterator[bool]:
    """Whether each command printed what the page says."""
    for line, session in blocks(page, "console"):
        if not re.search(r"^\$ (.*\| )?brzo ", session, re.M):
            continue
        for step in re.split(r"^\$ ", session, flags=re.M)[1:]:
            command, wanted = step.split("\n", 1)
            if shown := re.fullmatch(r"cat ([\w.]+)", command):
                Path(folder, shown[1]).write_text(wanted, encoding="utf-8")
                continue
            got = subprocess.run(["bash", "-c", command], cwd=folder, encoding="utf-8", input="",
                                 stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
            same = got.stdout.rstrip("\n") == wanted.rstrip("\n")
            if not same:
                print(f"{page}:{line}: $ {command}\nprinted:\n{got.stdout}and not:\n{wanted}")
            yield same


def main(action: str, path: Path, pages: list[Path]) -> int:
    if action == "extract":
        path.write_text(extract(pages), encoding="utf-8")
        return 0
    os.environ["PATH"] = f"{path.resolve().parent}{os.pathsep}{os.environ['PATH']}"
    results: list[bool] = []
    for page in pages:
        with tempfile.TemporaryDirectory() as folder:
            results += replay(page, folder)
    print(f"{sum(results)} of {len(results)} commands print what the pages say")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2]), [Path(page) for page in sys.argv[3:]]))
