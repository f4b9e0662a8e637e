"""Drawings."""

from __future__ import annotations

from dataclasses import dataclass

from . import _native
from ._options import Path, Question


@dataclass(frozen=True)
class Request:
    """What to draw, as the native module takes it."""

    word: str | None
    question: Question | None
    format: str
    only: str | None


class Drawing(str):
    """The text of a picture. If it is SVG, Jupyter shows it."""

    __slots__ = ()

    def save(self, path: Path) -> None:
        """Writes the text, whole or not at all."""
        _native.save_text(path, self)

    def _repr_svg_(self) -> str | None:
        return str(self) if self.startswith("<svg") else None

    def __repr__(self) -> str:
        return f"<Drawing of {len(self)} characters>"
