"""CPython's own test_re.py, with brzo in the place of re.

The file is read from this Python's `test` package. conda-forge and Debian ship that apart, so
BRZO_TEST_RE may name the file, and pyenv's Pythons of the same version are searched too.
"""

import builtins
import importlib.util
import os
import sys
import sysconfig
import types
import unittest
from pathlib import Path

import brzo
from support import skip

# The tests that fail, by the names that they have from Python 3.10 to 3.13.
LISTED = {
    "test_deprecated_modules": "it is about sre_compile and its like, and not about re",
    "test_overlap_table": "it calls a private function of re's compiler",
    "test_signedness": "it reads private constants of re's compiler",
    "test_pickling": "after its round trips, it imports the private re._compile",
    "test_possible_set_operations": "brzo gives no FutureWarning for [[a] and its like",
}
if sys.version_info < (3, 11):
    LISTED["test_inline_flags"] = "as from 3.11 on, flags that do not come first are an error"
    LISTED["test_multiple_repeat"] = "as from 3.11 on, a*+ is a possessive repeat"


def find_file():
    version = "{}.{}".format(*sys.version_info)
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    paths = [
        os.environ.get("BRZO_TEST_RE"),
        Path(sysconfig.get_path("stdlib"), "test/test_re.py"),
        *pyenv.glob(f"versions/*/lib/python{version}/test/test_re.py"),
    ]
    return next((Path(path) for path in paths if path and Path(path).exists()), None)


def load(path):
    """Only this file gets brzo for `import re`. Its private modules stay those of re."""

    def own_import(name, *rest):
        return brzo if name == "re" else builtins.__import__(name, *rest)

    spec = importlib.util.spec_from_file_location("test", path.with_name("__init__.py"))
    sys.modules["test"] = importlib.util.module_from_spec(spec)
    module = sys.modules["test_re"] = types.ModuleType("test_re")
    module.__file__ = str(path)
    module.__builtins__ = vars(builtins) | {"__import__": own_import}
    exec(compile(path.read_text(encoding="utf-8"), str(path), "exec"), vars(module))
    assert module.re is brzo
    return unittest.defaultTestLoader.loadTestsFromModule(module)


class Results(unittest.TestResult):
    def __init__(self):
        super().__init__()
        self.unsupported, self.faults = set(), {}

    def addError(self, test, error):
        name = test.id().rsplit(".", 1)[1]
        if issubclass(error[0], brzo.Unsupported):
            self.unsupported.add(name)
        else:
            self.faults.setdefault(name, self._exc_info_to_string(error, test))

    addFailure = addError

    def addSubTest(self, test, subtest, error):
        if error:
            self.addError(test, error)


def main():
    path = find_file() or skip("CPython's test_re.py; BRZO_TEST_RE may name it")
    results = Results()
    load(path).run(results)
    print(
        f"Of {results.testsRun} tests, {len(results.faults)} fail, and {len(results.skipped)} skip "
        f"themselves. These meet Unsupported: {', '.join(sorted(results.unsupported))}."
    )
    for name, fault in results.faults.items():
        print(f"{name}: {LISTED.get(name, fault)}")
    assert results.faults.keys() <= LISTED.keys() and len(LISTED) <= 15
    assert results.testsRun > 100 and len(results.unsupported) < results.testsRun / 6


if __name__ == "__main__":
    main()
