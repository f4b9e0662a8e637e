"""The net, and the questions about it."""

from __future__ import annotations

import os
import time
import warnings
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeVar

from . import _building, _interop, _native, _words
from ._certificate import Certificate
from ._drawing import Drawing, Request
from ._keywords import Asking, Assuming, Limits, Running, Supplied, known
from ._options import (
    Assumptions,
    Counter,
    Format,
    Name,
    Names,
    Options,
    Path,
    Question,
    Reading,
    counter_of,
    is_full,
    whole,
)
from ._results import QUESTIONS, Acceptance, Info, Record, Report, Verdict, Verification
from ._words import Word
from .errors import ArgumentError, ArgumentWarning, FormatWarning

if TYPE_CHECKING:
    from typing_extensions import Unpack

A = TypeVar("A", Verdict, Report)
R = TypeVar("R", bound=Record)


class Transition(NamedTuple):
    """The paper's tuple (s, a, e, s′). The effect of a refill is `"full"`."""

    source: str
    letter: str
    effect: int | Literal["full"]
    target: str


class Net:
    """A finite automaton whose transitions add to a counter that may never go below zero. It never changes.

    The questions take these keyword options:

    - `assume`: a finite automaton or a net with a capacity, or its file, or a list of those. Only their words count.
    - `assume_regex`, `never`: one expression or a list. A word must match the first kind as a whole, and no stretch
      of it may match the second.
    - `online`: a controller must choose each transition before it sees the next letter.
    - `timeout`: seconds for each question; 30 by default, and `None` lifts it.
    - `memory`: how much the process may grow, in bytes or such as `"500M"`; half of what is available by default.
    - `threads`: all cores by default.
    - `method`: `"auto"`, `"antichain"`, `"deterministic"`, `"unambiguous"`, `"one-letter"`, `"pumping"` or `"game"`.
    - `certificate`: `True` to get the evidence as `.certificate`, or a file to write it to as well.
    """

    _net: _native.Net
    _read_seconds = 0.0
    _file: str | None = None

    def __init__(
        self,
        transitions: Iterable[Sequence[Name]] = (),
        *,
        initial: Names,
        accepting: Names,
        counter: Counter = 0,
        capacity: int | None = None,
        alphabet: Names | None = None,
        states: Names = (),
    ) -> None:
        """A transition is `(source, letter, effect, target)`, or `(source, letter, target)` for the effect 0.

        Names are strings, or ints that stand for their digits. `accepting="*"` is every state. The alphabet is by
        default the letters used, and `states` adds states or fixes their order. The effect `"full"` is a refill,
        and `counter="full"` starts the runs at the capacity.
        """
        self._net, remarks = _building.build(transitions, initial, accepting, counter, capacity, alphabet, states)
        _warn(remarks, kind=ArgumentWarning)

    @classmethod
    def _of(cls, native: _native.Net) -> Net:
        net = cls.__new__(cls)
        net._net = native
        return net

    @cached_property
    def states(self) -> tuple[str, ...]:
        """The names of the states."""
        return tuple(self._net.states())

    @cached_property
    def alphabet(self) -> tuple[str, ...]:
        """The names of the letters."""
        return tuple(self._net.alphabet())

    @cached_property
    def initial(self) -> tuple[str, ...]:
        """The initial states. Each starts with the same counter."""
        return tuple(self._net.initial())

    @cached_property
    def accepting(self) -> tuple[str, ...]:
        """The accepting states."""
        return tuple(self._net.accepting())

    @cached_property
    def transitions(self) -> tuple[Transition, ...]:
        """The distinct transitions, by source."""
        states, letters = self.states, self.alphabet
        return tuple(
            Transition(states[s], letters[a], "full" if e is None else e, states[t])
            for s, a, e, t in self._net.transitions()
        )

    @property
    def counter(self) -> Counter:
        """The net's own initial counter, or `"full"`."""
        return "full" if self._net.starts_full() else self._net.counter()

    @property
    def capacity(self) -> int | None:
        """The net's own capacity, above which gains are lost."""
        return self._net.capacity()

    @property
    def norm(self) -> int:
        """The largest absolute effect."""
        return self._net.norm()

    def check(
        self,
        *,
        counter: Counter | None = None,
        capacity: int | None = None,
        shortest: bool = False,
        **options: Unpack[Asking],
    ) -> Report:
        """The net's class and all three questions; for a store, `min_capacity` in place of `min_bound`."""
        return self._ask(Report, None, options, counter=counter, capacity=capacity, shortest=shortest)

    def universal(
        self,
        *,
        counter: Counter | None = None,
        bound: int | None = None,
        capacity: int | None = None,
        shortest: bool = False,
        **options: Unpack[Asking],
    ) -> Verdict:
        """Is every word accepted, from `counter` and under `bound` or `capacity`? See `Net` for the options."""
        return self._ask(
            Verdict, "universal", options, counter=counter, bound=bound, capacity=capacity, shortest=shortest
        )

    def min_counter(
        self, *, capacity: int | None = None, each_state: bool = False, **options: Unpack[Asking]
    ) -> Verdict:
        """Does some initial counter make the net universal, and which is the least? See `Net` for the options.

        With `online` and `each_state`, `levels` has the least counter from each state.
        """
        return self._ask(Verdict, "min-counter", options, capacity=capacity, each_state=each_state)

    def min_bound(self, *, counter: Counter | None = None, **options: Unpack[Asking]) -> Verdict:
        """Does some ceiling on the counter keep it universal, and which is the least? See `Net` for the options."""
        return self._ask(Verdict, "min-bound", options, counter=counter)

    def min_capacity(self, *, counter: Counter | None = None, **options: Unpack[Asking]) -> Verdict:
        """Does some capacity make it universal, and which is the least? The store starts full, or at `counter`."""
        return self._ask(Verdict, "min-capacity", options, counter=counter)

    def _ask(self, kind: type[A], question: Question | None, asking: Asking, **start: Any) -> A:
        options: dict[str, Any] = known(asking, Asking)
        (environments, assumptions), wanted = _assumed(options), options.pop("certificate", None)
        if wanted in ("True", "False"):
            raise TypeError(f"certificate must be True, False or a file, not the text {wanted!r}")
        path = None if wanted is None or isinstance(wanted, bool) else os.fspath(wanted)
        if path is not None:
            _protect(path, self, *environments)
        answered = _native.ask(self._net, assumptions, question, Options(**start, **options, certify=bool(wanted)))
        result = _result(kind, answered, stacklevel=5)
        controllers = dict(answered["controllers"])
        verdicts: list[Any] = [result] if question else [result[key] for key in QUESTIONS if key in result]
        for verdict in verdicts:
            self._count_reading(verdict, environments)
            if controller := controllers.get(verdict.question.replace("-", "_")):
                verdict.controller = Net._of(controller)
        evidence = answered["certificate"]
        result.certificate = None if evidence is None else Certificate._from_solver(evidence)
        if path is not None and result.certificate is None:
            warnings.warn("no certificate is written, because nothing was proved in time", stacklevel=3)
        elif path is not None and result.certificate is not None:
            result.certificate.save(path)
        return result

    def _count_reading(self, result: Record, environments: list[Net]) -> None:
        result.seconds["read"] = sum(net._read_seconds for net in (self, *environments))

    def accepts(
        self,
        word: Word = (),
        *,
        counter: Counter | None = None,
        bound: int | None = None,
        capacity: int | None = None,
        **options: Unpack[Running],
    ) -> Acceptance:
        """Is `word` accepted, and by which run?

        A word is a list of letters and of `{"repeat": n, "word": [...]}` blocks, as a witness is. A string is read as
        `ocn` prints a word, such as `"a^3 (a b)^1000"`, and split into characters if those are the letters.
        """
        limits = known(options, Running)
        environments, assumptions = _assumed(limits)
        checked = Options(counter=counter, bound=bound, capacity=capacity, **limits)
        result = _result(Acceptance, _native.accepts(self._net, assumptions, _words.to_json(word, self._net), checked))
        self._count_reading(result, environments)
        return result

    def info(self, *, counter: Counter | None = None, **limits: Unpack[Limits]) -> Info:
        """The net's size, class, pump and stable states, and the paper's complexity for each question."""
        options, began = Options(**known(limits, Limits)), time.perf_counter()
        net = self if counter is None else self.with_counter(counter)
        info = Info(zip(("states", "transitions", "letters"), self._net.sizes(), strict=True))
        info["alphabet"] = list(self.alphabet)
        if (variables := self._net.variables()) is not None:
            info["variables"] = variables
        info.update(initial_states=len(self.initial), accepting_states=len(self.accepting))
        info["counter"] = (net.capacity or 0) if net.counter == "full" else net.counter
        if net._net.is_store():
            refills = sum(transition.effect == "full" for transition in self.transitions)
            store = {"starts_full": net.counter == "full" or None, "capacity": net.capacity, "refills": refills or None}
            info.update({key: value for key, value in store.items() if value is not None})
        info.update(norm=self.norm, **Record._of(_native.describe(net._net, options)))
        info["seconds"] = Record(read=self._read_seconds, solve=time.perf_counter() - began)
        return info

    def verify(self, certificate: Certificate | Path, **assuming: Unpack[Assuming]) -> Verification:
        """Does this certificate, or the one in this file, prove its claims about the net?"""
        if not isinstance(certificate, Certificate | str | os.PathLike):
            raise TypeError(f"expected a certificate or its file, not {certificate!r:.40}; ask with certificate=True")
        json = certificate.to_json() if isinstance(certificate, Certificate) else _native.read_text(certificate)
        _, assumptions = _assumed(known(assuming, Assuming))
        return _result(Verification, _native.verify(self._net, assumptions, json))

    def draw(
        self,
        path: Path | None = None,
        *,
        word: Word | None = None,
        question: Question | None = None,
        format: Literal["svg", "dot", "tikz"] | None = None,
        only: Literal["net", "plot"] | None = None,
        counter: Counter | None = None,
        bound: int | None = None,
        capacity: int | None = None,
        online: bool = False,
        shortest: bool = False,
        **running: Unpack[Running],
    ) -> Drawing:
        """A picture of the net, with its runs on `word` or with what lies behind the answer to `question`.

        It is also written to `path`, if there is one. The format is by default that of the extension, or else SVG.
        """
        limits = known(running, Running)
        assumes = any(limits.get(key) is not None for key in Assuming.__optional_keys__)
        if word is not None and (question is not None or assumes):
            raise ArgumentError("give a word, or a question and its environment, but not both")
        if word is None and question is None and (assumes or (counter, bound, capacity) != (None, None, None)):
            raise ArgumentError("counter, bound, capacity and assume need a word or a question")
        if online and question is None:
            raise ArgumentError("online needs a question")
        if bound is not None and question not in (None, "universal"):
            raise ArgumentError("a bound is for a word, or for the question 'universal'")
        (environments, assumptions), extension = _assumed(limits), os.path.splitext(path or "")[1][1:]
        if path is not None:
            _protect(path, self, *environments)
        letters = None if word is None else _words.to_json(word, self._net)
        request = Request(letters, question, format or extension or "svg", only)
        options = Options(counter=counter, bound=bound, capacity=capacity, online=online, shortest=shortest, **limits)
        text, remarks = _native.draw(self._net, assumptions, request, options)
        _warn(remarks)
        if path is not None:
            _native.save_text(path, text)
        return Drawing(text)

    def _repr_svg_(self) -> str | None:
        try:
            return str(self.draw())
        except ArgumentError:
            return None  # It is too large, and Jupyter falls back on the text.

    def with_counter(self, counter: Counter) -> Net:
        """The same net with another initial counter, or `"full"`."""
        number = None if is_full(counter) else whole("counter", counter, most=_native.MAX_COUNTER)
        return self._of(self._net.with_setting(number, self.capacity))

    def with_capacity(self, capacity: int | None) -> Net:
        """The same net with another capacity, or none."""
        counter = None if self._net.starts_full() else self._net.counter()
        return self._of(self._net.with_setting(counter, counter_of("capacity", capacity)))

    def without_effects(self) -> Net:
        """The underlying automaton, which may accept more words."""
        return self._of(self._net.without_effects())

    def unfold(self, bound: int | None = None, *, capacity: int | None = None) -> Net:
        """The finite automaton on (state, counter) pairs under `bound`, or `capacity`, or the net's own capacity."""
        if bound is not None and capacity is not None:
            raise ArgumentError("give a bound or a capacity, but not both")
        for what, top in ("bound", bound), ("capacity", capacity), ("capacity", self.capacity):
            if top is not None:
                return self._of(self._net.unfold(whole(what, top, most=_native.MAX_COUNTER), what == "capacity"))
        raise ArgumentError("the net has no capacity, so give a bound or a capacity")

    def to_text(self, format: Format = "ocn") -> str:
        """The net in any format. One that has no effects refuses a net that has some."""
        text, remarks = self._net.write(format, None)
        _warn(remarks)
        return text

    def save(self, path: Path, format: Format | None = None) -> None:
        """Writes the net, whole or not at all. The format is by default that of the extension, or else `.ocn`."""
        text, remarks = self._net.write(format, path)
        _warn(remarks)
        _native.save_text(path, text)

    def to_networkx(self) -> Any:
        """A `MultiDiGraph`. Nodes have `initial` and `accepting`, and edges have `letter` and `effect`."""
        return _interop.to_networkx(self)

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        *,
        letter: str = "letter",
        effect: str = "effect",
        initial: Iterable[Any] | None = None,
        accepting: Iterable[Any] | None = None,
        counter: Counter | None = None,
        capacity: int | None = None,
    ) -> Net:
        """The net of a directed graph such as `to_networkx` gives.

        `letter` and `effect` name the edge attributes to read. The other arguments go before the graph's attributes.
        """
        arguments, remarks = _interop.from_networkx(graph, letter, effect, initial, accepting)
        _warn(remarks, kind=ArgumentWarning)
        given = {key: value for key, value in (("counter", counter), ("capacity", capacity)) if value is not None}
        return cls(**{**arguments, **given})

    @classmethod
    def from_automata(cls, automaton: Any, *, effects: Mapping[str, int] | None = None, counter: int = 0) -> Net:
        """The net of an automata-lib `DFA` or `NFA`, with effects by letter. Epsilon moves are removed."""
        return cls(**_interop.from_automata(automaton, effects or {}), counter=counter)

    @classmethod
    def from_fimdp(cls, mdp: Any, *, initial: Names = 0, capacity: int | None = None, counter: Counter = 0) -> Net:
        """The net of a FiMDP `ConsMDP`. Its levels with `online` are FiMDP's least safe loads.

        Each action becomes a state. Any letter leads to it, with a refill from a reload state, and the next letter
        picks the outcome and pays. `initial` has FiMDP's numbers or names of states.
        """
        return cls(**_interop.from_fimdp(mdp, initial), capacity=capacity, counter=counter)

    def __eq__(self, other: object) -> bool:
        """Nets are equal if they differ at most in the order of their states and letters."""
        return self._net.same_as(other._net) if isinstance(other, Net) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.counter, self.capacity, *map(frozenset, (self.initial, self.accepting, self.transitions))))

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"a net never changes, so {name!r} cannot be set; build another")
        super().__setattr__(name, value)

    def __getstate__(self) -> str:
        return self._net.stored()

    def __setstate__(self, text: str) -> None:
        self._net = _native.Net.parse(text.encode(), Reading())[0]

    def __str__(self) -> str:
        return self._net.write("ocn", None)[0]

    def __repr__(self) -> str:
        states, transitions, letters = self._net.sizes()
        capacity = "" if self.capacity is None else f", capacity={self.capacity}"
        return f"<Net: states={states}, transitions={transitions}, letters={letters}, counter={self.counter}{capacity}>"


