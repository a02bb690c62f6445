"""Makes a grid of cells from a file, a text or a data frame."""

import os
from pathlib import Path
from typing import IO, Any

from ..core.foreign import is_tabular
from ..errors import InputError, InputTypeError
from .account import Account
from .formats.aligned import aligned_page
from .formats.body import grid_of_page
from .formats.decoding import decode
from .formats.delimited import declared_delimiter, detect_delimiter, split_page
from .formats.frames import grid_of_frame
from .formats.lines import typed_lines
from .formats.literals import literal_table
from .formats.page import ALIGNED, SPACES, Page
from .formats.printed import numbered_lines, printed_page, without_console
from .formats.workbook import is_workbook, workbook_page
from .grid import Grid
from .options import Options

MAX_BYTES = 20_000_000


def load(source: "str | os.PathLike[str] | IO[Any] | object") -> object:
    """A frame as it is, or a file's contents, of which at most one byte past the limit is read."""
    if isinstance(source, str) and "\n" in source:
        raise InputError("This is a table, not a path. Wrap it in io.StringIO to read it.")
    if isinstance(source, str | os.PathLike):
        with Path(source).expanduser().open("rb") as file:
            return file.read(MAX_BYTES + 1)
    if is_tabular(source):
        return source
    if not hasattr(source, "read"):
        raise InputTypeError(
            f"Give a path, an open file or a data frame, not {type(source).__name__}."
        )
    return source.read(MAX_BYTES + 1)


def grid_of(contents: object, options: Options) -> Grid:
    if not isinstance(contents, bytes | str):
        return grid_of_frame(contents)
    if len(contents) > MAX_BYTES:
        raise InputError(f"The table is larger than the limit of {MAX_BYTES // 10**6} MB.")
    account = Account()
    if isinstance(contents, bytes):
        if is_workbook(contents):
            return grid_of_page(workbook_page(contents, options.sheet), options)
        contents = decode(contents, options.encoding, account)
    text = contents.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    found = _parsed(without_console(text).rstrip("\n") + "\n", options.delimiter)
    grid = found if isinstance(found, Grid) else grid_of_page(found, options)
    grid.account.facts[:0] = account.facts
    return grid


def _parsed(text: str, delimiter: str | None) -> Grid | Page:
    text, declared = declared_delimiter(text)
    if delimiter := delimiter or declared:
        return split_page(text, delimiter)
    if found := typed_lines(text) or literal_table(text) or printed_page(text):
        return found
    delimiter = detect_delimiter(text)
    if delimiter in (ALIGNED, SPACES):
        if page := aligned_page(numbered_lines(text)):
            return page
        if not any(map(str.isdigit, text)):  # one column of observations, with spaces in them
            delimiter = "\t"
    return split_page(text, delimiter)
