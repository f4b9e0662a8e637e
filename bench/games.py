"""Controllers: a race against FiMDP, which must be installed, and games with large sizes and numbers."""

import argparse
import math
import random
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from fimdp.core import ConsMDP
from fimdp.energy_solvers import BasicES
from fimdp.objectives import SAFE

from measure import ROOT, hardware, ocn, table

OUT = ROOT / "target" / "bench" / "games"
GRID_CAPACITY = 90
CHARGER_SHARE = 0.02
POSITIONS = 1_000_000
LARGEST_EFFECT = 10**9
DEAR_EXIT = "p -> safe : a -1000000000000000\nsafe -> safe : a\n"
LEAKS = {
    "a loop that loses 1": "p -> p : a -1\n",
    "the same in steps of both signs": "p -> q : a +7\nq -> r : a -12\nr -> s : a +5\ns -> p : a -1\n",
}


@dataclass
class Map:
    """A game with losses and refills. An action is its source, its cost and the places that it may lead to."""

    chargers: set[str]
    actions: list[tuple[str, int, list[str]]]

    def places(self) -> list[str]:
        return list(dict.fromkeys(source for source, _, _ in self.actions))

    def as_net(self) -> str:
        """Each action is a state. Any letter leads to it, and the next letter picks the outcome and pays."""
        width = max(len(targets) for _, _, targets in self.actions)
        letters = [f"o{number}" for number in range(width)]
        lines = [f"alphabet: {' '.join(letters)}", f"initial: {min(self.chargers)}", "accepting: *"]
        for number, (source, cost, targets) in enumerate(self.actions):
            lines.append(f"{source} -> a{number} : * {'+full' * (source in self.chargers)}")
            lines += [
                f"a{number} -> {targets[i % len(targets)]} : {letter} -{cost}" for i, letter in enumerate(letters)
            ]
        return "\n".join(lines) + "\n"

    def by_fimdp(self, capacity: int) -> tuple[dict[str, int | None], float]:
        mdp, places = ConsMDP(), self.places()
        ids = {place: mdp.new_state(place in self.chargers) for place in places}
        for number, (source, cost, targets) in enumerate(self.actions):
            # These shares add up to exactly 1, which FiMDP insists on.
            shares = [[1.0], [0.5, 0.5], [0.5, 0.25, 0.25]][len(targets) - 1]
            mdp.add_action(ids[source], dict(zip(map(ids.get, targets), shares, strict=True)), str(number), cost)
        best = math.inf
        for _ in range(3):
            began = time.perf_counter()
            levels = BasicES(mdp, capacity, []).get_min_levels(SAFE)
            best = min(best, time.perf_counter() - began)
        return {place: None if math.isinf(levels[ids[place]]) else levels[ids[place]] for place in places}, best


def manhattan(path: Path) -> Map:
    """Each street at its heaviest cost."""
    lines = [line.split() for line in path.read_text().splitlines() if " -> " in line and not line.startswith("#")]
    heavy = {words[0]: (words[2], -int(words[5])) for words in lines if words[4] == "heavy"}
    turns = [words for words in lines if words[4] == "*"]
    actions = [(words[0], heavy[words[2]][1], [heavy[words[2]][0]]) for words in turns]
    return Map({words[0] for words in turns if "+full" in words}, actions)


def grid(side: int) -> Map:
    """A dear move goes where it is meant to. On a cheap one, the opponent may push it one cell aside."""
    dice, actions = random.Random(side), []

    def cell(x: int, y: int) -> str:
        return f"c{min(max(x, 0), side - 1) * side + min(max(y, 0), side - 1)}"

    for x, y in ((x, y) for x in range(side) for y in range(side)):
        for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            pushed = [cell(x + dx + push * dy, y + dy + push * dx) for push in (0, 1, -1)]
            actions += [(cell(x, y), dice.randint(5, 12), pushed[:1])]
            actions += [(cell(x, y), dice.randint(1, 4), list(dict.fromkeys(pushed)))]
    return Map(
        {f"c{number}" for number in dice.sample(range(side * side), round(CHARGER_SHARE * side * side))}, actions
    )


def race(data: Path) -> Iterator[list[object]]:
    city = data / "corpus" / "manhattan" / "manhattan.ocn"
    for name, game, capacity in [("Manhattan", manhattan(city), 95)] + [
        (f"Grid of {side}²", grid(side), GRID_CAPACITY) for side in (60, 100)
    ]:
        path = OUT / "map.ocn"
        path.write_text(game.as_net())
        ours = ocn("min-counter", path, "--online", "--each-state", "--capacity", str(capacity))
        levels, seconds = game.by_fimdp(capacity)
        if any(ours.result["levels"][place] != level for place, level in levels.items()):
            raise SystemExit(f"{name}: the levels differ from FiMDP's")
        safe = sum(level is not None for level in levels.values())
        yield [
            name,
            f"{safe} of {len(levels)}",
            f"{1000 * seconds:.0f}",
            f"{1000 * ours.solve:.2f}",
            f"{seconds / ours.solve:.0f}",
        ]


def random_game(bias: float) -> Path:
    """Two letters, and two transitions on each. `bias` shifts the effects, as a share of the largest."""
    dice, path = random.Random(1), OUT / "random.ocn"
    low, high = (round(LARGEST_EFFECT * max(-1, min(1, end + bias))) for end in (-1, 1))
    with path.open("w") as file:
        file.write("initial: q0\naccepting: *\n")
        for source in range(POSITIONS):
            moves = ((dice.randrange(POSITIONS), letter, dice.randint(low, high)) for letter in "aabb")
            file.writelines(f"q{source} -> q{target} : {letter} {effect:+}\n" for target, letter, effect in moves)
    return path


def large() -> Iterator[list[object]]:
    def row(name: str, *arguments: str | Path) -> list[object]:
        done = ocn(*arguments, "--online", timeout=120)
        answer = done.result.get("least", done.result["answer"])
        return [name, arguments[0], answer, f"{done.solve:.4f}", f"{done.wall:.3f}", f"{done.megabytes:.0f}"]

    for name, leak in LEAKS.items():
        (OUT / "leak.ocn").write_text(f"initial: p\naccepting: *\n{leak}{DEAR_EXIT}")
        yield row(name, "min-counter", OUT / "leak.ocn")
    for name, bias in (("even", 0.0), ("mostly gains", 0.4), ("mostly losses", -0.4)):
        yield row(f"a million positions, {name}", "min-counter", random_game(bias))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder with corpus/")
    data = parser.parse_args().data
    OUT.mkdir(parents=True, exist_ok=True)
    print(hardware(), end="\n\n")
    print(table(["Game", "Safe places", "FiMDP ms", "ocn ms", "Ratio"], list(race(data))), end="\n\n", flush=True)
    print(table(["Game", "Question", "Answer", "Solving s", "Whole process s", "MB"], list(large())))


if __name__ == "__main__":
    main()
