"""`ocn batch` on one thread against two, its memory at ten times the lines, and a kill."""

import json
import random
import subprocess
import time
from pathlib import Path

from measure import OCN, ROOT, hardware, table

OUT = ROOT / "target" / "bench"
LINES = 100_000


def write_nets(path: Path, count: int) -> Path:
    """Random nets of 3 to 6 states, each of which is settled in about a millisecond or less."""
    rng = random.Random(0)
    with path.open("w") as file:
        for index in range(count):
            states = rng.randint(3, 6)
            moves = (
                f"q{q} -> q{rng.randrange(states)} : {letter} {rng.randint(-2, 2):+}\n"
                for q in range(states)
                for letter in "aabb"
            )
            print(json.dumps({"id": index, "net": "initial: q0\naccepting: *\n" + "".join(moves)}), file=file)
    return path


def command(nets: Path, results: Path, threads: int) -> list[str | Path]:
    return [OCN, "batch", nets, "-o", results, "--question", "min-counter", "--timeout", "0.1", f"--threads={threads}"]


def sweep(nets: Path, results: Path, threads: int) -> tuple[float, float]:
    """The seconds and the megabytes of a fresh run."""
    began = time.perf_counter()
    timed = ["time", "-f", "%M", *command(nets, results, threads), "--restart"]
    done = subprocess.run(timed, stderr=subprocess.PIPE, text=True)
    return time.perf_counter() - began, int(done.stderr.split()[-1]) * 1024 / 1e6


def kills_survived(nets: Path, results: Path, seconds: float) -> int:
    """Kills the sweep every `seconds` until it ends by itself, and checks that it has each result once."""
    results.unlink()
    for kills in range(1000):
        try:
            subprocess.run(command(nets, results, 2), stderr=subprocess.DEVNULL, timeout=seconds)
        except subprocess.TimeoutExpired:
            continue
        if [json.loads(line)["id"] for line in results.read_text().splitlines()] != list(range(LINES)):
            raise SystemExit("results are lost or repeated")
        return kills
    raise SystemExit("the sweep makes no progress")


def main() -> None:
    OUT.mkdir(parents=True, exist_ok=True)
    few, many = write_nets(OUT / "few.jsonl", LINES // 10), write_nets(OUT / "many.jsonl", LINES)
    results = OUT / "results.jsonl"
    (one, _), (two, peak) = (min(sweep(many, results, threads) for _ in range(2)) for threads in (1, 2))
    rows: list[list[object]] = [
        [f"{LINES:,} nets on one thread", f"{one:.2f} s"],
        ["On two threads", f"{two:.2f} s, {one / two:.2f} times as fast"],
        ["Memory, and for a tenth of the nets", f"{peak:.0f} MB and {sweep(few, results, 2)[1]:.0f} MB"],
        ["Kills survived with each result written once", kills_survived(many, results, max(two / 5, 0.3))],
    ]
    print(f"{hardware()}\n\n{table(['Measure', 'Result'], rows)}")


if __name__ == "__main__":
    main()
