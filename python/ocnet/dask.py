"""Sweeps and censuses on a Dask cluster whose workers have ocnet installed.

The work is cut into chunks that depend on nothing but their lines or seeds. So the scheduler can run the chunks of a
lost worker again, and the results do not depend on the cluster, except where a limit ends a question.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import count, takewhile
from typing import TYPE_CHECKING, Any, TypeVar
from uuid import uuid4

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
    run = partial(family.run, verify=verify, **options)
    # The empty range also has the options checked before any worker sees them.
    total = run(range(0))
    for tally in _spread(client, "census", run, (piece for _, piece in _ranges(indices, chunk))):
        total += tally
    return total


def _ranges(seeds: range, size: int) -> Iterator[tuple[int, range]]:
    """Each piece, with the number of its first line."""
    if not isinstance(seeds, range):
        raise TypeError(f"seeds must be a range, not {type(seeds).__name__}")
    size = whole("chunk", size, least=1)
    return takewhile(lambda piece: piece[1], ((first + 1, seeds[first : first + size]) for first in count(0, size)))


def _answer_seeds(job: Job, make: Callable[[int], Entry], piece: tuple[int, range]) -> list[str]:
    def line(seed: int) -> bytes:
        entry = make(seed)
        return line_of({"id": seed, **({"net": entry} if isinstance(entry, Net) else entry)})

    first, seeds = piece
    return job.answer(list(enumerate(map(line, seeds), first)))


def _spread(client: Client, name: str, task: Callable[[T], Any], chunks: Iterable[T]) -> Iterator[Any]:
    threads, counted = 0, -float("inf")

    def ahead() -> int:
        nonlocal threads, counted
        if time.monotonic() > counted + _RECOUNT:
            threads, counted = sum(client.nthreads().values()), time.monotonic()
        return AHEAD * max(threads, 1)

    def submit(chunk: T) -> Any:
        # Bound beforehand, so that Dask does not search the lines for futures and keys.
        return client.submit(partial(task, chunk), key=f"ocnet-{name}-{uuid4().hex}")

    return in_order(submit, chunks, ahead)
