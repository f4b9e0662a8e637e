"""Words: lists of letters and of `{"repeat": n, "word": [...]}` blocks."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from . import _json, _native
from ._options import Name, name_of, whole
from .errors import ArgumentError

Word: TypeAlias = str | Iterable[Name | Mapping[str, Any]]

MAX_DEPTH = 63
MAX_DIGITS = 20_000
MAX_BITS = MAX_DIGITS * 10 // 3


def expand(word: Iterable[Any]) -> Iterator[Any]:
    """The letters of a witness, or the steps of a run, one at a time with every `repeat` block written out."""
    for piece in word:
        if isinstance(piece, Mapping) and "repeat" in piece:
            for _ in range(piece["repeat"]):
                yield from expand(piece["word"])
        else:
            yield piece


def to_json(word: Word, net: _native.Net) -> str:
    return _json.dumps(_pieces(word, net, MAX_DEPTH, MAX_BITS))


def _pieces(word: Word, net: _native.Net, depth: int, bits: int) -> list[Any]:
    if isinstance(word, str):
        return [word] if net.has_letter(word) else list(_json.loads(net.word(word), dict))
    if isinstance(word, Mapping):
        word = [word]
    pieces: list[Any] = []
    for piece in word:
        if not isinstance(piece, Mapping):
            pieces.append(name_of(piece))
            continue
        if set(piece) != {"repeat", "word"}:
            raise ArgumentError('a block of a word has the keys "repeat" and "word", and no others')
        count = piece["repeat"]
        count = count if type(count) is int and count >= 0 else whole("a repeat count", count)
        if depth == 0 or count.bit_length() > bits:
            raise ArgumentError(f"blocks may nest {MAX_DEPTH} deep, and a word's length may have {MAX_DIGITS} digits")
        inner = _pieces(piece["word"], net, depth - 1, bits - count.bit_length())
        pieces.append({"repeat": count, "word": inner})
    return pieces
