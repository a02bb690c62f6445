"""A table that was pasted, dropped or opened: read at once, or shown first if it is in doubt."""

import base64
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..core.marginal import as_marginals
from ..errors import InputError
from .note import Note
from .state import LIMIT, State

if TYPE_CHECKING:
    from ..tables.options import Options
    from ..tables.preview import Preview


class UndecidedTableError(InputError):
    """The user has to say how to read it. `shown` is the preview, as js/scene.ts has it."""

    def __init__(self, table: "Preview", options: "Options", problem: str) -> None:
        super().__init__(problem)
        self.shown = {name: getattr(table, name) for name in ("columns", "rows", "size", "roles")}
        self.shown["options"] = options.given()
        self.shown["readings"] = [
            {"caption": text[0].upper() + text[1:], "options": options.updated(arguments).given()}
            for arguments, text in table.offers
        ]


def imported(state: State, edit: Mapping[str, Any]) -> dict[str, Any]:
    """The traits to assign. An edit with `options` is an answer to a preview."""
    # The reader is large, and most widgets never need it.
    from ..tables.options import Options
    from ..tables.preview import preview, with_roles

    contents, options = base64.b64decode(edit["file"]), Options(**edit.get("options", {}))
    if "roles" in edit:
        options = with_roles(options, edit["columns"], edit["roles"])
    table = preview(contents, options, LIMIT)
    reading = table.result
    if isinstance(reading, ValueError):
        if table.question or len(table.columns) > 1:  # other columns may do
            raise UndecidedTableError(table, options, table.question or str(reading))
        raise reading
    if table.question and "options" not in edit:
        raise UndecidedTableError(table, options, table.question)

    marginals, notes = list(reading.marginals), reading.account.sentences()
    locked = []
    if len(marginals) == 1:  # it takes the rows, and the rest stays
        rows = state.pair[0]
        marginals = [*state.marginals[:rows], *marginals, *state.marginals[rows + 1 :]]
        locked = [(axis, index) for axis, index in state.locked if axis != rows]
    else:
        marginals = list(as_marginals(marginals))
    if reading.joint and "ruler" in state.controls:
        notes.insert(
            0, "These are the table's totals. The ruler marks the table itself as observed."
        )
    return {
        "marginals": marginals,
        "locked": locked,
        "table": reading.joint,
        "note": Note(" ".join(notes)),
    }
