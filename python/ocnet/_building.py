"""A net from Python's values, with warnings about those that may not mean what they seem to."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, TypeAlias

from . import _native
from ._options import Counter, Name, Names, counter_of, effect_of, is_full, name_of, names_of
from .errors import ArgumentError

# The effect of a refill is `None`.
Row: TypeAlias = tuple[str, str, int | None, str]
EPSILONS = ("", "ε")


def transition_of(row: Sequence[Any]) -> Row:
    if isinstance(row, str) or len(row) not in (3, 4):
        raise ArgumentError(f"a transition is (source, letter, effect, target), not {row!r:.60}")
    effect = 0 if len(row) == 3 else None if is_full(row[2]) else effect_of(row[2])
    return name_of(row[0]), name_of(row[1]), effect, name_of(row[-1])


def build(
    transitions: Iterable[Sequence[Name]],
    initial: Names,
    accepting: Names,
    counter: Counter,
    capacity: int | None,
    alphabet: Names | None,
    states: Names,
) -> tuple[_native.Net, list[str]]:
    """The net, and the warnings."""
    rows, listed, starts = [transition_of(row) for row in transitions], names_of(states), names_of(initial)
    ends = None if isinstance(accepting, str) and accepting == "*" else names_of(accepting)
    declared = None if alphabet is None else names_of(alphabet)
    net = _native.Net(rows, starts, ends, declared, listed)
    net = net.with_setting(
        None if is_full(counter) else counter_of("counter", counter), counter_of("capacity", capacity)
    )
    used_states, used_letters = (
        {*listed, *(row[0] for row in rows), *(row[3] for row in rows)},
        {row[1] for row in rows},
    )
    remarks = [
        *_merged("states", chain(used_states, starts, ends or ())),
        *_merged("letters", chain(used_letters, declared or ())),
    ]
    for name in (name for name in EPSILONS if name in used_letters and declared is None):
        remarks.append(
            f"{name!r} is an ordinary letter, as nets have no epsilon moves; if that is meant, pass alphabet="
        )
    for key, given in ("initial", initial), ("accepting", accepting if ends is not None else ()), ("states", states):
        is_idle = isinstance(given, str) and not any(given in (row[0], row[3]) for row in rows)
        if (
            is_idle
            and isinstance(given, str)
            and (len(given.replace(",", " ").split()) > 1 or (rows and given not in listed))
        ):
            remarks.append(f"{key}={given!r:.40} is one state, which is in no transition; for several, pass a list")
    if ends is not None and "*" in ends and "*" not in used_states:
        remarks.append('"*" in a list is the name of a state; for all states, pass accepting="*"')
    return net, remarks


def _merged(kind: str, names: Iterable[str]) -> Iterator[str]:
    """Names are compared in Unicode's composed form, which Python's strings are not."""
    spellings: dict[str, str] = {}
    for name in sorted(set(names)):
        if (first := spellings.setdefault(unicodedata.normalize("NFC", name), name)) != name:
            yield f"the {kind} {first!a:.40} and {name!a:.40} are one after Unicode normalisation; rename one"
