"""Runs the release build of ocn over reference data, compares the answers and verifies every certificate.

Times are reported and never judged. The only limit is the --timeout of each question.
"""

import argparse
import csv
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

# The variable OCN may name another build.
OCN = Path(os.environ.get("OCN", Path(__file__).resolve().parent.parent / "target" / "release" / "ocn"))
QUESTIONS = ("universal", "min_counter", "min_bound")
# The least bound of A′ is slow to find for machines that run longer.
BOUNDED_STEPS = 14

Json = dict[str, Any]
# What was asked, what it gave, and what it should give.
Comparison = tuple[str, object, object]


def length(word: list[Any]) -> int:
    return sum(1 if isinstance(piece, str) else piece["repeat"] * length(piece["word"]) for piece in word)


def value(verdict: Json) -> str:
    """A verdict as the reference tables write it."""
    return str(verdict.get("least", verdict["answer"]))


def rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


@dataclass
class Solver:
    scratch: Path
    timeout: str
    slowest: float = 0
    refusals: list[str] = field(default_factory=list)

    def ask(self, command: str, net: Path, *options: str, assume: Path | None = None) -> Json:
        certificate = self.scratch / "certificate.json"
        certificate.unlink(missing_ok=True)
        problem = [str(net), *(["--assume", str(assume)] if assume else [])]
        limits = ["--timeout", self.timeout, "--memory", "500M"]
        result = self.run(command, *problem, *options, *limits, "--certificate", str(certificate))
        verdicts = [result[question] for question in QUESTIONS] if command == "check" else [result]
        self.slowest = max(self.slowest, *(verdict["seconds"]["solve"] for verdict in verdicts))
        checked = self.run("verify", *problem, str(certificate)) if certificate.exists() else {}
        if len(checked.get("claims", [])) != len(verdicts):
            self.refusals.append(f"{command} {net}: not every answer is certified: {checked}")
        return result

    def run(self, *arguments: str) -> Json:
        done = subprocess.run([OCN, *arguments, "--json"], capture_output=True, text=True)
        if not done.stdout:
            raise SystemExit(f"ocn {' '.join(arguments)} failed:\n{done.stderr}")
        return dict(json.loads(done.stdout))


def inclusions(solver: Solver, data: Path) -> Iterator[Comparison]:
    for lhs in sorted((data / "corpus" / "armc").glob("*-lhs.mata")):
        verdict = solver.ask("universal", lhs.with_name(lhs.name.replace("-lhs", "-rhs")), assume=lhs)
        yield lhs.name, verdict["answer"], "yes" if lhs.name.startswith("true") else "no"


def hard_nets(solver: Solver, data: Path) -> Iterator[Comparison]:
    folder = data / "cases" / "nets"
    for row in rows(folder / "expected.tsv"):
        report = solver.ask("check", folder / row["file"])
        yield row["file"], [value(report[question]) for question in QUESTIONS], [row[key] for key in QUESTIONS]


def machines(solver: Solver, data: Path) -> Iterator[Comparison]:
    folder, net = data / "cases" / "machines", solver.scratch / "machine.ocn"
    for row in rows(folder / "expected.tsv"):
        generate = [str(OCN), "gen", "minsky", str(folder / row["file"])]
        net.write_bytes(subprocess.check_output(generate))
        yield f"{row['file']}, A", value(solver.ask("min-counter", net)), row["min_counter_of_A"]
        halts = row["steps"].isdigit()
        if not halts or int(row["steps"]) <= BOUNDED_STEPS:
            net.write_bytes(subprocess.check_output([*generate, "--bounded"]))
            verdict = solver.ask("min-bound", net)
            yield f"{row['file']}, A′", (verdict["answer"], verdict.get("stopped")), ("yes" if halts else "no", None)


def random_nets(solver: Solver, data: Path) -> Iterator[Comparison]:
    net = solver.scratch / "random.ocn"
    for number, line in enumerate((data / "cases" / "random.jsonl").read_text().splitlines(), 1):
        case = json.loads(line)
        net.write_text(case["net"])
        report = solver.ask("check", net, "--shortest")
        universal = report["universal"]
        shortest = length(universal["witness"]) if "witness" in universal else universal["answer"]
        found = [shortest, value(report["min_counter"]), value(report["min_bound"])]
        expected = "yes" if case["shortest_rejected"] is None else case["shortest_rejected"]
        yield f"line {number}", found, [expected, str(case["min_counter"]), str(case["min_bound"])]


def misread_inputs(_solver: Solver, data: Path) -> Iterator[Comparison]:
    """Each row has the right answer, or else a warning or an error with the words in `or_says`."""
    folder = data / "faults"
    table = (folder / "expected.tsv").read_text().splitlines()
    for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE):
        done = subprocess.run([OCN, *row["arguments"].split()], cwd=folder, capture_output=True, text=True)
        answer = {0: "yes", 1: "no"}.get(done.returncode, f"exit status {done.returncode}")
        # A message has the file's name, which would often say the words too.
        messages = re.sub(r"\S+\.\w+(?=:)", "", done.stderr)
        holds = answer == row["answer"] or (row["or_says"] != "" and row["or_says"] in messages)
        yield row["arguments"], "holds" if holds else f"{answer}, {done.stderr!r}", "holds"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with cases/ and corpus/")
    parser.add_argument("--timeout", default="60", help="seconds for each question (default 60)")
    args = parser.parse_args()
    faults = []
    for suite in (misread_inputs, inclusions, hard_nets, machines, random_nets):
        with tempfile.TemporaryDirectory() as scratch:
            solver = Solver(Path(scratch), args.timeout)
            comparisons = list(suite(solver, args.data))
        wrong = [f"{name}: {found}, expected {expected}" for name, found, expected in comparisons if found != expected]
        counts = f"{len(comparisons)} cases, {len(wrong)} differ, {len(solver.refusals)} not certified"
        print(f"{suite.__name__}: {counts}; the slowest question took {solver.slowest:.3f} s", flush=True)
        faults += wrong + solver.refusals
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
