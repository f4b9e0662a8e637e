"""Runs the release build of ocn over the reference data on stores and controllers, and verifies every certificate.

Each controller is checked as a net of its own. Times are reported and never judged.
"""

import argparse
import json
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from check_reference import OCN, Comparison, Json, rows, value

# The reference searched for capacities up to this one, and says null beyond it.
SEARCHED_UP_TO = 40


@dataclass
class Sizer:
    """Asks questions in one scratch folder, and keeps what went wrong with their evidence."""

    ocn: Path
    scratch: Path
    timeout: str
    slowest: float = 0
    faults: list[str] = field(default_factory=list)

    def run(self, *arguments: str | Path) -> Json:
        done = subprocess.run([self.ocn, *arguments, "--json"], capture_output=True, text=True)
        if not done.stdout:
            raise SystemExit(f"ocn {' '.join(map(str, arguments))} failed:\n{done.stderr}")
        return dict(json.loads(done.stdout))

    def ask(self, command: str, net: Path, assumptions: Sequence[str], *options: str) -> Json:
        certificate, controller = self.scratch / "certificate.json", self.scratch / "controller.ocn"
        outputs = ["--certificate", str(certificate), *(["--controller", str(controller)] * ("--online" in options))]
        verdict = self.run(command, net, *assumptions, *options, *outputs, "--timeout", self.timeout)
        self.slowest = max(self.slowest, verdict["seconds"]["solve"])
        asked = f"{command} {' '.join(options)} on\n{net.read_text()[:1000]}"
        if "stopped" in verdict or not self.run("verify", net, certificate, *assumptions)["valid"]:
            self.faults.append(f"not certified: {asked}")
        elif verdict.get("online") and verdict["answer"] == "yes":
            bound = ["--bound", str(verdict["bound"])] if verdict.get("bound") is not None else []
            passes = self.run(
                "universal", controller, *assumptions, *bound, "--method", self.method_for(controller, bound)
            )
            if passes["answer"] != "yes":
                self.faults.append(f"the controller fails: {asked}")
        return verdict

    @staticmethod
    def method_for(controller: Path, bound: Sequence[str]) -> str:
        """The method for deterministic nets refuses any other, but it does not take refills under a bound."""
        return "auto" if bound and "+full" in controller.read_text() else "deterministic"


def sizing_case(sizer: Sizer, number: int, case: Json) -> Iterator[Comparison]:
    net, environment = sizer.scratch / "net.ocn", sizer.scratch / "environment.ocn"
    net.write_text(case["net"])
    environment.write_text(case.get("assume", ""))
    assumptions = ["--assume", str(environment)] if "assume" in case else []
    counter = next(line.split()[1] for line in case["net"].splitlines() if line.startswith("counter:"))
    capacity = str(case["capacity"])
    questions = {
        "min_capacity": ["min-capacity"],
        "min_capacity_from_counter": ["min-capacity", "--counter", counter],
        "min_counter": ["min-counter", "--capacity", capacity],
        "online_min_capacity": ["min-capacity", "--online"],
        "online_min_capacity_from_counter": ["min-capacity", "--online", "--counter", counter],
        "online_levels": ["min-counter", "--online", "--each-state", "--capacity", capacity],
        "online_min_counter_unlimited": ["min-counter", "--online"],
        "online_universal_under_bound": ["universal", "--online", "--bound", capacity],
    }
    for key in questions.keys() & case.keys():
        command, *options = questions[key]
        verdict = sizer.ask(command, net, assumptions, *options)
        found: object = verdict.get("levels", verdict.get("least", verdict["answer"]))
        if command == "universal":
            found = {"yes": True, "no": False}.get(verdict["answer"])
        elif case[key] is None and (found == "no" or (verdict.get("least") or 0) > SEARCHED_UP_TO):
            found = None
        yield f"line {number}, {key}", found, case[key]


def sizing(sizer: Sizer, data: Path, share: slice) -> Iterator[Comparison]:
    for number, line in list(enumerate((data / "cases" / "sizing.jsonl").read_text().splitlines(), 1))[share]:
        yield from sizing_case(sizer, number, json.loads(line))


def models(sizer: Sizer, data: Path, share: slice) -> Iterator[Comparison]:
    folder = data / "cases" / "models"
    for row in rows(folder / "expected.tsv")[share]:
        command, net, *rest = shlex.split(row["arguments"])
        assumptions = [str(folder / word) if word.endswith(".ocn") else word for word in rest]
        for column, options in (("answer", []), ("online", ["--online"])):
            yield f"{net}, {column}", value(sizer.ask(command, folder / net, assumptions, *options)), row[column]


def manhattan(sizer: Sizer, data: Path, share: slice) -> Iterator[Comparison]:
    folder = data / "corpus" / "manhattan"
    net, expected = folder / "manhattan.ocn", rows(folder / "expected.tsv")
    for capacity in ("50", "95")[share]:
        levels = sizer.ask("min-counter", net, [], "--online", "--each-state", "--capacity", capacity)["levels"]
        for row in expected:
            found = "no" if levels[row["state"]] is None else str(levels[row["state"]])
            yield f"{row['state']} at {capacity}", found, row[f"level_at_{capacity}"]
    for row in [row for row in expected if row["min_capacity"]][share]:
        verdict = sizer.ask("min-capacity", net, ["--initial", row["state"]])
        yield f"the capacity from {row['state']}", value(verdict), row["min_capacity"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with cases/ and corpus/")
    parser.add_argument("--timeout", default="60", help="seconds for each question (default 60)")
    parser.add_argument("--workers", type=int, default=2, help="how many questions to ask at once (default 2)")
    parser.add_argument("--ocn", type=Path, default=OCN, help="the command (default: the release build)")
    args = parser.parse_args()
    faults = []
    for suite in (models, manhattan, sizing):
        with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(args.workers) as pool:
            sizers = [Sizer(args.ocn, Path(tempfile.mkdtemp(dir=scratch)), args.timeout) for _ in range(args.workers)]
            shares = [suite(sizer, args.data, slice(first, None, args.workers)) for first, sizer in enumerate(sizers)]
            comparisons: list[Comparison] = [each for done in pool.map(lambda share: [*share], shares) for each in done]
        wrong = [f"{name}: {found}, expected {expected}" for name, found, expected in comparisons if found != expected]
        unproved = [fault for sizer in sizers for fault in sizer.faults]
        counts = f"{len(comparisons)} answers, {len(wrong)} differ, {len(unproved)} not certified"
        print(
            f"{suite.__name__}: {counts}; the slowest question took {max(s.slowest for s in sizers):.3f} s", flush=True
        )
        faults += wrong + unproved
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
