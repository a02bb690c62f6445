"""Bytes to text."""

import codecs
import contextlib
import re

from ...errors import InputError
from ..account import Account, Answer
from ..options import HintedError

_MARKS = (  # UTF-32 first: its little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_OTHER_PAGES = ("cp1250", "cp1251", "cp1254", "cp1257", "cp1253", "mac_roman", "cp850")
_LETTER = r"[^\W\d_ªº¹²³¼½¾]"
_SIGN = "[£¥¹³¼½¾±¶¬¦¨¯¤¢÷ƒˆ„‰¿¡§ªº\xb8\u02dc\u201a]"
_MOST_SEARCHED = 1_000_000  # characters
# What other code pages turn into, and the languages of Windows-1252 do not write: a sign inside a
# word, a capital after a small letter, or an accent beside the wrong letters.
_GARBLED = re.compile(
    rf"{_LETTER}{_SIGN}{_LETTER}|(?<![\w])[£¥¯¼ª¦]{_LETTER}|[a-z]{{2}}[£¥¹³¾¿„ƒ±¶\u201a]|\w[†‡”“•]{_LETTER}"
    r"|[A-Z][ŠŽ][a-z]|\b[B-DF-HJ-NP-TV-Z]š[lnr]|[zjb]ê[cdkst]|ï[áí]|\b[à-ÿ]{2}\b"
    rf"|[a-zà-ÿ][À-ÖØ-ÞŠŽŒŸ]|Ÿ[a-z]|[ðþýÐÞÝ]|[ìù]{_LETTER}|õ(?!e)|ñ(?![aeiouáéíóú])|È{_LETTER}"
    r"|iæ\b|[êûœ]\b(?<!ocê)(?<!dû)|ø[áíì]|[áí]ø|[aeiou]è[aeiouáí]|\w{3}[zeoa]ò\b|[À-ÿ]{3}"
)
_TWICE_ENCODED = re.compile("[ÃÅÄ][\x80-\xbfŒ-ƒ\u2018-\u203a€™]|â€")


def decode(data: bytes, encoding: str | None, account: Account) -> str:
    """Decode by the given encoding, the byte-order mark, or else as UTF-8 or Windows-1252."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old or encrypted Excel file. Save it as .xlsx or CSV.")
    candidates = [encoding] if encoding else _likely_encodings(data)
    for candidate in candidates:
        try:
            text = data.decode(candidate)
        except LookupError:
            raise InputError(f"Unknown encoding {encoding!r}.") from None
        except UnicodeDecodeError:
            continue
        if "\0" not in text and (encoding or candidate != "cp1252" or _is_western(data)):
            if not encoding and not text.isascii():
                _warn_if_garbled(text, candidate, account)
            return text
    cause = f"The file is not text in {' or '.join(candidates)}. Save it as CSV in UTF-8."
    raise HintedError(cause, "Or pass its encoding.")


def _likely_encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    # In UTF-16 every digit and delimiter comes with a zero byte, always on the same side.
    start = data[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8:  # a quarter of the characters
        return ["utf-16-be" if even > odd else "utf-16-le"]
    return ["utf-8", "cp1252"]


def _is_western(data: bytes) -> bool:
    """Windows-1252 decodes almost anything, so look for what its languages do not write.

    That is a run of accented letters, as in Cyrillic or Chinese code pages, or UTF-8's accents.
    """
    return not re.search(rb"[\xa1-\xff]{4}|\xc3[\xa1-\xba]", data)


def _warn_if_garbled(text: str, encoding: str, account: Account) -> None:
    """Name the first word that looks wrong, and what it is in other code pages."""
    pattern = _GARBLED if encoding == "cp1252" else _TWICE_ENCODED
    if not (found := pattern.search(text, 0, _MOST_SEARCHED)):
        return
    before = re.split(r'[\s,;|"]', text[max(0, found.start() - 20) : found.start()])[-1]
    word = before + re.split(r'[ \t\r\n,;|"]', text[found.start() : found.end() + 20])[0]
    if encoding != "cp1252":
        account.warn(f"{word!r} looks garbled by a wrong encoding before this file was saved.")
        return
    others: dict[str, Answer] = {}
    for page in _OTHER_PAGES:
        with contextlib.suppress(UnicodeError):
            other = word.encode("cp1252").decode(page)
            has_only_letters = all(each.isascii() or each.isalpha() for each in other)
            has_usual_case = other.istitle() or other.islower() or other.isupper()
            if other != word and has_only_letters and has_usual_case:
                others.setdefault(other, page)
    readings = {page: f"it is {other!r}" for other, page in list(others.items())[:3]}
    cause = f"The file is not in UTF-8, and {word!r} looks garbled in the encoding Windows-1252."
    account.warn(cause if readings else f"{cause} Save it in UTF-8.", "encoding", readings)
