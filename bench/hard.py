"""Nets that are small and hard: large numbers, wide effects, and the paper's nets for long computations."""

import argparse
import csv
import json
import subprocess
from collections.abc import Iterator
from pathlib import Path

from measure import OCN, ROOT, hardware, ocn, run, table

OUT = ROOT / "target" / "bench" / "hard"
WIDE_FAMILIES = (
    "--states 6 --effects -1000..1000 --counter 5000",
    "--states 10 --effects -1000..600 --density 2.5 --counter 3000",
    "--states 30 --effects -100..60 --density 2.5 --counter 300",
)
WIDE_NETS = 500
MACHINE_SECONDS = 10


def large_numbers(folder: Path) -> Iterator[list[object]]:
    """Each row of `expected.tsv`, with the time for the answer and its certificate, and for checking that."""
    certificate = OUT / "certificate.json"
    for row in csv.DictReader((folder / "expected.tsv").open(), delimiter="\t", quoting=csv.QUOTE_NONE):
        question, *rest = (str(folder / word) if word.endswith(".ocn") else word for word in row["arguments"].split())
        is_certified = question != "accepts"
        if is_certified:
            done = ocn(question, *rest, "--certificate", certificate)
        else:
            done = run([OCN, question, *rest, "--json"])
        if str(done.result.get("least", done.result["answer"])) != row["answer"]:
            raise SystemExit(f"{row['arguments']}: {done.result}")
        checking = ""
        if is_certified:
            assumed = rest[rest.index("--assume") :][:2] if "--assume" in rest else []
            checked = run([OCN, "verify", rest[0], certificate, *assumed, "--json"])
            if not checked.result["valid"]:
                raise SystemExit(f"{row['arguments']}: {checked.result}")
            checking = f"{1e3 * checked.wall:.0f}"
        yield [Path(rest[0]).stem, question, row["answer"], f"{1e3 * done.wall:.0f}", checking]


def wide_effects() -> Iterator[list[object]]:
    for number, family in enumerate(WIDE_FAMILIES):
        folder = OUT / f"open-{number}"
        for stale in folder.glob("*"):
            stale.unlink()
        limits = ["--nets", str(WIDE_NETS), "--timeout", "1", "--threads", "1", "--open", str(folder), "--json"]
        done = subprocess.run([OCN, "census", "random", *family.split(), *limits], capture_output=True, text=True)
        yield [f"`{family}`", json.loads(done.stdout)["nets"], len([*folder.glob("*.ocn")])]


def machine(count: int, doubles: bool) -> Path:
    """Counts x up and down again. If it `doubles`, y gains 2 on the way, and is counted down too."""
    lines = ["inc x"] * count

    def drain(counter: str, body: list[str]) -> None:
        test = len(lines) + 1
        lines.append(f"if {counter}=0 goto {test + len(body) + 3} else goto {test + 1}")
        lines.extend([f"dec {counter}", *body, f"goto {test}"])

    drain("x", ["inc y"] * 2 * doubles)
    if doubles:
        drain("y", [])
    path = OUT / f"{'double' if doubles else 'count-down'}-{count}.2cm"
    path.write_text("".join(f"{number}: {line}\n" for number, line in enumerate([*lines, "halt"], 1)))
    return path


def machines() -> Iterator[list[object]]:
    doubling = [(machine(count, True), 12 * count + 3, "min-counter") for count in (5, 11)]
    counting = [(machine(count, False), 4 * count + 2, "min-bound") for count in (7, 12)]
    for path, steps, question in doubling + counting:
        options = ["--bounded"] * (question == "min-bound")
        net = path.with_suffix(".ocn")
        subprocess.run([OCN, "gen", "minsky", path, *options, "-o", net], check=True)
        done = ocn(question, net, timeout=MACHINE_SECONDS)
        least = done.result.get("least") or f"open, at least {done.result['at_least']}"
        yield [path.stem, steps, question, least, f"{done.solve:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="nets with large numbers, and their expected.tsv")
    folder = parser.parse_args().folder
    OUT.mkdir(parents=True, exist_ok=True)
    print(hardware(), end="\n\n")
    if folder:
        print(table(["Net", "Question", "Answer", "Process, ms", "verify, ms"], [*large_numbers(folder)]), end="\n\n")
    print(table(["Machine", "Steps", "Question", "Least", "Seconds"], [*machines()]), end="\n\n", flush=True)
    print(table(["Family", "Nets", "Open at 1 s"], [*wide_effects()]))


if __name__ == "__main__":
    main()
