"""The exceptions. A file that cannot be read or written raises `OSError`, and a limit is no error."""


class Error(Exception):
    """The base of every exception of ocnet's own."""


class FormatError(Error, ValueError):
    """A text is not a net, a machine or a formula, or a format cannot hold a net."""

    def __init__(
        self,
        message: str,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        fix: str | None = None,
    ) -> None:
        super().__init__(message)
        self.file = file
        self.line = line
        self.column = column
        self.fix = fix


class ArgumentError(Error, ValueError):
    """An argument is out of range, or makes no sense for this net."""


class MethodError(ArgumentError):
    """The method that was forced does not cover this net or question."""


class CertificateError(Error, ValueError):
    """A text is not a certificate that this release can read."""


class UndecidedError(Error):
    """An answer of `unknown` was used as true or false, or a limit ended a function of `ocnet.paper`."""


class InternalError(Error, RuntimeError):
    """An answer failed its own check, so it is withheld. This is a fault in ocnet."""


class FormatWarning(UserWarning):
    """A likely slip in a file, a guess of its reader, or something that the output leaves out."""


class ArgumentWarning(UserWarning):
    """A value that a net is built from may not mean what it seems to."""
