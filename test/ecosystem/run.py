"""Runs test/ecosystem/*_test.py, or the tests named: run.py node_red_test."""

import os
import sys
import unittest


def main():
    loader = unittest.defaultTestLoader
    if sys.argv[1:]:
        suite = loader.loadTestsFromNames(sys.argv[1:])
    else:
        suite = loader.discover(os.path.dirname(__file__), "*_test.py")
    result = unittest.TextTestRunner(stream=sys.stdout, verbosity=2).run(suite)

    # A test counts once, however many of its subtests fail.
    failed = {getattr(test, "test_case", test) for test, _ in result.failures + result.errors}
    started = sum(isinstance(test, unittest.TestCase) for test in failed)
    skipped = len(result.skipped)
    print(f"{result.testsRun - started - skipped} passed, {len(failed)} failed"
          + (f", {skipped} skipped" if skipped else ""))
    return 0 if result.testsRun and not failed and not (skipped and os.environ.get("CI")) else 1


if __name__ == "__main__":
    sys.exit(main())
