"""Running a program and taking its time and peak memory."""

import json
import os
import platform
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
# Another build can be measured in its place.
OCN = Path(os.environ.get("OCN", ROOT / "target" / "release" / "ocn"))


class NoResultError(SystemExit):
    """A program printed nothing. That ends the benchmark, unless it is caught."""


@dataclass(frozen=True)
class Run:
    """The JSON objects that a program printed, merged, and what it cost."""

    result: dict[str, Any]
    wall: float
    megabytes: float

    @property
    def solve(self) -> float:
        return float(self.result["seconds"]["solve"])


def run(command: Sequence[str | Path]) -> Run:
    # A child inherits its parent's peak memory, so GNU time, which is small, stands between.
    with tempfile.NamedTemporaryFile("r") as peak:
        began = time.perf_counter()
        done = subprocess.run(["time", "-f", "%M", "-o", peak.name, *command], capture_output=True, text=True)
        wall = time.perf_counter() - began
        if not done.stdout:
            raise NoResultError(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
        result = {key: value for line in done.stdout.splitlines() for key, value in json.loads(line).items()}
        return Run(result, wall, int(peak.read().split()[-1]) * 1024 / 1e6)


def ocn(*arguments: str | Path, threads: int = 1, timeout: float = 30) -> Run:
    """The quickest of three fresh processes, or of fewer if they are slow."""
    runs: list[Run] = []
    while len(runs) < 3 and sum(each.wall for each in runs) < 1:
        runs.append(run([OCN, *arguments, "--json", "--threads", str(threads), "--timeout", str(timeout)]))
    return min(runs, key=lambda each: each.solve if "seconds" in each.result else each.wall)


def hardware() -> str:
    models = [line for line in Path("/proc/cpuinfo").read_text().splitlines() if line.startswith("model name")]
    return f"{models[0].split(': ')[1] if models else platform.machine()}, {os.cpu_count()} cores"


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    """A Markdown table."""
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (header, ["---"] * len(header), *rows))
