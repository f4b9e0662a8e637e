"""A census: all three questions, asked of every net in a family."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from . import _native
from ._keywords import Limits, known
from ._net import Net
from ._options import Effects, Method, Options, Shape, flag, whole
from ._results import Tally
from .errors import ArgumentError

if TYPE_CHECKING:
    from typing_extensions import Unpack

RANDOM_NETS = 5000


class Counting(Limits, total=False):
    method: Method
    capacity: int | None
    online: bool


class Census:
    """A family of nets of one size, numbered from 0. The defaults are those of `ocn census`.

    `"all"` has every net with at most one of the effects for each source, letter and target. `"random"` has seeded
    random nets whose underlying automaton is universal.
    """

    def __init__(
        self,
        family: Literal["all", "random"],
        states: int,
        *,
        letters: int | None = None,
        density: float | None = None,
        effects: Effects | None = None,
        accepting: float | None = None,
        counter: int | None = None,
    ) -> None:
        self._family, self._shape = family, Shape.of(states, letters, density, effects, accepting, counter)
        self._size = self._census().size()

    def _census(self) -> _native.Census:
        return _native.Census(self._family, self._shape)

    @property
    def size(self) -> int:
        """How many nets the family has."""
        return self._size

    def net(self, index: int) -> Net:
        """The net with this number. It is the same on every machine."""
        return Net._of(self._census().net(whole("index", index)))

    def _indices(self, indices: range | None) -> range:
        if indices is None:
            return range(self.size if self._family == "all" else RANDOM_NETS)
        if not isinstance(indices, range) or indices.step != 1 or not 0 <= indices.start <= indices.stop <= self.size:
            raise ArgumentError(f"the nets are a range with step 1 inside range({self.size})")
        return indices

    def run(self, indices: range | None = None, *, verify: bool = False, **options: Unpack[Counting]) -> Tally:
        """Counts the answers for the nets with these numbers: by default all of `"all"`, or 5,000 of `"random"`.

        The options are `timeout` (1 second a question by default), `memory`, `threads`, `method`, `online` and
        `capacity`, which makes the third question the least capacity. With `verify`, the checker must confirm every
        yes and no.
        """
        return self._run(verify, options, self._indices(indices))

    def _run(self, verify: bool, options: Counting, indices: range, stop: _native.Stop | None = None) -> Tally:
        checked = Options(**{"timeout": 1, **known(options, Counting)})
        return Tally._of(self._census().run((indices.start, indices.stop), checked, flag("verify", verify), stop))

    def __repr__(self) -> str:
        return f"<Census: {self._family}, states={self._shape.states}>"
