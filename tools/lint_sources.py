"""Usage: lint_sources.py BUILD_FOLDER OUTPUT_FOLDER

Writes a compilation database with one entry for each of the project's own C++ sources, or for the
file that CMake joins it into. Prints their paths, slowest first so that parallel jobs end together.
"""

import json
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = [ROOT / name for name in ("lib", "tools", "bench", "tests")]


def is_joined(source: Path) -> bool:
    return source.parent.name == "Unity"


def main(build: Path, output: Path) -> None:
    entries = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        is_own = source.suffix == ".cpp" and any(map(source.is_relative_to, FOLDERS))
        if is_own or is_joined(source):
            entries[source] = entry
    output.mkdir(exist_ok=True)
    (output / "compile_commands.json").write_text(json.dumps(list(entries.values())))
    for source in sorted(entries, key=lambda path: (not is_joined(path), -path.stat().st_size)):
        print(entries[source]["file"])


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
