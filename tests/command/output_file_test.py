"""brzo compile -o gives a file new contents, and changes nothing else about it."""

import os
import re

from harness import COMMAND, CommandTest, Result

NOBODY = 65534


class OutputFile(CommandTest):
    def assert_saved(self, name: str) -> None:
        self.assertEqual(self.output("match", "--load", name, "a"), 'yes "a"\n')

    def need_root(self) -> None:
        if os.geteuid() != 0:
            self.skipTest("only root can make a file for another owner")

    def test_the_owner_and_group_stay(self) -> None:
        self.need_root()
        saved = self.folder / self.write("saved", "old")
        os.chown(saved, NOBODY, NOBODY - 1)
        self.output("compile", "a", "-o", "saved")
        self.assertEqual((saved.stat().st_uid, saved.stat().st_gid), (NOBODY, NOBODY - 1))
        self.assert_saved("saved")

    def test_the_owner_stays_for_a_user_who_cannot_give_files_away(self) -> None:
        self.need_root()
        self.need("setpriv")
        restricted = ["setpriv", "--bounding-set=-chown", "--inh-caps=-chown"]
        saved = self.folder / self.write("saved", "old" * 10_000)
        if "chown:" not in self.run_program(*restricted, "chown", str(NOBODY), "saved").err:
            self.skipTest("a process cannot give up that right here")
        os.chown(saved, NOBODY, NOBODY)
        self.succeeded(self.run_program(*restricted, *COMMAND, "compile", "a", "-o", "saved"))
        self.assertEqual((saved.stat().st_uid, os.listdir(self.folder)), (NOBODY, ["saved"]))
        self.assert_saved("saved")

    def test_extended_attributes_stay(self) -> None:
        saved = self.folder / self.write("saved", "old")
        try:
            os.setxattr(saved, "user.note", b"kept")
        except OSError:
            self.skipTest("this file system has no extended attributes")
        self.output("compile", "a", "-o", "saved")
        self.assertEqual(os.getxattr(saved, "user.note"), b"kept")

    def test_a_dangling_link_stays_and_gets_its_file(self) -> None:
        (self.folder / "inner").mkdir()
        (self.folder / "first").symlink_to("inner/second")
        (self.folder / "inner/second").symlink_to("real")
        self.output("compile", "a", "-o", "first")
        self.assertEqual(os.readlink(self.folder / "first"), "inner/second")
        self.assert_saved("inner/real")

    def test_a_path_that_leads_nowhere_is_an_error(self) -> None:
        (self.folder / "loop").symlink_to("loop")
        (self.folder / "lost").symlink_to("missing/file")
        for path, cause in (("loop", "symbolic links"), ("lost", "No such file"),
                            (".", "Is a directory")):
            self.assert_error(self.brzo("compile", "a", "-o", path), path + ": ", cause)
        self.assertEqual([each.is_symlink() for each in self.folder.iterdir()], [True, True])

    def test_a_file_that_is_already_open_is_added_to(self) -> None:
        saved = self.output("compile", "a", "-o", "-")
        for script in ('echo old > log; "$@" compile a -o /dev/stdout >> log; echo new >> log',
                       '{ echo old; "$@" compile a -o /dev/stdout; echo new; } > log',
                       '{ echo old; "$@" compile a -o /dev/fd/3 3>&1; echo new; } | cat > log',
                       '{ echo old; "$@" compile a -o /proc/$$/fd/1; echo new; } >> log'):
            with self.subTest(script=script):
                self.assertEqual(self.shell(f"rm -f log; {script}; cat log"),
                                 Result(0, f"old\n{saved}new\n"))

    def test_the_file_is_synced_before_the_rename_and_its_folder_after(self) -> None:
        self.need("strace")
        if self.run_program("strace", "true").status != 0:
            self.skipTest("processes cannot be traced here")
        (self.folder / "inner").mkdir()
        calls = self.run_program("strace", "-y", "-e", "trace=fsync,/rename", *COMMAND,
                                 "compile", "a", "-o", "inner/saved").err
        self.assertRegex(calls, re.compile(r"fsync.*/\.brzo-.*rename.*fsync\(\d+<.*/inner>", re.S))
