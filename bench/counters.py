"""Counters at real size: the least counter and bound of large automata with seeded effects."""

import argparse
import random
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

from measure import ROOT, hardware, ocn, table
from suites import Instance, inclusions

Effect = Callable[[random.Random, int, int], int]
COUNTER = 20
LARGE_BYTES = 300_000

# Each model makes an effect from the heights, 0 to 10, of a transition's source and target.
MODELS: dict[str, Effect] = {
    # No cycle gains or loses, so both values exist.
    "level": lambda _, source, target: target - source,
    # No cycle loses, so a counter exists. A bound exists only if the gains can be avoided.
    "gaining": lambda rng, source, target: target - source + (rng.random() < 0.1),
    # Anything can happen.
    "independent": lambda rng, _source, _target: rng.choice([-1, 0, 0, 0, 1, 1, 1, 2]),
}


def with_effects(instance: Instance, effect: Effect, folder: Path) -> list[str | Path]:
    """Writes the pair as .ocn files, with each label as one letter."""
    assert instance.environment
    rng = random.Random(instance.name)
    heights: dict[str, int] = {}
    letters: dict[str, str] = {}
    for source, path in ((instance.net, folder / "net.ocn"), (instance.environment, folder / "environment.ocn")):
        lines = [f"counter: {COUNTER}"] if source == instance.net else []
        for first, *rest in filter(None, map(str.split, source.read_text().splitlines())):
            if first in ("%Initial", "%Final"):
                lines.append(f"{'initial' if first == '%Initial' else 'accepting'}: {' '.join(rest)}")
            elif first[0] not in "@%#":
                letter = letters.setdefault("".join(rest[:-1]), f"a{len(letters)}")
                ends = [heights.setdefault(state, rng.randint(0, 10)) for state in (first, rest[-1])]
                lines.append(
                    f"{first} -> {rest[-1]} : {letter} {effect(rng, *ends) if source == instance.net else 0:+}"
                )
        path.write_text("\n".join(lines) + "\n")
    return [folder / "net.ocn", "--assume", folder / "environment.ocn"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="pairs NAME-lhs.mata and NAME-rhs.mata")
    parser.add_argument("--timeout", type=float, default=5)
    args = parser.parse_args()
    out = ROOT / "target" / "bench"
    out.mkdir(parents=True, exist_ok=True)
    pairs = [each for each in inclusions(args.folder) if each.published and each.net.stat().st_size > LARGE_BYTES]
    plain = [ocn("universal", *each.arguments()).solve for each in pairs]
    rows = []
    for model, effect in MODELS.items():
        found: dict[str, list[tuple[str, float, float]]] = {"min-counter": [], "min-bound": []}
        for pair, inclusion in zip(pairs, plain, strict=True):
            files = with_effects(pair, effect, out)
            for question, answers in found.items():
                run = ocn(question, *files, timeout=args.timeout)
                answer = "unknown" if "stopped" in run.result else run.result["answer"]
                answers.append((answer, run.solve, run.solve / inclusion))
                value = run.result.get("least", run.result.get("at_least", ""))
                print(f"{pair.name:58} {model:11} {question:11} {answer:7} {value!s:4}", end=" ", file=sys.stderr)
                print(f"{1e3 * run.solve:8.1f} ms, inclusion {1e3 * inclusion:.1f} ms", file=sys.stderr)
        for question, answers in found.items():
            tally = " / ".join(str(sum(each[0] == answer for each in answers)) for answer in ("yes", "no", "unknown"))
            valued = [each for each in answers if each[0] == "yes"]
            times = ["", "", ""]
            if valued:
                _, seconds, ratios = zip(*valued, strict=True)
                times = [
                    f"{1e3 * geometric_mean(seconds):.1f} ms",
                    f"{geometric_mean(ratios):.1f}×",
                    f"{max(ratios):.1f}×",
                ]
            rows.append([model, f"`{question}`", tally, *times])
    print(f"{hardware()}; {len(pairs)} pairs; plain inclusion {1e3 * geometric_mean(plain):.1f} ms\n")
    print(table(["Effects", "Question", "Value / none / open", "Time", "Against inclusion", "Worst"], rows))


if __name__ == "__main__":
    main()