def load(path: Path, format: Format | None = None, **supplied: Unpack[Supplied]) -> Net:
    """Reads a net. Its format is by default told from the file's name and content.

    `initial`, `accepting`, `alphabet` and `effects` (a dict by letter) supply what the file lacks. `columns`,
    `epsilon` and `section` settle what OpenFst text, DOT and Mata files leave open.
    """
    return _load(path, Reading(format=format, **known(supplied, Supplied)))


def _load(path: Path, reading: Reading) -> Net:
    began = time.perf_counter()
    net = _read(*_native.Net.load(path, reading), began, stacklevel=5)
    net._file = os.path.abspath(path)
    return net


def parse(text: str | bytes, format: Format | None = None, **supplied: Unpack[Supplied]) -> Net:
    """Reads a net from the content of a file. The options are those of `load`."""
    began, content = time.perf_counter(), text.encode() if isinstance(text, str) else text
    return _read(*_native.Net.parse(content, Reading(format=format, **known(supplied, Supplied))), began)


def _read(native: _native.Net, remarks: list[str], began: float, stacklevel: int = 4) -> Net:
    net = Net._of(native)
    net._read_seconds = time.perf_counter() - began
    _warn(remarks, stacklevel)
    return net


def _warn(remarks: list[str], stacklevel: int = 3, kind: type[Warning] = FormatWarning) -> None:
    for remark in remarks:
        warnings.warn(remark, kind, stacklevel=stacklevel)


