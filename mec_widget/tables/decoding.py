"""Bytes to text."""

import codecs
import re

_MARKS = (  # UTF-32 first: its little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(data: bytes, encoding: str | None) -> str:
    """Decode by the caller's word, the byte-order mark, or else as UTF-8 or Windows-1252."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("This is an old or encrypted Excel file. Save it as .xlsx or CSV.")
    candidates = [encoding] if encoding else _likely_encodings(data)
    for candidate in candidates:
        try:
            text = data.decode(candidate)
        except LookupError:
            raise ValueError(f"Unknown encoding {encoding!r}.") from None
        except UnicodeDecodeError:
            continue
        if "\0" not in text and (encoding or candidate != "cp1252" or _is_western(data)):
            return text
    raise ValueError(
        f"The file is not text in {' or '.join(candidates)}. Save it as CSV in UTF-8, "
        "or pass its encoding."
    )


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    # In UTF-16 every digit and delimiter comes with a zero byte, always on the same side.
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 8:
        return ["utf-16-be" if even > odd else "utf-16-le"]
    return ["utf-8", "cp1252"]


def _is_western(data: bytes) -> bool:
    """Windows-1252 decodes almost anything, so look for what its languages do not write.

    That is a run of accented letters, as in Cyrillic or Chinese code pages, or UTF-8's accents.
    """
    return not re.search(rb"[\xa1-\xff]{4}|\xc3[\xa1-\xba]", data)
