"""Usage: lint_sources.py BUILD_FOLDER OUTPUT_FOLDER

Writes a compilation database with one entry for each of the project's own C++ sources, and prints
their paths, largest first so that parallel jobs end together. No entry has a precompiled header.
"""

import json
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = [ROOT / name for name in ("lib", "tools", "bench", "tests")]
# The flags that bring in CMake's precompiled header, as g++ and as clang take them.
PRECOMPILED = re.compile(r' (-Xclang )?-include(-pch)? (-Xclang )?("[^"]*|\S*)cmake_pch\S*')


def main(build: Path, output: Path) -> None:
    entries = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        if source.suffix == ".cpp" and any(map(source.is_relative_to, FOLDERS)):
            entries[source] = entry | {"command": PRECOMPILED.sub("", entry["command"])}
    output.mkdir(exist_ok=True)
    (output / "compile_commands.json").write_text(json.dumps(list(entries.values())))
    for source in sorted(entries, key=lambda path: -path.stat().st_size):
        print(entries[source]["file"])


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
