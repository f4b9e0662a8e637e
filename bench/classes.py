"""`ocn check` on large nets of each decidable class."""

import subprocess
from pathlib import Path

from measure import OCN, ROOT, Run, hardware, run, table

OUT = ROOT / "target" / "bench"
EFFECTS = "-1000000000..1000000000"
# With every cycle 0 all three answers are yes, with none negative only a bound fails, and with any cycles all are no.
CYCLES = ("zero", "non-negative", "any")
QUESTIONS = ("universal", "min_counter", "min_bound")


def generated(family: str, states: int, cycles: str) -> Path:
    path = OUT / f"{family}-{states}-{cycles}.ocn"
    options = ["--states", str(states), "--effects", EFFECTS, "--cycles", cycles, "--counter", "1e9", "--seed", "1"]
    subprocess.run([OCN, "gen", family, *options, "-o", str(path)], check=True)
    return path


def check(path: Path) -> Run:
    """The quickest of three fresh processes, reading included."""
    return min((run([OCN, "check", path, "--json", "--threads", "1"]) for _ in range(3)), key=lambda each: each.wall)


def row(family: str, states: int, cycles: str, result: Run, ratio: str = "") -> list[object]:
    answers = ", ".join(result.result[question]["answer"] for question in QUESTIONS)
    return [family, f"{states:,}", cycles, answers, f"{result.wall:.3f}", f"{result.megabytes:.0f}", ratio]


def main() -> None:
    OUT.mkdir(parents=True, exist_ok=True)
    rows = []
    for cycles in CYCLES:
        small, large = (check(generated("deterministic", states, cycles)) for states in (100_000, 1_000_000))
        rows.append(row("deterministic", 1_000_000, cycles, large, f"{large.wall / small.wall:.1f}"))
    rows += [row("unambiguous", 2000, cycles, check(generated("unambiguous", 2000, cycles))) for cycles in CYCLES]
    header = ["Family", "States", "Cycles", "Answers", "Seconds", "MB", "Times a tenth of the size"]
    print(f"{hardware()}\n\n{table(header, rows)}")


if __name__ == "__main__":
    main()
