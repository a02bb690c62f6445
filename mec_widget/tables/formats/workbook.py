"""An xlsx workbook to rows of cells."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from ...errors import InputError, MissingPackageError
from ..account import Answer
from ..cells import Stored
from ..options import AmbiguousTableError
from .page import Numbered, Page

MAX_UNPACKED_BYTES = 100_000_000
MAX_CELLS = 5_000_000  # empty ones included: a tiny file can name a cell far from all others


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def workbook_page(data: bytes, sheet: str | None) -> Page:
    """The rows of the named sheet, or of the only visible sheet that holds a table."""
    sheets = _read(data, sheet)
    if sheet is not None:
        return sheets[sheet]
    tables = [name for name, page in sheets.items() if _has_numbers(page)]
    tables = tables or [name for name, page in sheets.items() if page.rows]  # observations
    if len(tables) > 1:
        readings: dict[Answer, str] = {name: f"read sheet {name}" for name in tables}
        raise AmbiguousTableError("Several sheets hold a table.", "sheet", readings)
    return sheets[tables[0]] if tables else Page()


def _has_numbers(page: Page) -> bool:
    return any(row.has_number for row in page.sample())


class _RefusedError(InputError):
    """Tells our own refusals from whatever a damaged file makes openpyxl raise."""


def _read(data: bytes, sheet: str | None) -> dict[str, Page]:
    try:
        import openpyxl
    except ImportError as error:
        raise MissingPackageError("Reading xlsx needs openpyxl: pip install openpyxl") from error
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise _RefusedError(
                    f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB."
                )
        with (
            warnings.catch_warnings(action="ignore"),  # about styles, which are not read
            closing(openpyxl.load_workbook(io.BytesIO(data), True, data_only=True)) as values,
            closing(openpyxl.load_workbook(io.BytesIO(data), True)) as formulas,
        ):
            if sheet is not None and sheet not in values.sheetnames:
                raise _RefusedError(f"There is no sheet {sheet!r}, only {values.sheetnames}.")
            visible = [each.title for each in values.worksheets if each.sheet_state == "visible"]
            names = visible if sheet is None else [sheet]
            return {name: Page().add(_rows(values[name], formulas[name])) for name in names}
    except _RefusedError as error:
        raise InputError(*error.args) from None
    except Exception as error:
        raise InputError(f"The file is not an xlsx workbook that can be read: {error}") from error


def _rows(values: Any, formulas: Any) -> Iterator[Numbered]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # many programs record them wrongly
    cells = 0
    both = zip(values.iter_rows(values_only=True), formulas.iter_rows(), strict=True)
    for number, (results, sources) in enumerate(both, 1):
        cells += len(results) + 1
        if cells > MAX_CELLS:
            raise _RefusedError(f"The sheet has more than the limit of {MAX_CELLS:,} cells.")
        yield number, list(map(_cell, results, sources))


def _cell(value: object, source: Any) -> str:
    if value is None:
        # A formula that was never calculated must not pass for an empty cell, which is 0.
        return str(source.value) if source.data_type == "f" else ""
    if isinstance(value, float):
        return Stored(repr(value).removesuffix(".0"))
    return str(value).removesuffix(" 00:00:00" if isinstance(value, datetime.datetime) else "")
