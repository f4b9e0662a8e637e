"""Times Mata on one instance, in a process of its own, and prints the result as JSON."""

import argparse
import json
import signal
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from libmata.nfa import nfa

Numbering = defaultdict[str, int]


def numbering() -> Numbering:
    return defaultdict(count().__next__)


def rows(path: Path) -> Iterator[list[str]]:
    with path.open() as lines:
        yield from (row for line in lines if (row := line.split()) and row[0][0] not in "@#")


def read_mata(path: Path, letters: Numbering) -> nfa.Nfa:
    """Takes each label as one letter, which is right when labels are letters or whole assignments."""
    states = numbering()
    for row in rows(path):
        for name in row[1:] if row[0] in ("%Initial", "%Final") else () if row[0][0] == "%" else (row[0], row[-1]):
            states[name]
    automaton = nfa.Nfa(len(states))
    for first, *rest in rows(path):
        if first == "%Initial":
            automaton.make_initial_states([states[name] for name in rest])
        elif first == "%Final":
            automaton.make_final_states([states[name] for name in rest])
        elif first[0] != "%":
            automaton.add_transition(states[first], letters["".join(rest[:-1])], states[rest[-1]])
    return automaton


def read_generated(path: Path, letters: Numbering, bound: int) -> nfa.Nfa:
    """The automaton on the (state, counter) pairs of a net from `suites.tabakov_vardi`."""
    counter = next(int(row[1]) for row in rows(path) if row[0] == "counter:")
    moves = [(int(r[0][1:]), letters[r[4]], int(r[5]), int(r[2][1:])) for r in rows(path) if r[1] == "->"]
    width = bound + 1
    size = width * (1 + max(max(source, target) for source, _, _, target in moves))
    automaton = nfa.Nfa(size)
    automaton.make_initial_states([counter])
    automaton.make_final_states(list(range(size)))
    for source, letter, effect, target in moves:
        for value in range(max(0, -effect), min(width, width - effect)):
            automaton.add_transition(source * width + value, letter, target * width + value + effect)
    return automaton


def all_words(letters: Numbering) -> nfa.Nfa:
    automaton = nfa.Nfa(1)
    automaton.make_initial_states([0])
    automaton.make_final_states([0])
    for letter in letters.values():
        automaton.add_transition(0, letter, 0)
    return automaton


def resident_kib() -> int:
    return int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("net", type=Path)
    parser.add_argument("--assume", type=Path)
    parser.add_argument("--bound", type=int, default=0)
    parser.add_argument("--timeout", type=float, required=True)
    args = parser.parse_args()
    print(json.dumps({"interpreter_kib": resident_kib()}), flush=True)
    letters = numbering()
    big = read_mata(args.net, letters) if args.assume else read_generated(args.net, letters, args.bound)
    small = read_mata(args.assume, letters) if args.assume else all_words(letters)
    # Mata cannot be interrupted, so the alarm ends the process.
    signal.setitimer(signal.ITIMER_REAL, args.timeout)
    times: list[float] = []
    while len(times) < 3 and sum(times) < min(0.3, args.timeout / 3):
        began = time.perf_counter()
        included = nfa.is_included(small, big)
        times.append(time.perf_counter() - began)
    print(json.dumps({"included": included, "seconds": min(times)}))


if __name__ == "__main__":
    main()
