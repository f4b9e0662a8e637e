"""The net, and the questions about it."""

from __future__ import annotations

import os
import time
import warnings
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypedDict, TypeVar

from . import _interop, _native, _words
from ._certificate import Certificate
from ._drawing import Drawing, Request
from ._options import Format, Method, Name, Names, Options, Path, Question, Reading, effect_of, name_of, names_of, whole
from ._results import Acceptance, Info, Record, Report, Verdict, Verification
from ._words import Word
from .errors import ArgumentError, FormatWarning

if TYPE_CHECKING:
    from typing_extensions import Unpack

A = TypeVar("A", Verdict, Report)


class Transition(NamedTuple):
    """The paper's tuple (s, a, e, s′)."""

    source: str
    letter: str
    effect: int
    target: str


class Limits(TypedDict, total=False):
    timeout: float | None
    memory: int | str | None
    threads: int | None


class Asking(Limits, total=False):
    assume: Net | Path | None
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


class Net:
    """A finite automaton whose transitions add to a counter that may never go below zero. It never changes.

    The questions take these keyword options:

    - `assume`: a finite automaton, or its file. Only its words count.
    - `timeout`: seconds for each question; 30 by default, and `None` lifts it.
    - `memory`: how much the process may grow, in bytes or such as `"500M"`; half of what is available by default.
    - `threads`: all cores by default.
    - `method`: `"auto"`, `"antichain"`, `"deterministic"`, `"unambiguous"`, `"one-letter"` or `"pumping"`.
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
        counter: int = 0,
        alphabet: Names | None = None,
        states: Names = (),
    ) -> None:
        """A transition is `(source, letter, effect, target)`, or `(source, letter, target)` for the effect 0.

        Names are strings, or ints that stand for their digits. `accepting="*"` is every state. The alphabet is by
        default the letters used, and `states` adds states or fixes their order.
        """
        self._net = _native.Net(
            [_transition(row) for row in transitions],
            names_of(initial),
            None if isinstance(accepting, str) and accepting == "*" else names_of(accepting),
            whole("counter", counter, most=_native.MAX_COUNTER),
            None if alphabet is None else names_of(alphabet),
            names_of(states),
        )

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
        return tuple(Transition(states[s], letters[a], e, states[t]) for s, a, e, t in self._net.transitions())

    @property
    def counter(self) -> int:
        """The net's own initial counter."""
        return self._net.counter()

    @property
    def norm(self) -> int:
        """The largest absolute effect."""
        return self._net.norm()

    def check(self, *, counter: int | None = None, shortest: bool = False, **options: Unpack[Asking]) -> Report:
        """The net's class and all three questions. See `Net` for the options."""
        return self._ask(Report, None, options, counter=counter, shortest=shortest)

    def universal(
        self, *, counter: int | None = None, bound: int | None = None, shortest: bool = False, **options: Unpack[Asking]
    ) -> Verdict:
        """Is every word accepted, from `counter` and under `bound`? See `Net` for the options."""
        return self._ask(Verdict, "universal", options, counter=counter, bound=bound, shortest=shortest)

    def min_counter(self, **options: Unpack[Asking]) -> Verdict:
        """Does some initial counter make the net universal, and which is the least? See `Net` for the options."""
        return self._ask(Verdict, "min-counter", options)

    def min_bound(self, *, counter: int | None = None, **options: Unpack[Asking]) -> Verdict:
        """Does some ceiling on the counter keep it universal, and which is the least? See `Net` for the options."""
        return self._ask(Verdict, "min-bound", options, counter=counter)

    def _ask(self, kind: type[A], question: Question | None, asking: Asking, **start: Any) -> A:
        options: dict[str, Any] = _known(asking, Asking)
        environment, wanted = _environment(options.pop("assume", None)), options.pop("certificate", None)
        path = None if wanted is None or isinstance(wanted, bool) else os.fspath(wanted)
        if path is not None:
            _protect(path, self, environment)
        _warn(self._lacking_letters(environment), stacklevel=4)
        checked = Options(**start, **options, certify=bool(wanted))
        json, evidence = _native.ask(self._net, _native_of(environment), question, checked)
        result = kind._of(json)
        for verdict in [result] if question else [result.universal, result.min_counter, result.min_bound]:
            self._count_reading(verdict, environment)
        result.certificate = None if evidence is None else Certificate._from_solver(evidence)
        if path is not None and result.certificate is None:
            warnings.warn("no certificate is written, because nothing was proved in time", stacklevel=3)
        elif path is not None and result.certificate is not None:
            result.certificate.save(path)
        return result

    def _lacking_letters(self, environment: Net | None) -> list[str]:
        """Boolean labels match by meaning, so two nets that have them lack nothing."""
        if environment is None or None not in (self._net.variables(), environment._net.variables()):
            return []
        lacking = {letter for letter in environment.alphabet if not self._net.has_letter(letter)}
        used = sorted(lacking and lacking & {transition.letter for transition in environment.transitions})
        return [f"the net lacks the environment's letter {a!r:.40}, so it rejects every word with it" for a in used[:5]]

    def _count_reading(self, result: Record, environment: Net | None) -> None:
        result.seconds["read"] = self._read_seconds + (environment._read_seconds if environment else 0)

    def accepts(
        self,
        word: Word = (),
        *,
        counter: int | None = None,
        bound: int | None = None,
        assume: Net | Path | None = None,
        **limits: Unpack[Limits],
    ) -> Acceptance:
        """Is `word` accepted, and by which run?

        A word is a list of letters and of `{"repeat": n, "word": [...]}` blocks, as a witness is. A string is split
        at spaces and commas, or into characters if those are the letters.
        """
        environment, options = _environment(assume), Options(counter=counter, bound=bound, **_known(limits, Limits))
        letters = _words.to_json(word, self._net.has_letter)
        result = Acceptance._of(_native.accepts(self._net, _native_of(environment), letters, options))
        self._count_reading(result, environment)
        return result

    def info(self, *, counter: int | None = None, **limits: Unpack[Limits]) -> Info:
        """The net's size, class, pump and stable states, and the paper's complexity for each question."""
        options, began = Options(counter=counter, **_known(limits, Limits)), time.perf_counter()
        info = Info(zip(("states", "transitions", "letters"), self._net.sizes(), strict=True))
        info["alphabet"] = list(self.alphabet)
        if (variables := self._net.variables()) is not None:
            info["variables"] = variables
        info.update(initial_states=len(self.initial), accepting_states=len(self.accepting))
        info.update(counter=self.counter if options.counter is None else options.counter, norm=self.norm)
        info.update(Record._of(_native.describe(self._net, options)))
        info["seconds"] = Record(read=self._read_seconds, solve=time.perf_counter() - began)
        return info

    def verify(self, certificate: Certificate | Path, *, assume: Net | Path | None = None) -> Verification:
        """Does this certificate, or the one in this file, prove its claims about the net?"""
        if not isinstance(certificate, Certificate | str | os.PathLike):
            raise TypeError(f"expected a certificate or its file, not {certificate!r:.40}; ask with certificate=True")
        json = certificate.to_json() if isinstance(certificate, Certificate) else _native.read_text(certificate)
        environment = _environment(assume)
        return Verification._of(_native.verify(self._net, _native_of(environment), json))

    def draw(
        self,
        path: Path | None = None,
        *,
        word: Word | None = None,
        question: Question | None = None,
        format: Literal["svg", "dot", "tikz"] | None = None,
        only: Literal["net", "plot"] | None = None,
        counter: int | None = None,
        bound: int | None = None,
        shortest: bool = False,
        assume: Net | Path | None = None,
        **limits: Unpack[Limits],
    ) -> Drawing:
        """A picture of the net, with its runs on `word` or with what lies behind the answer to `question`.

        It is also written to `path`, if there is one. The format is by default that of the extension, or else SVG.
        """
        if word is not None and (question is not None or assume is not None):
            raise ArgumentError("give a word, or a question and its environment, but not both")
        if word is None and question is None and (counter, bound, assume) != (None, None, None):
            raise ArgumentError("counter, bound and assume need a word or a question")
        if bound is not None and question not in (None, "universal"):
            raise ArgumentError("a bound is for a word, or for the question 'universal'")
        environment, extension = _environment(assume), os.path.splitext(path or "")[1][1:]
        if path is not None:
            _protect(path, self, environment)
        letters = None if word is None else _words.to_json(word, self._net.has_letter)
        request = Request(letters, question, format or extension or "svg", only)
        options = Options(counter=counter, bound=bound, shortest=shortest, **_known(limits, Limits))
        text, remarks = _native.draw(self._net, _native_of(environment), request, options)
        _warn(remarks)
        if path is not None:
            _native.save_text(path, text)
        return Drawing(text)

    def _repr_svg_(self) -> str | None:
        try:
            return str(self.draw())
        except ArgumentError:
            return None  # It is too large, and Jupyter falls back on the text.

    def with_counter(self, counter: int) -> Net:
        """The same net with another initial counter."""
        return self._of(self._net.rebuilt(whole("counter", counter, most=_native.MAX_COUNTER), True))

    def without_effects(self) -> Net:
        """The underlying automaton, which may accept more words."""
        return self._of(self._net.rebuilt(0, False))

    def unfold(self, bound: int) -> Net:
        """The finite automaton on (state, counter) pairs that accepts what the net accepts under `bound`."""
        return self._of(self._net.unfold(self.counter, whole("bound", bound, most=_native.MAX_COUNTER)))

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
        counter: int | None = None,
    ) -> Net:
        """The net of a directed graph such as `to_networkx` gives.

        `letter` and `effect` name the edge attributes to read. The other arguments go before the graph's attributes.
        """
        return cls(**_interop.from_networkx(graph, letter, effect, initial, accepting, counter))

    @classmethod
    def from_automata(cls, automaton: Any, *, effects: Mapping[str, int] | None = None, counter: int = 0) -> Net:
        """The net of an automata-lib `DFA` or `NFA`, with effects by letter. Epsilon moves are removed."""
        return cls(**_interop.from_automata(automaton, effects or {}), counter=counter)

    def __eq__(self, other: object) -> bool:
        """Nets are equal if they differ at most in the order of their states and letters."""
        return self._net.same_as(other._net) if isinstance(other, Net) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.counter, frozenset(self.initial), frozenset(self.accepting), frozenset(self.transitions)))

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"a net never changes, so {name!r} cannot be set; build another")
        super().__setattr__(name, value)

    def __getstate__(self) -> str:
        return self.to_text("json")

    def __setstate__(self, json: str) -> None:
        self._net = _native.Net.parse(json.encode(), Reading(format="json"))[0]

    def __str__(self) -> str:
        return self._net.write("ocn", None)[0]

    def __repr__(self) -> str:
        states, transitions, letters = self._net.sizes()
        return f"<Net: states={states}, transitions={transitions}, letters={letters}, counter={self.counter}>"


