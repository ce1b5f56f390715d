"""pip installs the package in each of four ways, and it then works outside the checkout.

The library is compiled without optimisation, and ccache spares all builds but the first.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import brzo
from support import ROOT, need, skip

need("pip", "build", "nanobind", "scikit_build_core")
CCACHE = (
    shutil.which("ccache", path=Path(sys.executable).parent)
    or shutil.which("ccache")
    or skip("ccache")
)

USE = """
import sys, pathlib, brzo, brzo.columns
folder = pathlib.Path(brzo.__file__).parent
print(folder.parent.name, brzo.__version__, brzo.sub(r"(\\w+)@", r"<\\1>", "Ада@"),
      "pyarrow" in sys.modules)
print(*sorted(each.name for each in folder.iterdir()
              if each.suffix in ("", ".pyi", ".typed") and each.is_file()))
"""


class Install(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name).resolve()

    def run_in_scratch(self, *command, **settings):
        environment = (
            {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
            | {
                "CMAKE_CXX_COMPILER_LAUNCHER": CCACHE,
                "CCACHE_DIR": str(self.folder / "cache"),
                # pip unpacks under TMPDIR, and ccache makes the paths under its base relative.
                "TMPDIR": str(self.folder),
                "CCACHE_BASEDIR": str(self.folder),
                "CCACHE_NOHASHDIR": "1",
                # An assertion holds its file's path, which differs between the builds.
                "CXXFLAGS": "-DNDEBUG",
                "SKBUILD_CMAKE_BUILD_TYPE": "None",
                "SKBUILD_BUILD_DIR": "build/pip",
                "PYTHONUTF8": "1",
            }
            | settings
        )
        done = subprocess.run(
            list(map(str, command)),
            cwd=self.folder,
            env=environment,
            encoding="utf-8",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def check(self, name, source):
        self.run_in_scratch(
            sys.executable,
            "-m",
            "pip",
            "install",
            "--no-index",
            "--no-build-isolation",
            "--no-cache-dir",
            "--target",
            name,
            source,
        )
        self.assertEqual(
            self.run_in_scratch(sys.executable, "-c", USE, PYTHONPATH=name),
            f"{name} {brzo.__version__} <Ада> False\nNOTICES _native.pyi py.typed\n",
        )
        self.assertEqual(
            sorted(each.name for each in (self.folder / name).iterdir()),
            ["brzo", f"brzo-{brzo.__version__}.dist-info"],
        )

    def test_checkout_git_url_sdist_and_wheel(self):
        # A copy, so that what is not yet committed is tested too, and pip leaves nothing in ours.
        checkout = self.folder / "checkout"
        shutil.copytree(
            ROOT,
            checkout,
            ignore=lambda at, names: [
                name
                for name in names
                if Path(at) == ROOT and (name == ".git" or name.startswith("build"))
            ],
        )
        git = ["git", "-C", checkout, "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for step in (["init"], ["add", "."], ["commit", "--message", "All"]):
            self.run_in_scratch(*git, *step)
        self.check("from_checkout", checkout)
        self.check("from_git", f"git+{checkout.as_uri()}")
        self.run_in_scratch(
            sys.executable,
            "-m",
            "build",
            "--no-isolation",
            "--skip-dependency-check",
            "--sdist",
            "--wheel",
            "--outdir",
            "dist",
            checkout,
        )
        shutil.rmtree(checkout)
        self.check("from_sdist", *self.folder.glob("dist/*.tar.gz"))
        self.check("from_wheel", *self.folder.glob("dist/*.whl"))


if __name__ == "__main__":
    unittest.main()
