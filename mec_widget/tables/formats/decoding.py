"""Turns a file's bytes into text."""

import json

from ...errors import InputError
from ..account import Account
from ..options import HintedError

_NOT_TEXT = "latin-1"  # it takes any bytes, so Beautiful Soup never goes on to guess


def decode(data: bytes, encoding: str | None, account: Account) -> str:
    """Decode by the given encoding, or else as UTF-8, UTF-16 or Windows-1252."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old or encrypted Excel file. Save it as .xlsx or CSV.")
    try:
        text = data.decode(encoding) if encoding else _detected(data, account)
    except LookupError:
        raise InputError(f"Unknown encoding {encoding!r}.") from None
    except UnicodeDecodeError:
        text = None
    if text is None or "\0" in text:
        tried = encoding or "UTF-8, UTF-16 or Windows-1252"
        cause = f"The file is not text in {tried}. Save it as CSV in UTF-8."
        raise HintedError(cause, "Or pass its encoding.")
    return text


def _detected(data: bytes, account: Account) -> str | None:
    from bs4 import UnicodeDammit  # slow to import, and frames do not need it

    # UTF-16 may lack its byte-order mark. A table's last digit or line end then shows it.
    utf = json.detect_encoding(data[-2:])
    found = UnicodeDammit(data or b"\n", user_encodings=[utf, "windows-1252", _NOT_TEXT])
    name = found.original_encoding or "utf-8"
    if name == "windows-1252":
        account.facts.append(
            "The file is not in UTF-8, and was read as Windows-1252. "
            "If a label looks wrong, save the file in UTF-8 or give its encoding in Python."
        )
    elif not name.startswith("utf-8"):
        account.facts.append(f"The file was read as {name[:6].upper()}.")
    return None if name == _NOT_TEXT else found.unicode_markup
