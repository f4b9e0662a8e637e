"""The instances of the three suites, as files that both tools read."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Instance:
    """Is every word of `environment`, or every word at all, accepted by `net` under `bound`?"""

    suite: str
    name: str
    net: Path
    environment: Path | None = None
    bound: int | None = None
    published: bool | None = None

    def arguments(self) -> list[str]:
        """The instance on the command line of `ocn`, and of the Mata worker."""
        assume = ["--assume", str(self.environment)] if self.environment else []
        bound = ["--bound", str(self.bound)] if self.bound is not None else []
        return [str(self.net), *assume, *bound]


def inclusions(folder: Path) -> Iterator[Instance]:
    """Pairs NAME-lhs.mata and NAME-rhs.mata. A name may begin with the published answer."""
    for lhs in sorted(folder.glob("*-lhs.mata")):
        name = lhs.name.removesuffix("-lhs.mata")
        published = {"true": True, "false": False}.get(name.split("-")[0])
        yield Instance(folder.name, name, folder / f"{name}-rhs.mata", lhs, published=published)


def tabakov_vardi(path: Path, states: int, density: float, effects: Sequence[int], counter: int) -> Path:
    """Writes a net with two letters and all states accepting, seeded by the file's name."""
    rng = random.Random(path.stem)
    lines = ["alphabet: a b", "initial: q0", "accepting: *", f"counter: {counter}"]
    for letter in "ab":
        # As in the original model, the initial state can read each letter.
        pairs = {(0, rng.randrange(states))}
        while len(pairs) < round(density * states):
            pairs.add((rng.randrange(states), rng.randrange(states)))
        lines += [f"q{p} -> q{q} : {letter} {rng.choice(effects):+}" for p, q in sorted(pairs)]
    path.write_text("\n".join(lines) + "\n")
    return path


def random_automata(folder: Path, seeds: range) -> Iterator[Instance]:
    for density in (1.5, 2, 3):
        for seed in seeds:
            name = f"random-{density}-{seed}"
            yield Instance("random", name, tabakov_vardi(folder / f"{name}.ocn", 5000, density, [0], 0))


def bounded_nets(folder: Path, seeds: range) -> Iterator[Instance]:
    for size, density, effects in ((200, 2.25, [-3, -2, -1, 0, 1, 2, 3]), (100, 3, [-3, -2, -1, 1])):
        for seed in seeds:
            name = f"bounded-{size}-{seed}"
            net = tabakov_vardi(folder / f"{name}.ocn", size, density, effects, size // 2)
            yield Instance("bounded", name, net, bound=size)
