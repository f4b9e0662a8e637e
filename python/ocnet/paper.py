"""The constructions of Almagor, Boker, Hofman and Totzke, *Parametrized Universality Problems for One-Counter Nets*.

A path is a sequence of transitions `(source, letter, effect, target)`. One with repeated cycles has
`{"repeat": n, "word": [...]}` blocks among them. A function that reaches its `timeout` or `memory` raises
`UndecidedError`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _json, _native
from ._building import transition_of
from ._keywords import Limits, known
from ._net import Net, Transition
from ._options import Name, Options, name_of, whole
from ._results import Record
from ._words import MAX_DEPTH
from .errors import ArgumentError

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "conditions",
    "depth",
    "effect",
    "execute",
    "good_cycle",
    "height",
    "is_good",
    "is_simple_cycle",
    "language",
    "lasso",
    "linear_form",
    "nadir",
    "pump_states",
    "shift_to_nadir",
    "stable_states",
    "through",
    "trim",
    "uncovered",
    "underlying_automaton",
    "zero_cycle",
]

Steps: TypeAlias = Iterable[Sequence[Name]]


def underlying_automaton(net: Net) -> Net:
    """The net with every effect set to 0."""
    return net.without_effects()


def trim(net: Net, **limits: Unpack[Limits]) -> Net:
    """The net without the states that lie on no accepting path, as Section 6 assumes it to be."""
    return Net._of(_native.trim(net._net, Options(**known(limits, Limits))))


def through(net: Net, state: Name) -> Net:
    """The net A^r of the runs through `state`. `q.0` is the copy of `q` for before the visit, and `q.1` after."""
    return Net._of(_native.through(net._net, _position(net, state)))


def pump_states(net: Net, **limits: Unpack[Limits]) -> list[str]:
    """The states that have a good cycle (Definition 6)."""
    return [net.states[state] for state in _of_net("pump_states", net, limits)]


def stable_states(net: Net, **limits: Unpack[Limits]) -> list[str]:
    """The pump states whose component has a cycle of effect at most 0 (Definition 16)."""
    return [net.states[state] for state in _of_net("stable_states", net, limits)]


def good_cycle(net: Net, state: Name, **limits: Unpack[Limits]) -> list[Transition] | None:
    """A shortest closed walk of depth 0 from `state`, if it is a pump state (Definition 6)."""
    cycle = _of_net("good_cycle", net, limits, state)
    return None if cycle is None else _named(cycle, net.states, net.alphabet)


def zero_cycle(net: Net, state: Name, **limits: Unpack[Limits]) -> list[Any] | None:
    """A closed walk of effect 0 from `state`, with blocks: the paper's ζ_q (Lemma 17), if it has one."""
    cycle = _of_net("zero_cycle", net, limits, state)
    return None if cycle is None else _named(cycle, net.states, net.alphabet)


def lasso(net: Net, state: Name, *, counter: int | None = None, **limits: Unpack[Limits]) -> list[int | None] | None:
    """The lengths accepted through a pump state (Lemma 8): the least in each residue class of its good cycle."""
    least = _of_net("lasso", net, limits, state, counter=counter)
    return None if least is None else [None if digits is None else _json.integer(digits) for digits in least]


def language(net: Net, *, counter: int | None = None, **limits: Unpack[Limits]) -> Record:
    """The lengths of the accepted words, as `info().language` has them. With one letter, that is the language."""
    return Record(_of_net("language", net, limits, counter=counter))


def conditions(
    net: Net, *, counter: int | None = None, bound: int | None = None, **limits: Unpack[Limits]
) -> list[Record] | None:
    """C1 to C5 of Lemma 24, each with a witness if it fails, or `None` unless the trimmed net is deterministic."""
    found = _of_net("conditions", net, limits, counter=counter, bound=bound)
    return None if found is None else list(found)


def uncovered(classes: Iterable[tuple[int, int]], **limits: Unpack[Limits]) -> int | None:
    """The least natural number in none of the classes, each a residue and a modulus (Lemma 9)."""
    most = 2**32 - 1
    pairs = [
        (whole("a residue", residue, 0, most), whole("a modulus", modulus, 1, most)) for residue, modulus in classes
    ]
    digits = _native.uncovered(pairs, Options(**known(limits, Limits)))
    return None if digits is None else _json.integer(digits)


