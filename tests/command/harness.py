"""Runs the command that BRZO names, in a scratch folder. BRZO_TEST_SEED moves the random tests."""

import os
import random
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import NamedTuple, Union

ROOT = Path(__file__).resolve().parents[2]
COMMAND = [*os.environ.get("BRZO_EMULATOR", "").split(), os.environ.get("BRZO", "brzo")]
SEED = int(os.environ.get("BRZO_TEST_SEED", "1"))

Text = Union[str, bytes]


def as_bytes(text: Text) -> bytes:
    return text.encode(errors="surrogateescape") if isinstance(text, str) else text


class Result(NamedTuple):
    status: int
    out: str
    err: str = ""


class CommandTest(unittest.TestCase):
    maxDiff = 2000

    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="brzo-"))
        self.addCleanup(shutil.rmtree, self.folder)
        self.random = random.Random(SEED)

    def write(self, name: str, contents: Text) -> str:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(as_bytes(contents))
        return name

    def run_program(self, *arguments: Text, stdin: Text = b"") -> Result:
        done = subprocess.run(arguments, input=as_bytes(stdin), capture_output=True,
                              cwd=self.folder, timeout=300, check=False)
        return Result(done.returncode, done.stdout.decode(errors="surrogateescape"),
                      done.stderr.decode(errors="replace"))

    def brzo(self, *arguments: Text, stdin: Text = b"") -> Result:
        return self.run_program(*COMMAND, *arguments, stdin=stdin)

    def shell(self, script: str) -> Result:
        """Runs a bash script in which "$@" is the command."""
        return self.run_program("bash", "-c", script, "bash", *COMMAND)

    def succeeded(self, result: Result) -> str:
        self.assertEqual((result.status, result.err), (0, ""))
        return result.out

    def output(self, *arguments: Text, stdin: Text = b"") -> str:
        return self.succeeded(self.brzo(*arguments, stdin=stdin))

    def assert_error(self, result: Result, *words: str) -> None:
        self.assertEqual(result.status, 2, result)
        self.assertTrue(result.err.startswith("brzo: "), result)
        for word in words:
            self.assertIn(word, result.err)

    def need(self, program: str) -> None:
        if shutil.which(program) is None:
            self.skipTest(f"{program} is not installed")

    def random_pattern(self, atoms: list[str], depth: int, boolean: bool = False) -> str:
        if depth == 0:
            return self.random.choice(atoms)
        forms = ["{}{}", "{}{}", "({}|{})", "({})*{}", "{}({})+", "({})?{}", "({}){{1,3}}", "{}"]
        form = self.random.choice(forms + (["({}&{})", "~({})"] if boolean else []))
        return form.format(*(self.random_pattern(atoms, depth - 1, boolean) for _ in range(2)))
