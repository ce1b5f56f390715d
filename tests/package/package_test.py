"""Uses brzo from outside the checkout: installed, fetched by git, and as a Debian package."""

import gzip
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Union

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD = Path(os.environ["BRZO_BUILD"])
CMAKE = os.environ["CMAKE"]
COMPILER = [os.environ["CXX"], *shlex.split(os.environ["CXXFLAGS"]), "-std=c++20"]


class PackageTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="brzo-"))
        self.addCleanup(shutil.rmtree, self.folder)
        shutil.copytree(HERE / "user", self.folder / "user")

    def call(self, *arguments: Union[str, Path], succeeds: bool = True) -> str:
        done = subprocess.run(arguments, cwd=self.folder, text=True, check=False,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode == 0, succeeds, f"{arguments}\n{done.stdout}")
        return done.stdout

    def need(self, *programs: str) -> None:
        for program in programs:
            if shutil.which(program) is None:
                self.skipTest(f"{program} is not installed")

    def flags(self, prefix: Path, *options: str) -> list[str]:
        folder = next(prefix.rglob("brzo.pc")).parent
        return shlex.split(self.call("env", f"PKG_CONFIG_PATH={folder}", "pkg-config", "--cflags",
                                     "--libs", *options, "brzo"))

    def exports(self, library: Union[str, Path]) -> list[str]:
        listing = self.call("nm", "--dynamic", "--defined-only", "--demangle", library)
        return [line.split(maxsplit=2)[2] for line in listing.splitlines()]

    def build_and_run(self, *settings: str) -> str:
        self.call(CMAKE, "-S", "user", "-B", "build", *settings)
        self.call(CMAKE, "--build", "build", "--parallel",
                  os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", "2"))
        return self.call("build/user")


class Installed(PackageTest):
    def setUp(self) -> None:
        super().setUp()
        self.call(CMAKE, "--install", BUILD, "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "moved here")

    def test_find_package_and_generated_headers(self) -> None:
        self.assertEqual(self.build_and_run(f"-DCMAKE_PREFIX_PATH={self.prefix}"), "3 10 1110\n")
        self.assertEqual(self.build_and_run("-DDIGITS=3"), "3 01 1110\n")
        self.call(CMAKE, "build", "-DDIGITS=3,2")
        self.assertIn("^", self.call(CMAKE, "--build", "build", succeeds=False))

    def test_pkg_config_links_a_shared_object_with_only_the_runtime(self) -> None:
        self.need("pkg-config", "readelf", "nm")
        if not any(self.prefix.rglob("libbrzo.a")):
            self.skipTest("this build of brzo is shared")
        self.call(*COMPILER, "-shared", "-fPIC", "-fvisibility=hidden", "-Wl,--no-undefined",
                  "user/words.cpp", *self.flags(self.prefix), "-o", "libwords.so")
        self.assertEqual([name for name in self.exports("libwords.so") if "brzo" in name], [])
        needed = re.findall(r"NEEDED.*\[lib(.*)\.so", self.call("readelf", "-d", "libwords.so"))
        self.assertIn("c", needed)
        self.assertLessEqual(set(needed),
                             {"c", "m", "gcc_s", "stdc++", "c++", "c++abi", "unwind", "pthread"})
        (self.folder / "main.cpp").write_text(
            'extern "C" int count_words(const char*);\n'
            'int main() { return count_words("a b") == 2 ? 0 : 1; }\n')
        self.call(*COMPILER, "main.cpp", "./libwords.so", "-o", "main")
        self.call("./main")

    def test_pkg_config_static_links_a_c_program(self) -> None:
        self.need("pkg-config", "cc")
        if not any(self.prefix.rglob("libbrzo.a")):
            self.skipTest("this build of brzo is shared")
        page = (ROOT / "docs/c.md").read_text(encoding="utf-8")
        example = re.findall(r"^```c\n(.*?)^```$", page, re.M | re.S)[0]
        (self.folder / "example.c").write_text(example, encoding="utf-8")
        self.call("cc", "example.c", *self.flags(self.prefix, "--static"))
        self.assertEqual(self.call("./a.out"), "ada\ngrace\n")

    def find(self, arguments: str, succeeds: bool = True) -> str:
        (self.folder / "CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.21)\nproject(finder CXX)\n"
            f"find_package(brzo {arguments})\n"
            'message("found ${brzo_FOUND} ${brzo_command_FOUND} ${brzo_python_FOUND}.")\n')
        said = self.call(CMAKE, "-B", "build", f"-DCMAKE_PREFIX_PATH={self.prefix}",
                         succeeds=succeeds)
        return " ".join(said.split())

    def test_find_package_takes_only_components_that_are_installed(self) -> None:
        self.assertIn('no component "python"', self.find("REQUIRED python", succeeds=False))
        self.assertIn("found 0 TRUE FALSE.", self.find("COMPONENTS python command"))
        self.assertIn("found 1 TRUE FALSE.",
                      self.find("REQUIRED COMPONENTS brzo command OPTIONAL_COMPONENTS python"))
        next(self.prefix.rglob("brzo-command.cmake")).unlink()
        self.assertIn('no component "command"', self.find("REQUIRED command", succeeds=False))

    def test_each_header_compiles_alone(self) -> None:
        headers = sorted((self.prefix / "include/brzo").iterdir())
        self.assertIn("brzo.hpp", [header.name for header in headers])
        for header in headers:
            (self.folder / "alone.cpp").write_text(f"#include <brzo/{header.name}>\n")
            self.call(*COMPILER, "-fsyntax-only", "-Wall", "-Wextra", "-Werror", "-I",
                      self.prefix / "include", "alone.cpp")


class Fetched(PackageTest):
    """Building the library takes long, so this one build is also that of the shared library."""

    def test_fetch_content_builds_only_the_library_and_can_share_it(self) -> None:
        self.need("git", "pkg-config", "readelf", "nm", "cc")
        # A repository of the sources as they stand, without the parts that a user does not build.
        repository = self.folder / "brzo.git"
        shutil.copytree(ROOT / "lib", repository / "lib")
        shutil.copy(ROOT / "CMakeLists.txt", repository)
        git = ["git", "-C", str(repository), "-c", "user.name=brzo", "-c", "user.email=brzo"]
        self.call(*git, "init", "--initial-branch=main")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "--no-gpg-sign", "--message=brzo")
        self.assertEqual(self.build_and_run(f"-DBRZO_URL={repository.as_uri()}",
                                            "-DBUILD_SHARED_LIBS=ON", "-DBRZO_JOIN_SOURCES=ON",
                                            f"-DBRZO_COMMAND={BUILD}/bin/brzo"), "3 10 1110\n")
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", self.call(CMAKE, "-N", "-L", "build"))

        prefix = self.folder / "prefix"
        self.call(CMAKE, "--install", "build", "--prefix", prefix)
        self.assertFalse(prefix.exists())
        self.build_and_run("-DBRZO_INSTALL=ON")
        self.call(CMAKE, "--install", "build", "--prefix", prefix)
        library = next(prefix.rglob("libbrzo.so"))
        self.check_exports(library)
        self.check_examples(prefix, library)

    def check_exports(self, library: Path) -> None:
        self.assertRegex(self.call("readelf", "-d", library), r"SONAME.*libbrzo\.so\.\d+\.\d+")
        headers = "".join(path.read_text() for path in (ROOT / "lib/include/brzo").iterdir())
        exports = self.exports(library)
        self.assertEqual({name for name in exports if name.startswith("brzo_")},
                         set(re.findall(r"\b(brzo_\w+)\(", headers)))
        public = "|".join(re.findall(r"class BRZO_API (\w+)", headers)
                          + re.findall(r"BRZO_API [\w:]+\s(\w+|operator)\W?\(", headers))
        for name in exports:
            self.assertRegex(name, rf"^brzo_|^([\w ]+ for )?brzo::(detail::)?({public})\b")
        # The manual's examples reach every class, so linking them shows that nothing is missing.
        self.call(*COMPILER, "-w", BUILD / "tests/docs/examples.cpp", "-o", "examples",
                  *self.flags(library.parent), f"-Wl,-rpath,{library.parent}")
        self.call("./examples")

    def check_examples(self, prefix: Path, library: Path) -> None:
        page = (ROOT / "docs/c.md").read_text(encoding="utf-8")
        for language, code in re.findall(r"^```(\w+)\n(.*?)^```$", page, re.M | re.S):
            (self.folder / f"example.{language}").write_text(code, encoding="utf-8")
        self.call("cc", "-std=c99", "-pedantic", "-Wall", "-Werror", "example.c",
                  *self.flags(prefix))
        run = ["env", f"LD_LIBRARY_PATH={library.parent}"]
        self.assertEqual(self.call(*run, "./a.out"), "ada\ngrace\n")


class Dependencies(PackageTest):
    def test_a_missing_one_stops_cmake_with_its_name(self) -> None:
        for variable, name, package in [("BOOST", "Boost", "libboost-dev"),
                                        ("HIGHWAY", "Highway", "libhwy-dev"),
                                        ("CLI11", "CLI11", "libcli11-dev"),
                                        ("JSON", "nlohmann-json", "nlohmann-json3-dev"),
                                        ("DOCTEST", "doctest", "doctest-dev")]:
            said = self.call(CMAKE, "-S", ROOT, "-B", "build", "-UBRZO_*_INCLUDE",
                             f"-DBRZO_{variable}_INCLUDE={self.folder}", succeeds=False)
            self.assertRegex(" ".join(said.split()), f"brzo needs {name},.*{package}")

    def test_the_readme_names_what_the_command_needs(self) -> None:
        needs = re.findall(r"brzo_find_headers\(\S+ \S+ (\S+)",
                           (ROOT / "tools/CMakeLists.txt").read_text())
        readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
        clause = re.findall(r"the command (?:also )?needs (.*?), and the tests", readme)[0]
        self.assertCountEqual(re.split(", | and ", clause), needs)

    def test_a_system_with_none_is_told_of_the_first(self) -> None:
        said = self.call(CMAKE, "-S", ROOT, "-B", "build", f"-DCMAKE_FIND_ROOT_PATH={self.folder}",
                         "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY", succeeds=False)
        self.assertIn("brzo needs Boost", said)


class Debian(PackageTest):
    def test_the_package_unpacks_and_runs(self) -> None:
        self.need("dpkg", "dpkg-shlibdeps", "file")
        self.call(os.environ["CPACK"], "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package = next(self.folder.glob("brzo_*.deb"))
        self.assertIn("libc6", self.call("dpkg-deb", "--field", package, "Depends"))
        self.call("dpkg-deb", "--extract", package, "root")
        self.assertEqual(self.call("root/usr/bin/brzo", "match", "a+", "aa"), 'yes "aa"\n')
        share = self.folder / "root/usr/share"
        self.assertEqual([page.name for page in (share / "man/man1").iterdir()], ["brzo.1.gz"])
        self.assertIn(b".TH BRZO 1", gzip.decompress((share / "man/man1/brzo.1.gz").read_bytes()))
        notices = (share / "doc/brzo/copyright").read_text(encoding="utf-8")
        for work in ["Unicode", "Highway", "Boost", "CLI11", "JSON for Modern C++"]:
            self.assertIn(work, notices)
        self.assertEqual(self.build_and_run(f"-DCMAKE_PREFIX_PATH={self.folder}/root/usr"),
                         "3 10 1110\n")
