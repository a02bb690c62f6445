"""Labels as JSON and as Python source, with their types.

JSON holds text, numbers, booleans and lists. Any other label is stored as the call that makes it,
as in {"call": "fractions.Fraction", "arguments": [1, 2]}. Only the calls in `_KINDS` are ever made,
and only with arguments of the types that are listed there. So a file cannot run code.
"""

import datetime
import math
import pkgutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from types import NoneType
from typing import Any, NamedTuple

import numpy as np

from ..core.checks import check_choice
from ..core.labels import Ordered, ordered
from ..errors import InputError


class UnknownTypeError(Exception):
    """The label has a type that cannot be stored, such as a class of the user's."""


class _Kind(NamedTuple):
    """How a type of label is stored.

    `arguments` takes a label apart. The last one is passed as `keyword`, if that is set.
    """

    arguments: Callable[[Any], Sequence[Any]]
    types: tuple[Any, ...]
    keyword: str = ""


def _clock(time: Any) -> list[Any]:
    return [time.hour, time.minute, time.second, time.microsecond, _zone(time, bool(time.fold))]


def _zone(time: Any, is_ambiguous: bool = False) -> datetime.tzinfo | None:
    """The time zone if it is a `ZoneInfo`, and otherwise its offset at that time."""
    if getattr(time.tzinfo, "key", None) and not is_ambiguous:
        return time.tzinfo  # type: ignore[no-any-return]
    return None if time.utcoffset() is None else datetime.timezone(time.utcoffset())


def _ends(interval: Any) -> list[Any]:
    kinds = np.integer | np.float64  # Python has the same values, which read better in code
    ends = [x.item() if isinstance(x, kinds) else x for x in (interval.left, interval.right)]
    return [*ends, interval.closed]


def _count_and_unit(span: Any) -> list[Any]:
    unit, step = np.datetime_data(span.dtype)
    return [int(span.astype(np.int64)) * step, unit]


