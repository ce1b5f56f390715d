"""Usage: lint_sources.py BUILD_FOLDER OUTPUT_FOLDER

Writes a compilation database for the project's own C++ sources, and prints two lines for each run
of clang-tidy: a change to its checks, and a file. The slowest come first, so that parallel jobs end
together.

Most of a run goes into the system's headers, so sources that CMake joins are checked as one file.
Two checks look only at the file that is named, so a source that they bear on is also read alone.
"""

import json
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = [ROOT / name for name in ("lib", "tools", "bench", "tests")]
USING_OR_ALIAS = re.compile(r"\busing\s+[\w:]*::|\bnamespace\s+\w+\s*=")

ALL_CHECKS = "--checks="
JOINED_CHECKS = "--checks=-bugprone-suspicious-include"
ALONE_CHECKS = "--checks=-*,misc-unused-using-decls,misc-unused-alias-decls"


def main(build: Path, output: Path) -> None:
    entries = {}
    runs: dict[str, set[str]] = {JOINED_CHECKS: set(), ALL_CHECKS: set(), ALONE_CHECKS: set()}

    def add(checks: str, file: str, entry: dict[str, str]) -> None:
        command = entry["command"].replace(entry["file"], file)
        entries[file] = entry | {"file": file, "command": command}
        runs[checks].add(file)

    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        if source.parent.name == "Unity":
            add(JOINED_CHECKS, entry["file"], entry)
            for part in re.findall(r'#include "(.*)"', source.read_text(encoding="utf-8")):
                if USING_OR_ALIAS.search(Path(part).read_text(encoding="utf-8")):
                    add(ALONE_CHECKS, part, entry)
        elif source.suffix == ".cpp" and any(map(source.is_relative_to, FOLDERS)):
            add(ALL_CHECKS, entry["file"], entry)
    output.mkdir(exist_ok=True)
    (output / "compile_commands.json").write_text(json.dumps(list(entries.values())))
    for checks, files in runs.items():
        for file in sorted(files, key=lambda name: -Path(name).stat().st_size):
            print(checks, file, sep="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
