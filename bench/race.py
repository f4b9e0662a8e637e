"""Races ocn against Mata, on one thread, and reports time and peak memory for both."""

import argparse
import json
import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import geometric_mean

from measure import ROOT, hardware, ocn, run, table
from suites import Instance, bounded_nets, inclusions, pattern_unions, random_automata

# Quicker instances measure little but fixed costs, so the table has the ratio with and without them.
COUNTED_FROM = 0.010


@dataclass(frozen=True)
class Result:
    """A tool that timed out is given the time-out as its time, and no answer."""

    suite: str
    name: str
    universal: bool | None
    seconds: float
    megabytes: float
    mata_finished: bool
    mata_seconds: float
    mata_megabytes: float
    interpreter_megabytes: float


def race(instance: Instance, timeout: float) -> Result:
    worker = Path(__file__).with_name("mata_worker.py")
    mata = run([sys.executable, worker, *instance.arguments(), "--timeout", str(timeout)])
    ours = ocn("universal", *instance.arguments(), timeout=timeout)
    universal = {"yes": True, "no": False}.get(ours.result["answer"])
    answers = {"ocn": universal, "Mata": mata.result.get("included"), "published": instance.published}
    if {True, False} <= set(answers.values()):
        raise SystemExit(f"{instance.name}: the answers differ: {answers}")
    theirs = ("seconds" in mata.result, mata.result.get("seconds", timeout), mata.megabytes)
    interpreter = mata.result["interpreter_kib"] * 1024 / 1e6
    return Result(instance.suite, instance.name, universal, ours.solve, ours.megabytes, *theirs, interpreter)


def summary(suite: str, results: list[Result]) -> list[object]:
    """Mata's time-outs are left out of the ratio, which they would only raise."""
    finished = [each for each in results if each.mata_finished]
    counted = [each for each in finished if each.mata_seconds >= COUNTED_FROM]

    def speed_up(some: list[Result]) -> list[object]:
        ratios = [each.mata_seconds / each.seconds for each in some] or [float("nan")]
        return [f"{geometric_mean(ratios):.0f}×", f"{min(ratios):.1f}×"]

    return [
        suite,
        len(results),
        f"{sum(each.universal is not None for each in results)} / {len(finished)}",
        *speed_up(finished),
        len(counted),
        *speed_up(counted),
        f"{max(each.megabytes for each in results):.0f} / {max(each.mata_megabytes for each in results):.0f}",
        sum(each.megabytes > each.mata_megabytes for each in counted),
        sum(each.megabytes > each.mata_megabytes - each.interpreter_megabytes for each in counted),
    ]


def cactus(suites: dict[str, list[Result]], path: Path) -> None:
    from matplotlib import pyplot

    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "ocnet"})
    figure, plots = pyplot.subplots(1, len(suites), figsize=(3.4 * len(suites), 3.2), sharey=True, squeeze=False)
    for plot, (suite, results) in zip(plots[0], suites.items(), strict=True):
        ours = sorted(each.seconds for each in results if each.universal is not None)
        theirs = sorted(each.mata_seconds for each in results if each.mata_finished)
        for label, times, marker in (("Mata", theirs, "s"), ("ocn", ours, "o")):
            plot.semilogy(range(1, len(times) + 1), times, label=label, marker=marker, markersize=3)
        plot.set(title=suite, xlabel="instances solved")
        plot.grid(alpha=0.3)
    plots[0][0].set_ylabel("seconds for each")
    plots[0][0].legend()
    figure.savefig(path, bbox_inches="tight", metadata={"Date": None, "Creator": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="pairs NAME-lhs.mata and NAME-rhs.mata")
    parser.add_argument("--seeds", type=int, default=10, help="generated instances of each kind (default 10)")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each tool (default 10)")
    parser.add_argument("--out", type=Path, default=ROOT / "target" / "bench", help="where the files go")
    args = parser.parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    instances = [*inclusions(args.folder)] if args.folder else []
    if args.folder and not instances:
        raise SystemExit(f"{args.folder} has no file named NAME-lhs.mata")
    instances += [*random_automata(args.out, range(args.seeds)), *bounded_nets(args.out, range(args.seeds))]
    instances += pattern_unions(args.out, range(args.seeds))
    suites: dict[str, list[Result]] = {}
    with (args.out / "race.jsonl").open("w") as log:
        for instance in instances:
            result = race(instance, args.timeout)
            suites.setdefault(result.suite, []).append(result)
            print(json.dumps(asdict(result)), file=log, flush=True)
            times = f"ocn {1e3 * result.seconds:9.2f} ms, Mata {1e3 * result.mata_seconds:9.2f} ms"
            print(f"{result.name:60} {times}", file=sys.stderr)
    header = ["Suite", "Instances", "Solved, ocn / Mata", "Speed-up", "Least"]
    header += ["Counted", "Their speed-up", "Their least", "Peak MB, ocn / Mata"]
    header += ["More memory than Mata", "The same, without its interpreter"]
    print(f"{hardware()}\n\n{table(header, [summary(suite, results) for suite, results in suites.items()])}")
    if suites:
        cactus(suites, args.out / "cactus.svg")


if __name__ == "__main__":
    main()
