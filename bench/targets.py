"""Reading speed, start-up, very long witnesses, very high bounds, and two threads against one."""

import argparse
import random
import subprocess
import time
from pathlib import Path
from statistics import median

from measure import OCN, ROOT, hardware, ocn, table
from suites import Instance, bounded_nets, inclusions, tabakov_vardi

OUT = ROOT / "target" / "bench"
# From counter c, the shortest rejected word has (c + 1)·2^(c + 1) + 1 letters.
TOWER = ROOT / "examples" / "tower.ocn"


def reading(pairs: list[Instance]) -> list[list[object]]:
    net = tabakov_vardi(OUT / "reading.ocn", 100_000, 2, range(-1000, 1001), 0)
    mata = OUT / "reading.mata"
    rng = random.Random(0)
    moves = (f"q{q} {letter} q{rng.randrange(100_000)}\n" for q in range(100_000) for letter in "aabb")
    mata.write_text("@NFA-explicit\n%Initial q0\n%Final q1\n" + "".join(moves))
    largest = sorted((path for pair in pairs for path in (pair.net, pair.environment) if path), key=size)[-1:]
    rows: list[list[object]] = []
    for label, path in zip(("`.ocn`", "explicit `.mata`", "`@NFA-bits`"), (net, mata, *largest), strict=False):
        seconds = min(ocn("universal", path, timeout=1).result["seconds"]["read"] for _ in range(3))
        rows.append([f"Reading {size(path) / 1e6:.1f} MB of {label}", f"{size(path) / 1e6 / seconds:.0f} MB/s"])
    return rows


def size(path: Path) -> int:
    return path.stat().st_size


def start_up() -> list[object]:
    def once() -> float:
        began = time.perf_counter()
        subprocess.run([OCN, "check", ROOT / "examples" / "battery.ocn"], stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - began

    return ["`ocn check examples/battery.ocn`, whole process", f"{1e3 * median(once() for _ in range(50)):.1f} ms"]


def whole(label: str, *arguments: str | Path) -> list[object]:
    run = ocn("universal", *arguments)
    return [label, f"{run.result['answer']} in {1e3 * run.wall:.0f} ms and {run.megabytes:.0f} MB"]


def threads(instances: list[Instance]) -> list[object]:
    ratios = []
    for instance in instances:
        one = ocn("universal", *instance.arguments(), timeout=2)
        if one.solve > 0.1 and one.result["answer"] != "unknown":
            two = ocn("universal", *instance.arguments(), threads=2)
            if one.result["answer"] != two.result["answer"]:
                raise SystemExit(f"{instance.name}: the answers differ")
            ratios.append(two.solve / one.solve)
    spread = f"{min(ratios):.2f} to {max(ratios):.2f} of the time" if ratios else "none"
    return [f"Two threads against one, on the {len(ratios)} instances above 100 ms", spread]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="pairs NAME-lhs.mata and NAME-rhs.mata")
    folder = parser.parse_args().folder
    OUT.mkdir(parents=True, exist_ok=True)
    pairs = [*inclusions(folder)] if folder else []
    # Few instances of the suites take 100 ms, so harder ones of the same model are added.
    hard = [
        Instance(
            "hard", f"hard-{seed}", tabakov_vardi(OUT / f"hard-{seed}.ocn", 1000, 3, [-3, -2, -1, 1], 50), bound=100
        )
        for seed in range(6)
    ]
    high = tabakov_vardi(OUT / "high.ocn", 8, 3, [-1, 0, 1], 5)
    rows = [
        *reading(pairs),
        start_up(),
        whole("A witness of 2.2 million letters", TOWER, "--counter", "16"),
        whole("The same with `--shortest`", TOWER, "--counter", "16", "--shortest"),
        whole("A random net of 8 states under `--bound 1000000000`", high, "--bound", "1000000000"),
        threads([*pairs, *bounded_nets(OUT, range(10)), *hard]),
    ]
    print(f"{hardware()}\n\n{table(['Measure', 'Result'], rows)}")


if __name__ == "__main__":
    main()