def load(path: Path, format: Format | None = None, **supplied: Unpack[Supplied]) -> Net:
    """Reads a net. Its format is by default told from the file's name and content.

    `initial`, `accepting`, `alphabet` and `effects` (a dict by letter) supply what the file lacks. `columns`,
    `epsilon` and `section` settle what OpenFst text, DOT and Mata files leave open.
    """
    began = time.perf_counter()
    net = _read(*_native.Net.load(path, Reading(format=format, **_known(supplied, Supplied))), began)
    net._file = os.path.abspath(path)
    return net


def parse(text: str | bytes, format: Format | None = None, **supplied: Unpack[Supplied]) -> Net:
    """Reads a net from the content of a file. The options are those of `load`."""
    began, content = time.perf_counter(), text.encode() if isinstance(text, str) else text
    return _read(*_native.Net.parse(content, Reading(format=format, **_known(supplied, Supplied))), began)


def _read(native: _native.Net, remarks: list[str], began: float) -> Net:
    net = Net._of(native)
    net._read_seconds = time.perf_counter() - began
    _warn(remarks, stacklevel=4)
    return net


def _warn(remarks: list[str], stacklevel: int = 3) -> None:
    for remark in remarks:
        warnings.warn(remark, FormatWarning, stacklevel=stacklevel)


