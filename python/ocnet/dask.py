"""Sweeps and censuses on a Dask cluster whose workers have ocnet installed.

The work is cut into chunks that depend on nothing but their lines or seeds. So the scheduler can run the chunks of a
lost worker again, and the results do not depend on the cluster, except where a limit ends a question.
"""

from __future__ import annotations

import time
from collections import OrderedDict
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import count, takewhile
from threading import Lock
from typing import TYPE_CHECKING, Any, TypeVar
from uuid import uuid4

from . import _native
from ._batch import AHEAD, Entry, Job, Sweeping, chunks_of, in_order, line_of, reports_of
from ._census import Census, Counting
from ._net import Net
from ._options import Path, whole
from ._results import Report, Tally

if TYPE_CHECKING:
    from distributed import Client
    from typing_extensions import Unpack

__all__ = ["census", "sweep", "sweep_seeds"]

T = TypeVar("T")
# The seconds between two looks at the size of the cluster.
_RECOUNT = 2
# On a worker: what stops the chunks of each sweep, the one last used at the end. So many are remembered.
_stops: OrderedDict[str, _native.Stop] = OrderedDict()
_stops_lock = Lock()
_REMEMBERED = 1000


def sweep(
    client: Client, source: Path | Iterable[Entry], *, chunk: int = 200, **options: Unpack[Sweeping]
) -> Iterator[Report]:
    """As `ocnet.batch`, on the cluster. Only the client reads `source`, so the workers need no shared disk."""
    return reports_of(_spread(client, "sweep", Job(options).answer, chunks_of(source, chunk)))


def sweep_seeds(
    client: Client, make: Callable[[int], Entry], seeds: range, *, chunk: int = 200, **options: Unpack[Sweeping]
) -> Iterator[Report]:
    """The result for `make(seed)` for each seed, in order, with the seed as its `id`. The workers make the nets.

    `make` gives a net, or a dict with the keys of a line of `ocn batch`.
    """
    return reports_of(_spread(client, "sweep", partial(_answer_seeds, Job(options), make), _ranges(seeds, chunk)))


def census(
    client: Client,
    family: Census,
    indices: range | None = None,
    *,
    chunk: int = 200,
    verify: bool = False,
    **options: Unpack[Counting],
) -> Tally:
    """As `Census.run`, on the cluster."""
    indices = family._indices(indices)
    options.setdefault("threads", 1)
    run = partial(family._run, verify, options)
    # The empty range also has the options checked before any worker sees them.
    total = run(range(0))
    with closing(_spread(client, "census", run, (piece for _, piece in _ranges(indices, chunk)))) as tallies:
        return sum(tallies, total)


def _ranges(seeds: range, size: int) -> Iterator[tuple[int, range]]:
    """Each piece, with the number of its first line."""
    if not isinstance(seeds, range):
        raise TypeError(f"seeds must be a range, not {type(seeds).__name__}")
    size = whole("chunk", size, least=1)
    return takewhile(lambda piece: piece[1], ((first + 1, seeds[first : first + size]) for first in count(0, size)))


def _answer_seeds(job: Job, make: Callable[[int], Entry], piece: tuple[int, range], stop: _native.Stop) -> list[str]:
    def line(seed: int) -> bytes:
        entry = make(seed)
        return line_of({"id": seed, **({"net": entry} if isinstance(entry, Net) else entry)})

    first, seeds = piece
    return job.answer(list(enumerate(map(line, seeds), first)), stop)


def _stop_of(sweep: str) -> _native.Stop:
    with _stops_lock:
        stop = _stops.setdefault(sweep, _native.Stop())
        _stops.move_to_end(sweep)
        if len(_stops) > _REMEMBERED:
            _stops.popitem(last=False)
        return stop


def _run_chunk(sweep: str, task: Callable[[T, _native.Stop], Any], chunk: T) -> Any:
    return task(chunk, _stop_of(sweep))


def _stop_chunks(sweep: str) -> None:
    """Dask cancels only the tasks that have not begun."""
    _stop_of(sweep).set()


def _spread(
    client: Client, name: str, task: Callable[[T, _native.Stop], Any], chunks: Iterable[T]
) -> Generator[Any, None, None]:
    sweep, threads, counted = uuid4().hex, 0, -float("inf")

    def ahead() -> int:
        nonlocal threads, counted
        if time.monotonic() > counted + _RECOUNT:
            threads, counted = sum(client.nthreads().values()), time.monotonic()
        return AHEAD * max(threads, 1)

    def submit(chunk: T) -> Any:
        # Bound beforehand, so that Dask does not search the lines for futures and keys.
        return client.submit(partial(_run_chunk, sweep, task, chunk), key=f"ocnet-{name}-{uuid4().hex}")

    try:
        yield from in_order(submit, chunks, ahead)
    except BaseException:
        # The cluster may be gone, and then so are the chunks.
        if client.status == "running":
            with suppress(OSError):
                client.run(_stop_chunks, sweep, on_error="ignore")
        raise
