"""Times `auto` against each forced method, on one-letter nets and on the suites of the race against Mata."""

import argparse
import math
import random
import tempfile
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from measure import ROOT, NoResultError, hardware, ocn, table
from suites import bounded_nets, inclusions, pattern_unions, random_automata

METHODS = ("antichain", "deterministic", "unambiguous", "one-letter", "pumping")
QUESTIONS = ("universal", "min-counter", "min-bound")
# `auto` should take at most so many times the best forced method, and so many seconds more.
FACTOR, SLACK = 3, 0.020
# Seconds. A timeout includes the reading of the largest files.
READING = 0.1
SEEDS = 10


def one_letter(folder: Path, states: int, degree: int, low: int, high: int) -> Path:
    """A random graph in which all states accept."""
    path = folder / f"one-letter-{states}-{degree}-{low}-{high}.ocn"
    rng = random.Random(path.stem)
    moves = (f"q{p} -> q{rng.randrange(states)} : a {rng.randint(low, high):+}" for p in [*range(states)] * degree)
    path.write_text("\n".join(["initial: q0", "accepting: *", "counter: 10", *moves]) + "\n")
    return path


def instances(folder: Path, pairs: Path | None) -> Iterator[tuple[str, list[str]]]:
    """Each with the name of its suite."""
    nets = [one_letter(folder, *shape) for shape in ((20000, 2, -10, 10), (2000, 3, -1000, 300), (200, 2, -9, 1))]
    nets += [ROOT / "examples" / "drain-or-wait.ocn"]
    yield from (("one letter", [question, str(net)]) for net in nets for question in QUESTIONS)
    generated = (suite(folder, range(SEEDS)) for suite in (random_automata, bounded_nets, pattern_unions))
    for instance in chain(inclusions(pairs) if pairs else [], *generated):
        yield instance.suite, ["universal", *instance.arguments()]


def seconds(arguments: list[str], method: str, timeout: float) -> float | None:
    """None if the method does not apply, or does not end in time."""
    try:
        run = ocn(*arguments, "--method", method, timeout=timeout)
    except NoResultError:
        return None
    return None if "stopped" in run.result else run.solve


def excess(arguments: list[str], timeout: float) -> float:
    """The time of `auto`, as a share of what it is allowed."""
    auto = seconds(arguments, "auto", timeout)
    # A method that takes longer than `auto` cannot be the one to beat.
    forced = (seconds(arguments, method, timeout if auto is None else 2 * auto + READING) for method in METHODS)
    best = min((time for time in forced if time is not None), default=None)
    return 0 if best is None else (math.inf if auto is None else auto) / (FACTOR * best + SLACK)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="pairs NAME-lhs.mata and NAME-rhs.mata")
    parser.add_argument("--timeout", type=float, default=2, help="seconds for `auto` (default 2)")
    args = parser.parse_args()
    suites: dict[str, list[tuple[float, str]]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for suite, arguments in instances(Path(folder), args.folder):
            name = f"{arguments[0]} {Path(arguments[1]).stem}"
            suites.setdefault(suite, []).append((excess(arguments, args.timeout), name))
    rows = [
        [suite, len(own), sum(share <= 1 for share, _ in own), f"{max(own)[0]:.2f}", max(own)[1]]
        for suite, own in suites.items()
    ]
    header = ["Suite", "Questions", f"Within {FACTOR}× + {1e3 * SLACK:.0f} ms", "Largest share of that", "On"]
    print(f"{hardware()}\n\n{table(header, rows)}")


if __name__ == "__main__":
    main()
