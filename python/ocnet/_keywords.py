"""The keyword options that several functions share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from ._options import Method, Names, Path, Patterns

if TYPE_CHECKING:
    from ._net import Net


class Limits(TypedDict, total=False):
    timeout: float | None
    memory: int | str | None
    threads: int | None


class Assuming(TypedDict, total=False):
    assume: Net | Path | Iterable[Net | Path] | None
    assume_regex: Patterns | None
    never: Patterns | None


class Running(Limits, Assuming, total=False):
    pass


class Asking(Running, total=False):
    online: bool
    method: Method
    certificate: bool | Path | None


class Supplied(TypedDict, total=False):
    initial: Names | None
    accepting: Names | None
    alphabet: Names
    effects: Mapping[Any, int] | None
    columns: Literal["acceptor", "transducer"] | None
    epsilon: str | None
    section: int | None


def known(given: Mapping[str, Any], kind: Any) -> dict[str, Any]:
    """Refuses an option that would be ignored, such as a bound for `min_counter`."""
    for name in given.keys() - kind.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    return dict(given)
