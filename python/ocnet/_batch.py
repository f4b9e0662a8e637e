"""Sweeps in chunks, on any executor. Each line goes through the code of `ocn batch`."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, TypeVar

from . import _json, _native
from ._keywords import known
from ._net import Net
from ._options import Counter, Method, Options, Path, Question, whole
from ._results import Report

if TYPE_CHECKING:
    from typing_extensions import Unpack

T = TypeVar("T")
Entry: TypeAlias = Net | Mapping[str, Any]
Line: TypeAlias = tuple[int, bytes]

# Chunks that may wait behind a slow one, for each thread.
AHEAD = 8


class Sweeping(TypedDict, total=False):
    question: Question | None
    counter: Counter | None
    bound: int | None
    capacity: int | None
    online: bool
    each_state: bool
    shortest: bool
    method: Method
    timeout: float | None
    memory: int | str | None


class Job:
    """What to ask of every line."""

    def __init__(self, sweeping: Sweeping) -> None:
        options = known(sweeping, Sweeping)
        self.question: Question | None = options.pop("question", None)
        self.options = Options(**options)
        self.answer([])  # A bad name is refused here, and not on a worker.

    def answer(self, lines: list[Line], stop: _native.Stop | None = None) -> list[str]:
        return _native.answer(lines, self.question, self.options, stop)


def line_of(entry: Entry) -> bytes:
    if not isinstance(entry, Net | Mapping):
        raise TypeError(f'expected a Net, or a dict with the key "net", not {type(entry).__name__}')
    fields = {"net": entry} if isinstance(entry, Net) else entry
    return _json.dumps({key: _stored(value) for key, value in fields.items()}).encode()


def _stored(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_stored(item) for item in value]
    return value._net.stored() if isinstance(value, Net) else value


def chunks_of(source: Path | Iterable[Entry], size: int) -> Iterator[list[Line]]:
    lines = _native.Lines(source) if isinstance(source, str | os.PathLike) else enumerate(map(line_of, source), 1)
    size = whole("chunk", size, 1, 2**31)
    return iter(lambda: list(islice(lines, size)), [])


def in_order(submit: Callable[[T], Any], chunks: Iterable[T], ahead: Callable[[], int]) -> Iterator[Any]:
    """The result of each chunk's future. Only so many are submitted ahead, so memory does not grow."""
    waiting: deque[Any] = deque()
    try:
        for chunk in chunks:
            waiting.append(submit(chunk))
            while len(waiting) > ahead():
                yield waiting[0].result()
                waiting.popleft()
        while waiting:
            yield waiting[0].result()
            waiting.popleft()
    finally:
        for future in waiting:
            future.cancel()


def reports_of(results: Generator[list[str], None, None]) -> Iterator[Report]:
    """Closing this closes `results` at once, which ends their work."""
    with closing(results):
        yield from (Report._of(json) for chunk in results for json in chunk)


def batch(
    source: Path | Iterable[Entry], *, threads: int | None = None, chunk: int = 16, **options: Unpack[Sweeping]
) -> Iterator[Report]:
    """What `ocn batch` prints for each net, in order, from `threads` threads (all cores by default).

    `source` is a file of JSON Lines, or any iterable of nets or of dicts with the keys of such a line. A bad line
    gives a result with `error`. The options are `question`, `counter`, `bound`, `capacity`, `online`,
    `each_state`, `shortest`, `method`, `timeout` and `memory`.
    """
    job, chunks = Job(options), chunks_of(source, chunk)
    workers = _native.cores() if threads is None else whole("threads", threads, 1, 4096)

    def results() -> Generator[list[str], None, None]:
        pool, stop = ThreadPoolExecutor(workers), _native.Stop()

        def submit(lines: list[Line]) -> Any:
            return pool.submit(job.answer, lines, stop)

        try:
            yield from in_order(submit, chunks, lambda: AHEAD * workers)
        finally:
            # Ctrl-C reaches the main thread only.
            stop.set()
            pool.shutdown(cancel_futures=True)

    return reports_of(results())
