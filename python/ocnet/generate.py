"""Seeded random nets of each class, and the nets of the paper's reductions. They are those of `ocn gen`."""

import os
from collections.abc import Iterable
from typing import Literal

from . import _native
from ._net import Net
from ._options import Cycles, Effects, Path, Shape, flag, whole
from .errors import ArgumentError

__all__ = ["minsky", "prime_cycles", "random"]


def random(
    family: Literal["general", "deterministic", "unambiguous", "one-letter"] = "general",
    seed: int = 0,
    *,
    states: int = 8,
    letters: int | None = None,
    density: float | None = None,
    effects: Effects = range(-3, 4),
    cycles: Cycles = "any",
    accepting: float = 1,
    counter: int = 0,
) -> Net:
    """The random net of this family, seed and shape. It is the same on every machine and in every release.

    There are 2 `letters` by default. `density` is the number of transitions for each state and letter, 2 by default;
    in a deterministic or unambiguous net it is the share that is kept, 1 by default. Effects are drawn from the range
    or list `effects`, and `cycles` can restrict the effects of cycles. `accepting` is the share of states that accept.
    """
    if family.replace("_", "-") == "one-letter" and letters not in (None, 1):
        raise ArgumentError("a one-letter net has one letter; leave out letters")
    if family in ("deterministic", "unambiguous") and density is not None and density > 1:
        raise ArgumentError("in this family the density is the share of transitions that is kept, so at most 1")
    shape = Shape.of(states, letters, density, effects, accepting, counter, cycles)
    return Net._of(_native.random(family, shape, whole("seed", seed)))


def minsky(path: Path | None = None, *, text: str | None = None, bounded: bool = False) -> Net:
    """The net A of the two-counter machine in a `.2cm` file or text, or with `bounded` its net A′.

    The machine halts exactly when A has a least counter, and exactly when A′ has a least bound.
    """
    return Net._of(_native.minsky(*_source(path, text), flag("bounded", bounded)))


def prime_cycles(
    path: Path | None = None, *, text: str | None = None, clauses: Iterable[Iterable[int]] | None = None
) -> Net:
    """The one-letter net that is universal exactly when a formula is unsatisfiable.

    The formula is a DIMACS CNF file or text, or `clauses` such as `[[1, -2], [2]]`.
    """
    if clauses is not None:
        if path is not None or text is not None:
            raise TypeError("give only one of a path, text= and clauses=")
        text = "".join(f"{''.join(map(_literal, clause))}0\n" for clause in clauses)
        text = text or "p cnf 0 0"
    return Net._of(_native.prime_cycles(*_source(path, text)))


def _literal(literal: int) -> str:
    if (number := whole("a literal", literal, -(2**31), 2**31 - 1)) == 0:
        raise ArgumentError("variables count from 1, so 0 is no literal")
    return f"{number} "


def _source(path: Path | None, text: str | None) -> tuple[str, str | None]:
    """The text, and the name of its file."""
    if path is not None and text is None:
        return _native.read_text(path), os.fspath(path)
    if text is not None and path is None:
        return text, None
    raise TypeError("give either a path or text=")
