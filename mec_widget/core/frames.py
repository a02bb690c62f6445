"""A coupling's cells, and draws from it, as pandas frames."""

from collections.abc import Sequence
from enum import Enum
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import MissingPackageError
from .arrays import Floats, Ints
from .checks import check_choice
from .labels import Ordered
from .marginal import Marginal

if TYPE_CHECKING:
    import pandas as pd

_SUMMED_AXIS = {"all": None, "index": 1, "columns": 0}  # for each value of `normalize`


def import_pandas(needed_by: str) -> Any:
    try:
        import pandas as pd
    except ImportError as error:
        raise MissingPackageError(f"{needed_by} needs pandas: pip install pandas") from error
    return pd


def distinct_names(names: Sequence[object]) -> list[str]:
    """The names as text. A second X becomes X_2, and a third X_3."""
    texts = list(map(str, names))
    taken, seen = set(texts), set()
    for position, name in enumerate(texts):
        if name in seen:
            texts[position] = next(f"{name}_{n}" for n in count(2) if f"{name}_{n}" not in taken)
            taken.add(texts[position])
        seen.add(name)
    return texts


def frame_of_cells(marginals: Sequence[Marginal], indices: Ints, masses: Floats) -> "pd.DataFrame":
    pd = import_pandas("to_frame")
    last, *names = distinct_names(["probability", *(each.name for each in marginals)])
    columns = {
        name: np.array(marginal.labels, dtype=object)[own]
        for name, marginal, own in zip(names, marginals, indices.T, strict=True)
    }
    return pd.DataFrame({**columns, last: masses.copy()})


def frame_of_outcomes(marginals: Sequence[Marginal], indices: Ints) -> "pd.DataFrame":
    names = distinct_names([each.name for each in marginals])
    columns = {
        name: series_of(marginal.outcomes).take(own).reset_index(drop=True)
        for name, marginal, own in zip(names, marginals, indices.T, strict=True)
    }
    return import_pandas("draw").DataFrame(columns)


def series_of(labels: Sequence[Any]) -> "pd.Series":
    """A Series in which every label has kept its type."""
    pd = import_pandas("draw")
    series = pd.Series(np.fromiter(labels, object, len(labels)), dtype=object)
    if isinstance(labels, Ordered):
        categories = pd.Index(list(labels.categories), tupleize_cols=False)
        return series.astype(pd.CategoricalDtype(categories, ordered=True))
    # Beside 2.5 or None, pandas would make 1 a float. It would make an IntEnum a plain number.
    is_one_type = len(set(map(type, labels))) == 1
    return series.infer_objects() if is_one_type and not isinstance(labels[0], Enum) else series


def crosstab(marginals: Sequence[Marginal], table: Floats, normalize: object) -> "pd.DataFrame":
    """The table as a pandas frame, with the last marginal across and the others down."""
    pd = import_pandas("to_crosstab")
    normalize = check_choice("normalize", normalize, _SUMMED_AXIS)
    names = distinct_names([each.name for each in marginals])
    *down, across = (
        _index_of(marginal, name) for marginal, name in zip(marginals, names, strict=True)
    )
    table = table.reshape(-1, len(across))
    if (axis := _SUMMED_AXIS[normalize]) is not None:
        sums = table.sum(axis, keepdims=True)
        table = table / np.where(sums > 0, sums, 1)
    return pd.DataFrame(table, pd.MultiIndex.from_product(down) if down[1:] else down[0], across)


def _index_of(marginal: Marginal, name: str) -> "pd.Index":
    series = series_of(marginal.outcomes)
    return import_pandas("to_crosstab").Index(series, dtype=series.dtype, name=name)
