"""Results: the JSON objects that `ocn` prints, with their keys as attributes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar

from . import _json
from ._certificate import Certificate
from ._options import Method, Question
from .errors import UndecidedError

if TYPE_CHECKING:
    from ._net import Net

Answer: TypeAlias = Literal["yes", "no", "unknown"]
Stopped: TypeAlias = Literal["timeout", "memory", "interrupted"]
R = TypeVar("R", bound="Record")
# The keys of the verdicts in a report.
QUESTIONS = ("universal", "min_counter", "min_bound", "min_capacity")


class Record(dict[str, Any]):
    """A dict whose keys are attributes too. The key `class` is the attribute `class_`."""

    @classmethod
    def _of(cls: type[R], json: str) -> R:
        return cls(_json.loads(json, Record))

    def __getattr__(self, name: str) -> Any:
        key = "class" if name == "class_" else name
        if key in self:
            return self[key]
        if name in _declared(type(self)):
            return None
        raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    def __dir__(self) -> Iterable[str]:
        return {*super().__dir__(), *_declared(type(self)), *("class_" if key == "class" else key for key in self)}

    def to_json(self) -> str:
        """One line of JSON."""
        return _json.dumps(self)


def _declared(kind: type) -> set[str]:
    """The attributes that are `None` when the JSON leaves their key out."""
    return {name for base in kind.__mro__ for name in getattr(base, "__annotations__", ())}


def _shown(value: Any) -> str:
    """As `repr`, which refuses very long integers."""
    try:
        return repr(value)
    except ValueError:
        return _json.dumps(value)


class _Result(Record):
    def __repr__(self) -> str:
        keys = (key for key in self if self[key] is not None and key not in ("reason", "seconds"))
        return f"{type(self).__name__}({', '.join(f'{key}={_shown(self[key])}' for key in keys)})"

    def _repr_pretty_(self, printer: Any, _cycle: bool) -> None:
        printer.text(repr(self))


class _Answered(_Result):
    answer: Answer
    counter: int | None
    bound: int | None
    capacity: int | None
    stopped: Stopped | None
    warnings: list[str] | None
    seconds: Record

    def __bool__(self) -> bool:
        """Whether the answer is yes. An `unknown` is neither true nor false."""
        if self.answer == "unknown":
            raise UndecidedError(f"the answer is unknown ({self.stopped}); test `.answer`, or raise the limit")
        return self.answer == "yes"


class Verdict(_Answered):
    """The answer to one question. It is true for yes and false for no."""

    question: Question
    least: int | None
    at_least: int | None
    at_most: int | None
    witness: list[Any] | None
    witness_below: list[Any] | None
    pump: list[Any] | None
    explanation: str | None
    method: Method
    reason: str
    online: bool | None
    levels: dict[str, int | None] | None
    defeat: Record | None
    with_foresight: Record | None
    without_foresight: Record | None
    controller: Net | None
    certificate: Certificate | None


class Acceptance(_Answered):
    """Whether a word is accepted, with a run or the places where the runs die. It is true for yes."""

    question: Literal["accepts"]
    assumed: bool | None
    run: Record | None
    deaths: Record | None


class Report(_Result):
    """A net's class and all three answers. In a sweep, it also has the keys that `ocn batch` adds."""

    class_: Record
    universal: Verdict
    min_counter: Verdict
    min_bound: Verdict
    min_capacity: Verdict
    certificate: Certificate | None
    line: int | None
    id: Any
    error: str | None
    warnings: list[str] | None
    digest: str | None

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__(fields)
        self.update({key: Verdict(self[key]) for key in QUESTIONS if key in self})

    def __bool__(self) -> bool:
        raise TypeError("a report has several answers, so it is neither true nor false; test one, such as `.universal`")


class Info(_Result):
    """A net's size and class, as `ocn info --json` prints them."""

    states: int
    transitions: int
    letters: int
    alphabet: list[str]
    variables: list[str] | None
    initial_states: int
    accepting_states: int
    useful_states: int | None
    counter: int
    starts_full: bool | None
    capacity: int | None
    refills: int | None
    norm: int
    class_: Record
    ambiguity: Record | None
    pump_states: list[str] | None
    stable_states: list[str] | None
    complexity: list[Record]
    conditions: list[Record] | None
    language: Record | None
    stopped: Stopped | None
    seconds: Record


class Verification(_Result):
    """The claims that the checker has confirmed, or the reason that it refuses. It is true if they are valid."""

    valid: bool
    claims: list[str] | None
    reason: str | None
    warnings: list[str] | None

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        return f"Verification({', '.join(f'{key}={value!r}' for key, value in self.items())})"


class Tally(_Result):
    """The counts of a census. Those of disjoint ranges add up with `+`."""

    nets: int
    settled: int
    universal: Record
    min_counter: Record
    min_bound: Record
    min_capacity: Record | None
    verified: int
    seconds: float
    open: list[Record]

    def __add__(self, other: Tally) -> Tally:
        total = Tally(_added(self, other))
        total.open.sort(key=lambda question: question.index)
        return total


def _added(one: Record, other: Record) -> Record:
    """A count that is all zeros may be left out."""
    total = Record({**one, **other})
    for key in one.keys() & other.keys():
        total[key] = _added(one[key], other[key]) if isinstance(one[key], Record) else one[key] + other[key]
    return total
