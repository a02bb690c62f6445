"""Finds a marginal or an outcome that the caller gave by index or by name."""

from collections.abc import Sequence

from .checks import check_count
from .marginal import Marginal


def position_of(what: str, key: object, names: Sequence[str | None] | Marginal) -> int:
    """Resolve an index, or a name that occurs once, to an index."""
    if isinstance(key, str) and not isinstance(names, Marginal):
        matches = names.count(key)
        if matches != 1:
            found = "No" if matches == 0 else "More than one"
            raise ValueError(f"{found} {what} is called {key!r}. Give its index instead.")
        return names.index(key)
    index = check_count(f"The index of the {what}", key, least=-len(names))
    if index >= len(names):
        raise ValueError(
            f"There is no {what} {index}: the indices run from 0 to {len(names) - 1}. "
            f"For a label or a name, give text, as in '{index}'."
        )
    return index % len(names)
