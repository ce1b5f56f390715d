"""Uses brzo from outside the checkout: installed, fetched by git, and as a Debian package."""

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
        self.need("pkg-config", "readelf")
        folder = next(self.prefix.rglob("brzo.pc")).parent
        flags = self.call("env", f"PKG_CONFIG_PATH={folder}", "pkg-config", "--cflags", "--libs",
                          "brzo")
        self.call(*COMPILER, "-shared", "-fPIC", "-Wl,--no-undefined", "user/words.cpp",
                  *shlex.split(flags), "-o", "libwords.so")
        needed = re.findall(r"NEEDED.*\[lib(.*)\.so", self.call("readelf", "-d", "libwords.so"))
        self.assertIn("c", needed)
        self.assertLessEqual(set(needed), {"c", "m", "gcc_s", "stdc++", "c++", "c++abi", "pthread"})
        (self.folder / "main.cpp").write_text(
            'extern "C" int count_words(const char*);\n'
            'int main() { return count_words("a b") == 2 ? 0 : 1; }\n')
        self.call(*COMPILER, "main.cpp", "./libwords.so", "-o", "main")
        self.call("./main")

    def test_each_header_compiles_alone(self) -> None:
        headers = sorted((self.prefix / "include/brzo").iterdir())
        self.assertIn("brzo.hpp", [header.name for header in headers])
        for header in headers:
            (self.folder / "alone.cpp").write_text(f"#include <brzo/{header.name}>\n")
            self.call(*COMPILER, "-fsyntax-only", "-Wall", "-Wextra", "-Werror", "-I",
                      self.prefix / "include", "alone.cpp")


class Fetched(PackageTest):
    def test_fetch_content_builds_only_the_library(self) -> None:
        self.need("git")
        # A repository of the sources as they stand, without the parts that a user does not build.
        repository = self.folder / "brzo.git"
        shutil.copytree(ROOT / "lib", repository / "lib")
        shutil.copy(ROOT / "CMakeLists.txt", repository)
        git = ["git", "-C", str(repository), "-c", "user.name=brzo", "-c", "user.email=brzo"]
        self.call(*git, "init", "--initial-branch=main")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "--no-gpg-sign", "--message=brzo")
        self.assertEqual(self.build_and_run(f"-DBRZO_URL={repository.as_uri()}",
                                            f"-DBRZO_COMMAND={BUILD}/bin/brzo"), "3 10 1110\n")
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", self.call(CMAKE, "-N", "-L", "build"))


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
        self.assertIn(".TH BRZO 1", (self.folder / "root/usr/share/man/man1/brzo.1").read_text())
        self.assertEqual(self.build_and_run(f"-DCMAKE_PREFIX_PATH={self.folder}/root/usr"),
                         "3 10 1110\n")
