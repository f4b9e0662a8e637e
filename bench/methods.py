"""Times `auto` against each forced method, on nets where the choice matters."""

import argparse
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import NoResultError, hardware, ocn, table
from suites import bounded_nets, random_automata

METHODS = ("antichain", "deterministic", "unambiguous", "one-letter", "pumping")
QUESTIONS = ("universal", "min-counter", "min-bound")
# `auto` should take at most so many times the best forced method, and so many seconds more.
FACTOR, SLACK = 3, 0.020


def one_letter(folder: Path, states: int, degree: int, low: int, high: int) -> Path:
    """A random graph in which all states accept."""
    path = folder / f"one-letter-{states}-{degree}-{low}-{high}.ocn"
    rng = random.Random(path.stem)
    moves = (f"q{p} -> q{rng.randrange(states)} : a {rng.randint(low, high):+}" for p in [*range(states)] * degree)
    path.write_text("\n".join(["initial: q0", "accepting: *", "counter: 10", *moves]) + "\n")
    return path


def instances(folder: Path) -> Iterator[list[str]]:
    nets = [one_letter(folder, *shape) for shape in ((20000, 2, -10, 10), (2000, 3, -1000, 300), (200, 2, -9, 1))]
    nets += [Path(__file__).parent.parent / "examples" / "drain-or-wait.ocn"]
    yield from ([question, str(net)] for net in nets for question in QUESTIONS)
    for instance in (*random_automata(folder, range(1)), *bounded_nets(folder, range(1))):
        yield ["universal", *instance.arguments()]


def seconds(arguments: list[str], method: str, timeout: float) -> float | None:
    """None if the method does not apply, or does not end in time."""
    try:
        run = ocn(*arguments, "--method", method, timeout=timeout)
    except NoResultError:
        return None
    return None if "stopped" in run.result else run.solve


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timeout", type=float, default=2, help="seconds for `auto` (default 2)")
    timeout, rows = parser.parse_args().timeout, []
    with tempfile.TemporaryDirectory() as folder:
        for arguments in instances(Path(folder)):
            auto = seconds(arguments, "auto", timeout)
            # A method that takes longer than `auto` cannot be the one to beat.
            times = (
                (seconds(arguments, method, timeout if auto is None else 2 * auto + SLACK), method)
                for method in METHODS
            )
            best, method = min(((time, method) for time, method in times if time is not None), default=(None, "none"))
            within = best is None or (auto is not None and auto <= FACTOR * best + SLACK)
            shown = ("open" if time is None else f"{1e3 * time:.1f}" for time in (auto, best))
            rows.append([Path(arguments[1]).stem, arguments[0], *shown, method, "yes" if within else "NO"])
    header = ["Net", "Question", "auto, ms", "Best, ms", "Best method", f"Within {FACTOR}× + {1e3 * SLACK:.0f} ms"]
    print(f"{hardware()}\n\n{table(header, rows)}")


if __name__ == "__main__":
    main()
