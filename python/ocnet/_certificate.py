"""Certificates."""

from __future__ import annotations

from . import _native
from ._options import Path


class Certificate:
    """Claims about a net, with evidence that `Net.verify` or `ocn verify` can check without the solver."""

    def __init__(self, json: str) -> None:
        """Reads a certificate's text. That does not check its claims."""
        _native.check_certificate(json)
        self._json = json.strip()

    @classmethod
    def _from_solver(cls, json: str) -> Certificate:
        certificate = cls.__new__(cls)
        certificate._json = json
        return certificate

    @classmethod
    def load(cls, path: Path) -> Certificate:
        """Reads a certificate's file."""
        return cls(_native.read_text(path))

    def save(self, path: Path) -> None:
        """Writes the certificate, whole or not at all."""
        _native.save_text(path, self._json + "\n")

    def to_json(self) -> str:
        """The certificate's text."""
        return self._json

    def __eq__(self, other: object) -> bool:
        return self._json == other._json if isinstance(other, Certificate) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._json)

    def __repr__(self) -> str:
        return f"<Certificate of {len(self._json)} characters>"