_ZONE = (datetime.tzinfo, NoneType)
_CLOCK = (int, int, int, int, _ZONE)
_BY_TEXT = _Kind(lambda x: [str(x)], (str,))
_BY_ITEMS = _Kind(lambda x: [list(x)], (list,))
_NUMPY_INTEGERS = [f"numpy.{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
_KINDS = {
    **dict.fromkeys(("tuple", "frozenset", "bytes"), _BY_ITEMS),
    **dict.fromkeys(("float", "complex", "decimal.Decimal", "uuid.UUID"), _BY_TEXT),
    **dict.fromkeys(("numpy.float16", "numpy.float32", "numpy.float64", "numpy.str_"), _BY_TEXT),
    **dict.fromkeys((*_NUMPY_INTEGERS, "numpy.bool_"), _Kind(lambda x: [int(x)], (int,))),
    "fractions.Fraction": _Kind(lambda x: [x.numerator, x.denominator], (int, int)),
    "datetime.date": _Kind(lambda x: [x.year, x.month, x.day], (int, int, int)),
    "datetime.time": _Kind(_clock, _CLOCK),
    "datetime.datetime": _Kind(lambda x: [x.year, x.month, x.day, *_clock(x)], (int,) * 3 + _CLOCK),
    "datetime.timedelta": _Kind(lambda x: [x.days, x.seconds, x.microseconds], (int, int, int)),
    "datetime.timezone": _Kind(lambda x: [x.utcoffset(None)], (datetime.timedelta,)),
    "zoneinfo.ZoneInfo": _Kind(lambda x: [x.key], (str,)),
    "numpy.datetime64": _BY_TEXT,
    "numpy.timedelta64": _Kind(_count_and_unit, (int, str)),
    "pandas.Timestamp": _Kind(lambda x: [x.isoformat(), _zone(x)], (str, _ZONE), "tz"),
    "pandas.Timedelta": _BY_TEXT,
    "pandas.Period": _Kind(lambda x: [str(x), x.freqstr], (str, str)),
    "pandas.Interval": _Kind(_ends, (object, object, str)),
}
_CONSTANTS = ("pandas.NA", "pandas.NaT")
_OTHER_NAMES = {
    "pandas.NAType": "pandas.NA",
    "pandas.NaTType": "pandas.NaT",
    "numpy.bool": "numpy.bool_",
}
# `import datetime` would replace the class of that name, which many notebooks have imported.
_SHORT_NAMES = {"datetime": "dt", "numpy": "np", "pandas": "pd", "polars": "pl"}
_AS_IN_THE_CODE = "as in the code"


@dataclass(frozen=True, eq=False)
class StandIn:
    """Takes the place of a label that cannot be made here. A web page has no pandas, for example.

    It has the label's text, and is stored as the label was.
    """

    text: str
    plain: Any

    def __str__(self) -> str:
        return self.text

    def __eq__(self, other: object) -> bool:
        if self.plain in [{"call": name} for name in _CONSTANTS]:
            return False  # a missing value is known by differing from itself, as NaN does
        return isinstance(other, StandIn) and self.plain == other.plain

    def __hash__(self) -> int:
        return hash(self.text)


def _is_plain(label: Any) -> bool:
    return type(label) in (str, int, bool) or (type(label) is float and math.isfinite(label))


def plain_label(label: Any) -> Any:
    """The label as JSON's values. Raises `UnknownTypeError` if its type cannot be stored."""
    if label is None or _is_plain(label):
        return label
    if isinstance(label, StandIn):
        return label.plain
    kind = type(label)
    if kind is list:
        return list(map(plain_label, label))
    name = f"{kind.__module__.partition('.')[0]}.{kind.__name__}".removeprefix("builtins.")
    name = _OTHER_NAMES.get(name, name)
    if name in _CONSTANTS:
        return {"call": name}
    if name not in _KINDS:
        raise UnknownTypeError(kind.__name__)
    return {"call": name, "arguments": list(map(plain_label, _KINDS[name].arguments(label)))}


def source_of(plain: Any, imports: set[str]) -> str:
    """Python source for the result of `plain_label`. It adds what it needs to `imports`."""
    if isinstance(plain, list):
        return f"[{', '.join(source_of(each, imports) for each in plain)}]"
    if not isinstance(plain, Mapping):
        return repr(plain)
    name: str = plain["call"]
    if name not in _KINDS and name not in _CONSTANTS:
        raise InputError("A label has a type that this version does not know.")
    if name in _CONSTANTS:
        return imported(name, imports)
    if name == "tuple":
        [items] = plain["arguments"]
        return f"({', '.join(source_of(each, imports) for each in items)}{',' * (len(items) == 1)})"
    *first, last = (source_of(each, imports) for each in plain["arguments"])
    keyword = f"{_KINDS[name].keyword}=" if _KINDS[name].keyword else ""
    return f"{imported(name, imports)}({', '.join([*first, keyword + last])})"


def imported(name: str, imports: set[str]) -> str:
    """How the source writes a name such as "pandas.NA". It adds its import to `imports`."""
    module, _, member = name.rpartition(".")
    if not module:
        return name
    short = _SHORT_NAMES.get(module, module)
    imports.add(f"import {module}" if short == module else f"import {module} as {short}")
    return f"{short}.{member}"


def plain_labels(labels: Sequence[Any]) -> dict[str, Any]:
    """The labels as JSON's values.

    The key "labels" has text in place of what JSON lacks, and "typed" has those by position.
    """
    typed = {}
    for position, label in enumerate(labels):
        if not _is_plain(label):
            try:
                typed[str(position)] = plain_label(label)
            except UnknownTypeError:
                typed[str(position)] = _AS_IN_THE_CODE
    plain = {"labels": [each if _is_plain(each) else str(each) for each in labels], "typed": typed}
    if isinstance(labels, Ordered):
        return {**plain, "order": {"library": labels.library, **plain_labels(labels.categories)}}
    return plain


def labels_from(plain: Mapping[str, Any], of_the_code: Sequence[Iterable[Any]]) -> Sequence[Any]:
    """The labels that `plain_labels` was given. `of_the_code` has those in the widget's call.

    A label that was stored only as text becomes the code's label that has this text, if there is
    one. Before version 0.5 a file did not say which labels these are, so any text may be one.
    """
    labels, typed = list(plain["labels"]), plain.get("typed")
    if typed is None:
        typed = {i: _AS_IN_THE_CODE for i, label in enumerate(labels) if isinstance(label, str)}
    # Where two lists have one text, the first list wins.
    by_text = {str(x): x for each in of_the_code[::-1] for x in each} if typed else {}
    for position, stored in typed.items():
        text = str(labels[int(position)])
        is_text = stored == _AS_IN_THE_CODE
        labels[int(position)] = by_text.get(text, text) if is_text else _label_from(stored, text)
    if order := plain.get("order"):
        library = check_choice("library", order["library"], ("pandas", "polars"))
        return ordered(labels, labels_from(order, of_the_code), library)
    return labels


def _label_from(plain: Any, text: str) -> Any:
    source_of(plain, set())  # raises for a call that is not listed
    # A time zone that this computer lacks raises a kind of KeyError.
    with suppress(ImportError, KeyError):
        return _made(plain)
    return StandIn(text, plain)


def _made(plain: Any) -> Any:
    if isinstance(plain, list):
        return list(map(_made, plain))
    if not isinstance(plain, Mapping):
        return plain
    name = plain["call"]
    found = pkgutil.resolve_name(name if "." in name else f"builtins.{name}")
    if name in _CONSTANTS:
        return found
    kind, arguments = _KINDS[name], list(map(_made, plain["arguments"]))
    if len(arguments) != len(kind.types) or not all(map(isinstance, arguments, kind.types)):
        raise InputError("A label is damaged.")
    keywords = {kind.keyword: arguments.pop()} if kind.keyword else {}
    try:
        return found(*arguments, **keywords)
    except ArithmeticError as error:
        raise InputError("A label is damaged.") from error
