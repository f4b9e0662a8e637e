import json
import os
import subprocess
from pathlib import Path

import pytest

import ocnet

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def in_root(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.fixture
def battery():
    return ocnet.load(ROOT / "examples/battery.ocn")


@pytest.fixture(scope="session")
def ocn():
    """Runs the command, and gives what it prints."""

    def run(*arguments):
        command = [os.environ.get("OCN", ROOT / "target/debug/ocn"), *map(str, arguments)]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout

    return run


@pytest.fixture(scope="session")
def timeless():
    """A result, or a line of JSON, without its times."""

    def strip(result):
        text = result if isinstance(result, str) else result.to_json()
        return json.loads(text, object_hook=lambda fields: {k: v for k, v in fields.items() if k != "seconds"})

    return strip
