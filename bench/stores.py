"""Sizing stores: the models, at their own size and a million times larger, and the chargers of Manhattan."""

import argparse
import csv
import random
import re
import shlex
import statistics
from pathlib import Path

from measure import ROOT, hardware, ocn, table

OUT = ROOT / "target" / "bench" / "stores"
SCALE = 1_000_000
# Added to each scaled number, so that they have no common divisor.
MOST_NOISE = 100


def rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def scaled(folder: Path) -> Path:
    """A copy of the models, and of their contracts, with every effect and capacity scaled."""
    dice = random.Random(1)
    for path in sorted(folder.glob("*.ocn")):
        number = r"(?<=[ :][+-])\d+|(?<=capacity: )\d+"
        text = re.sub(number, lambda found: str(int(found[0]) * SCALE + dice.randrange(MOST_NOISE)), path.read_text())
        (OUT / path.name).write_text(text)
    return OUT


def models(folder: Path) -> str:
    lines, larger = [], scaled(folder)
    for row in rows(folder / "expected.tsv"):
        words = shlex.split(row["arguments"])
        cells = [words[1]]
        for source in (folder, larger):
            arguments = [str(source / word) if word.endswith(".ocn") else word for word in words]
            for options in ([], ["--online"]):
                done = ocn(*arguments, *options)
                cells.append(f"{done.result.get('least', done.result['answer'])} in {1000 * done.wall:.1f}")
        lines.append(cells)
    return table(["Model (whole process, ms)", "Answer", "Online", "Scaled", "Scaled, online"], lines)


def chargers(folder: Path) -> str:
    lines, starts = [], [row for row in rows(folder / "expected.tsv") if row["min_capacity"]]
    for options in ([], ["--online"]):
        runs = [ocn("min-capacity", folder / "manhattan.ocn", "--initial", row["state"], *options) for row in starts]
        right = sum(
            str(run.result.get("least", "no")) == row["min_capacity"] for run, row in zip(runs, starts, strict=True)
        )
        times = [1000 * run.wall for run in runs]
        name = " ".join(["min-capacity", *options])
        lines.append([name, f"{right} of {len(starts)}", f"{statistics.median(times):.1f}", f"{max(times):.1f}"])
    return table(["Manhattan (whole process)", "Right", "Median ms", "Slowest ms"], lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with cases/ and corpus/")
    data = parser.parse_args().data
    OUT.mkdir(parents=True, exist_ok=True)
    print(hardware(), models(data / "cases" / "models"), chargers(data / "corpus" / "manhattan"), sep="\n\n")


if __name__ == "__main__":
    main()