def _assumed(options: dict[str, Any]) -> tuple[list[Net], Assumptions]:
    """Takes the options of `Assuming` out of `options`. Gives the environments, and all that is assumed."""
    given = options.pop("assume", None)
    listed = [] if given is None else [given] if isinstance(given, Net | str | os.PathLike) else given
    nets = [each if isinstance(each, Net) else _load(each, Reading(is_environment=True)) for each in listed]
    return nets, Assumptions([net._net for net in nets], options.pop("assume_regex", None), options.pop("never", None))


def _result(kind: type[R], answered: _native.Answered, stacklevel: int = 4) -> R:
    result = kind._of(answered["json"])
    if answered["warnings"]:
        result["warnings"] = answered["warnings"]
    _warn(answered["warnings"], stacklevel)
    return result


def _protect(path: Path, *inputs: Net) -> None:
    """A mistyped name must cost neither an input nor a night's search."""
    if not os.path.isdir(os.path.dirname(os.path.abspath(path))):
        raise FileNotFoundError(f"cannot write {path}: its folder does not exist")
    for file in (net._file for net in inputs if net._file):
        if os.path.exists(path) and os.path.exists(file) and os.path.samefile(path, file):
            raise ArgumentError(f"{path} is an input, so it is not overwritten; choose another name")
