"""The instances of the suites, as files that both tools read."""

import random
import string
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


LOOPS = [b"0123456789", b" \t", bytes(letter for letter in range(256) if letter not in b"\r\n")]


def pattern_union(folder: Path, patterns: int, dropped: float, seed: int) -> Instance:
    """Search patterns over 256 letters. The environment is the same, shuffled and with some transitions `dropped`."""
    name = f"patterns-{patterns}-{dropped}-{seed}"
    rng = random.Random(name)
    initial: list[int] = []
    accepting: list[int] = []
    moves: list[tuple[int, int, int]] = []
    state = 0
    for _ in range(patterns):
        initial.append(state)
        moves += [(state, letter, state) for letter in range(256 * rng.randrange(2))]
        for word in range(rng.randint(1, 4)):
            moves += [(state, letter, state) for letter in (rng.choice(LOOPS) if word else b"")]
            for letter in rng.choices(string.ascii_lowercase, k=rng.randint(3, 9)):
                moves += [(state, ord(case), state + 1) for case in (letter, letter.upper())]
                state += 1
        moves += [(state, letter, state) for letter in range(256 * rng.randrange(2))]
        accepting.append(state)
        state += 1

    def write(side: str, names: Sequence[int], kept: Sequence[tuple[int, int, int]]) -> Path:
        lines = ["@NFA-explicit", "%Alphabet-auto"]
        for key, states in (("%Initial", initial), ("%Final", accepting)):
            lines.append(" ".join([key, *(f"q{q}" for q in sorted(names[q] for q in states))]))
        lines += [f"q{p} a{letter} q{q}" for p, letter, q in sorted((names[p], a, names[q]) for p, a, q in kept)]
        (path := folder / f"{name}-{side}.mata").write_text("\n".join(lines) + "\n")
        return path

    environment = write("lhs", rng.sample(range(state), state), [move for move in moves if rng.random() >= dropped])
    return Instance("patterns", name, write("rhs", range(state), moves), environment, published=True)


def pattern_unions(folder: Path, seeds: range) -> Iterator[Instance]:
    for seed in seeds:
        for dropped in (0, 0.1):
            yield pattern_union(folder, 100 * (1 + seed % 4), dropped, seed)
