"""The tests run against the installed package."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

os.environ["MPLBACKEND"] = "Agg"


def pytest_configure(config):
    """A test that expects the warning says so."""
    config.addinivalue_line("filterwarnings", "error::uvgcd.AmbiguityWarning")


@pytest.fixture(scope="module")
def checkout():
    return Path(__file__).parents[3]


@pytest.fixture
def run_python(tmp_path):
    """Run Python in a new process, away from the checkout, and return what it prints."""

    def run(*arguments):
        command = [sys.executable, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300, check=False)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