def effect(path: Steps) -> int:
    """The sum of the effects."""
    return int(_of_path("effect", path))


def depth(path: Steps) -> int:
    """Minus the least effect of a prefix: the least counter from which the path is executable."""
    return int(_of_path("depth", path))


def height(path: Steps) -> int:
    """The greatest effect of a prefix."""
    return int(_of_path("height", path))


def is_simple_cycle(path: Steps) -> bool:
    """Whether the path is a cycle with no other cycle inside it."""
    return bool(_of_path("is_simple_cycle", path))


def is_good(cycle: Steps) -> bool:
    """Whether the cycle is simple and of depth 0, so that it runs from every counter."""
    return bool(_of_path("is_good", cycle))


def nadir(cycle: Steps) -> int:
    """The position of the transition that leaves the first state where the counter is lowest."""
    return int(_of_path("nadir", cycle))


def shift_to_nadir(cycle: Steps) -> list[Transition]:
    """The same cycle, taken from its nadir (Observation 3)."""
    return list(_of_path("shift_to_nadir", cycle))


def linear_form(path: Steps) -> list[Any]:
    """A path with blocks that has the same length and ends, no more depth and no less effect (Lemma 5)."""
    return list(_of_path("linear_form", path))


def execute(net: Net, path: Iterable[Any], counter: int | None = None) -> int | None:
    """The counter after a path with blocks (Lemma 11), or `None` if it is no path of the net or goes below zero."""
    _refuse_store(net)
    states, letters = ({name: index for index, name in enumerate(names)} for names in (net.states, net.alphabet))

    def pieces(path: Iterable[Any], room: int) -> list[Any]:
        if room < 0:
            raise ArgumentError(f"blocks may nest {MAX_DEPTH} deep")
        return [
            (_json.dumps(piece["repeat"]), pieces(piece["word"], room - 1))
            if isinstance(piece, Mapping)
            else _numbered(piece, states, letters)
            for piece in path
        ]

    steps = pieces(path, MAX_DEPTH)
    if (len(states), len(letters)) != (len(net.states), len(net.alphabet)):
        return None
    start = net._net.counter() if counter is None else whole("counter", counter, most=_native.MAX_COUNTER)
    digits = _native.execute(net._net, steps, start)
    return None if digits is None else _json.integer(digits)


def _position(net: Net, state: Name) -> int:
    if name_of(state) not in net.states:
        raise ArgumentError(f"the net has no state {state!r:.40}")
    return net.states.index(name_of(state))


def _refuse_store(net: Net) -> None:
    if net._net.is_store():
        raise ArgumentError("the paper's nets have no capacity, refill or full start; unfold the net, or remove them")


def _of_net(name: str, net: Net, limits: Limits, state: Name | None = None, **start: Any) -> Any:
    _refuse_store(net)
    position = 0 if state is None else _position(net, state)
    return _json.loads(_native.of_net(name, net._net, position, Options(**start, **known(limits, Limits))), Record)


def _numbered(row: Sequence[Name], states: dict[str, int], letters: dict[str, int]) -> tuple[int, int, int, int]:
    """A transition by the positions of its names, which are added if they are new."""
    source, letter, change, target = transition_of(row)
    if change is None:
        raise ArgumentError("the paper's paths have no refill")
    first, last = states.setdefault(source, len(states)), states.setdefault(target, len(states))
    return first, letters.setdefault(letter, len(letters)), change, last


def _of_path(name: str, path: Steps) -> Any:
    states: dict[str, int] = {}
    letters: dict[str, int] = {}
    steps = [_numbered(row, states, letters) for row in path]
    if any(first[3] != second[0] for first, second in pairwise(steps)):
        raise ArgumentError("this is no path: a transition does not start where the one before it ends")
    result = _json.loads(_native.of_path(name, steps), Record)
    return _named(result, list(states), list(letters)) if isinstance(result, list) else result


def _named(pieces: list[Record], states: Sequence[str], letters: Sequence[str]) -> list[Any]:
    return [
        Record(repeat=piece.repeat, word=_named(piece.word, states, letters))
        if "repeat" in piece
        else Transition(states[piece.source], letters[piece.letter], piece.effect, states[piece.target])
        for piece in pieces
    ]