def _known(given: Mapping[str, Any], kind: Any) -> dict[str, Any]:
    """Refuses an option that would be ignored, such as a bound for `min_counter`."""
    for name in given.keys() - kind.__optional_keys__:
        raise TypeError(f"unexpected keyword argument {name!r}")
    return dict(given)


def _transition(row: Sequence[Any]) -> tuple[str, str, int, str]:
    if isinstance(row, str) or len(row) not in (3, 4):
        raise ArgumentError(f"a transition is (source, letter, effect, target), not {row!r:.60}")
    return name_of(row[0]), name_of(row[1]), effect_of(row[2]) if len(row) == 4 else 0, name_of(row[-1])


def _environment(assume: Net | Path | None) -> Net | None:
    return assume if assume is None or isinstance(assume, Net) else load(assume)


def _native_of(net: Net | None) -> _native.Net | None:
    return None if net is None else net._net


def _protect(path: Path, *inputs: Net | None) -> None:
    """A mistyped name must cost neither an input nor a night's search."""
    if not os.path.isdir(os.path.dirname(os.path.abspath(path))):
        raise FileNotFoundError(f"cannot write {path}: its folder does not exist")
    for file in (net._file for net in inputs if net and net._file):
        if os.path.exists(path) and os.path.exists(file) and os.path.samefile(path, file):
            raise ArgumentError(f"{path} is an input, so it is not overwritten; choose another name")
