"""The examples of the manual print what it says, and the types are true."""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support import ROOT, need

need("pyarrow", "polars", "pandas", "distributed", "mypy")

PAGES = [ROOT / "README.md", ROOT / "docs/python.md"]


class Manual(unittest.TestCase):
    def run_python(self, *arguments):
        with tempfile.TemporaryDirectory() as folder:
            for number, code in enumerate(self.examples):
                Path(folder, f"example_{number}.py").write_text(code, encoding="utf-8")
            done = subprocess.run(
                [sys.executable, *arguments],
                cwd=folder,
                capture_output=True,
                encoding="utf-8",
                timeout=300,
            )
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def setUp(self):
        pages = "".join(page.read_text(encoding="utf-8") for page in PAGES)
        self.examples = re.findall(r"^```python\n(.*?)^```$", pages, re.M | re.S)

    def test_each_print_gives_its_comment(self):
        self.assertTrue(any("n_workers=2" in code for code in self.examples))
        for number, code in enumerate(self.examples):
            self.assertEqual(
                self.run_python(f"example_{number}.py").splitlines(),
                re.findall(r"print\(.*\)  +# (.*)", code),
            )

    def test_the_stub_agrees_with_the_extension(self):
        # It cannot see into what nanobind makes.
        self.examples = [
            r"brzo\._native\.(ArrowInput|Result|Result\.__init__|characters_counted|make_pattern)"
        ]
        self.run_python("-m", "mypy.stubtest", "--allowlist", "example_0.py", "brzo._native")

    def test_a_type_checker_knows_the_results(self):
        self.examples = [
            'import brzo as re\nreveal_type(re.compile(b"a").sub(b"", bytearray()))\n'
            'reveal_type(re.search("a", "b"))\nreveal_type(re.many(["a"]).matching_patterns("b"))\n'
            're.compile(b"a").match("b")  # type: ignore[arg-type]\n'
        ]
        self.assertEqual(
            re.findall(
                r'type is "(?:builtins\.)?(.*)"',
                self.run_python("-m", "mypy", "--strict", "example_0.py").replace("builtins.", ""),
            ),
            ["bytes", "brzo._native.Match[str] | None", "list[int]"],
        )


if __name__ == "__main__":
    unittest.main()
