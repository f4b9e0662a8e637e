"""Universality questions for one-counter nets.

>>> import ocnet
>>> toll = ocnet.Net([("gate", "drive", -5, "road"), ("road", "drive", 0, "road")], initial="gate", accepting="*")
>>> toll.min_counter().least
5
"""

from . import generate, paper
from ._batch import batch
from ._census import Census
from ._certificate import Certificate
from ._drawing import Drawing
from ._native import VERSION as __version__
from ._net import Net, Transition, load, parse
from ._results import Acceptance, Info, Record, Report, Tally, Verdict, Verification
from ._words import expand
from .errors import (
    ArgumentError,
    ArgumentWarning,
    CertificateError,
    Error,
    FormatError,
    FormatWarning,
    InternalError,
    MethodError,
    UndecidedError,
)

__all__ = [
    "Acceptance",
    "ArgumentError",
    "ArgumentWarning",
    "Census",
    "Certificate",
    "CertificateError",
    "Drawing",
    "Error",
    "FormatError",
    "FormatWarning",
    "Info",
    "InternalError",
    "MethodError",
    "Net",
    "Record",
    "Report",
    "Tally",
    "Transition",
    "UndecidedError",
    "Verdict",
    "Verification",
    "__version__",
    "batch",
    "expand",
    "generate",
    "load",
    "paper",
    "parse",
]

# Pickles name a class by its module, so they must not name the private ones.
for _name in __all__:
    if isinstance(_class := globals()[_name], type):
        _class.__module__ = __name__
