"""The errors whose messages are written for the user.

The widget shows these as they are. Any other exception is a fault of this package, since a bug
often raises a plain `ValueError` too. Each is a kind of the built-in error that callers catch.
"""

import logging


class InputError(ValueError):
    """A value that cannot be accepted."""


class InputTypeError(TypeError):
    """A value of a type that cannot be accepted."""


class MissingPackageError(ImportError):
    """An optional package is needed, and the message says how to get it."""


FOR_THE_USER = (InputError, InputTypeError, MissingPackageError)


def log_fault(what: str, error: BaseException) -> None:
    logging.getLogger("mec_widget").error(what, exc_info=error)
