"""Arguments: their types, their checks, and the forms in which the native module takes them."""

from __future__ import annotations

import operator
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, SupportsIndex, TypeAlias

from ._native import MAX_COUNTER, Net
from .errors import ArgumentError

Path: TypeAlias = str | os.PathLike[str]
Name: TypeAlias = str | int
Names: TypeAlias = Name | Iterable[Name]
Effects: TypeAlias = range | Iterable[int]
Format: TypeAlias = Literal["ocn", "json", "mata", "ba", "timbuk", "jflap", "dot", "fst"]
Method: TypeAlias = Literal["auto", "antichain", "deterministic", "unambiguous", "one-letter", "pumping", "game"]
Question: TypeAlias = Literal["universal", "min-counter", "min-bound", "min-capacity"]
Counter: TypeAlias = int | Literal["full"]
Patterns: TypeAlias = str | Iterable[str]
Cycles: TypeAlias = Literal["any", "non-negative", "zero"]

MAX_U64 = 2**64 - 1
# No run lasts a century, and so no sum of times overflows.
LONGEST_TIMEOUT = 3e9


def whole(what: str, value: Any, least: int = 0, most: int = MAX_U64) -> int:
    """Floats are refused, because 1e23 is not 10**23."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{what} must be an int, not {type(value).__name__}") from None
    if not least <= number <= most:
        raise ArgumentError(f"{what} must be from {least} to {most}")
    return number


def flag(what: str, value: object) -> bool:
    """Text is refused, because "False" is true."""
    if isinstance(value, str | bytes):
        raise TypeError(f"{what} must be True or False, not the text {value!r:.40}")
    return bool(value)


def is_full(value: object) -> bool:
    return isinstance(value, str) and value in ("full", "+full")


def counter_of(what: str, value: Any) -> int | None:
    return None if value is None else whole(what, value, most=MAX_COUNTER)


def effect_of(value: SupportsIndex) -> int:
    return whole("an effect", value, -(2**63), 2**63 - 1)


def name_of(name: Name) -> str:
    if isinstance(name, str):
        return name
    if isinstance(name, SupportsIndex):
        return str(operator.index(name))
    raise TypeError(f"a name must be a str or an int, not {type(name).__name__}")


def names_of(names: Names) -> list[str]:
    """A lone string is one name."""
    return [name_of(names)] if isinstance(names, str) or not isinstance(names, Iterable) else list(map(name_of, names))


def bytes_of(size: int | str) -> int:
    if not isinstance(size, str):
        return whole("memory, in bytes,", size, least=2**20)
    match = re.fullmatch(r"\s*(\d{1,12}(?:\.\d*)?)\s*([kmgt])(?:i?b)?\s*", size.lower())
    if not match or not float(match[1]):
        raise ArgumentError("memory must be a number of bytes, or a size with its unit such as '500M' or '2G'")
    return min(int(float(match[1]) * 1024 ** (1 + "kmgt".index(match[2]))), MAX_U64)


def seconds_of(timeout: float | str | None) -> float | None:
    if timeout is None or timeout == "none":
        return None
    if isinstance(timeout, str) or not timeout >= 0:
        raise ArgumentError("timeout must be a number of seconds from 0 up, or None")
    return float(timeout) if timeout < LONGEST_TIMEOUT else None


class Options:
    """The options of a question."""

    def __init__(
        self,
        *,
        counter: Counter | None = None,
        bound: int | None = None,
        capacity: int | None = None,
        online: bool = False,
        each_state: bool = False,
        shortest: bool = False,
        timeout: float | None = 30,
        memory: int | str | None = None,
        threads: int | None = None,
        method: Method = "auto",
        certify: bool = False,
    ) -> None:
        self.full = is_full(counter)
        self.counter = None if self.full else counter_of("counter", counter)
        self.bound = counter_of("bound", bound)
        self.capacity = counter_of("capacity", capacity)
        self.online = flag("online", online)
        self.each_state = flag("each_state", each_state)
        self.shortest = flag("shortest", shortest)
        self.timeout = seconds_of(timeout)
        self.memory = None if memory is None else bytes_of(memory)
        self.threads = None if threads is None else whole("threads", threads, 1, 4096)
        self.method = method
        self.certify = certify


class Assumptions:
    """What is known of the words."""

    def __init__(self, environments: list[Net], regexes: Patterns | None, nevers: Patterns | None) -> None:
        self.environments = environments
        self.regexes, self.nevers = (
            [patterns] if isinstance(patterns, str) else list(patterns or ()) for patterns in (regexes, nevers)
        )


class Reading:
    """The options for reading a net."""

    def __init__(
        self,
        *,
        format: Format | None = None,
        initial: Names | None = None,
        accepting: Names | None = None,
        alphabet: Names = (),
        effects: Mapping[Any, int] | None = None,
        columns: Literal["acceptor", "transducer"] | None = None,
        epsilon: str | None = None,
        section: int | None = None,
        is_environment: bool = False,
    ) -> None:
        self.is_environment = is_environment
        self.format = format
        self.initial = None if initial is None else names_of(initial)
        self.accepting = None if accepting is None else names_of(accepting)
        self.alphabet = names_of(alphabet)
        self.effects = [(name_of(letter), effect_of(effect)) for letter, effect in (effects or {}).items()]
        self.columns = columns
        self.epsilon = epsilon
        self.section = None if section is None else whole("section", section, least=1)


@dataclass(frozen=True)
class Shape:
    """The make-up of a family of nets. `None` leaves a field at the family's default."""

    states: int
    letters: int | None
    density: float | None
    effect_range: tuple[int, int] | None
    effect_list: tuple[int, ...] | None
    accepting: float | None
    counter: int | None
    cycles: Cycles

    @classmethod
    def of(
        cls,
        states: int,
        letters: int | None,
        density: float | None,
        effects: Effects | None,
        accepting: float | None,
        counter: int | None,
        cycles: Cycles = "any",
    ) -> Shape:
        ends, listed = None, None
        if isinstance(effects, range) and effects.step == 1:
            ends = effect_of(effects.start), effect_of(effects.stop - 1)
        elif effects is not None:
            listed = tuple(map(effect_of, effects))
        letters = None if letters is None else whole("letters", letters)
        counter = counter_of("counter", counter)
        return cls(whole("states", states), letters, density, ends, listed, accepting, counter, cycles)
