"""A widget's traits and store, without a host. A notebook's widget and a page's build on it."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Self

from ..applications.joint import as_table
from ..core.checks import Family, refuse_keywords
from ..core.marginal import MarginalLike
from ..solvers.own import TableFunction
from .changes import DEFAULT, as_called, changed
from .code import to_code
from .editor import Editor
from .examples import PAPER
from .keeping import Keeper
from .lecture import lecture_from_traits, state_of
from .scene import RESET_TO_CODE, Message, scene
from .slides import plain_slides
from .snapshot import Snapshot
from .solving import solved
from .state import CONTROLS, MARKS
from .store import Store
from .traits import DictTrait, HasState, ReadOnlyDict, StateTrait
from .views import VIEWS


def _all(names: Iterable[str]) -> str:
    return ", ".join(f"`{name!r}`" for name in names)


class Model(HasState):
    """`MECWidget` describes the arguments."""

    marginals = StateTrait(
        lambda now: now.state.probabilities,
        "A tuple of probabilities for each marginal. It takes whatever `couple` takes. Bare "
        "numbers keep the present names, and the labels if the length is the same. Changing the "
        "probabilities clears `choices`, `moves` and `joint`.",
    )
    labels = StateTrait(
        lambda now: tuple(each.labels for each in now.state.marginals), "Each marginal's labels."
    )
    names = StateTrait(lambda now: now.state.names, "Each marginal's name.")
    method = StateTrait(
        lambda now: now.state.method,
        "The name of a method of `couple` or of `methods`, or a function. It starts as `'cgv'`.",
    )
    methods = DictTrait(
        lambda now: dict(now.state.methods),
        "Up to eight functions of your own, by name. `w.methods[name] = f` adds one.",
    )
    joint = StateTrait(
        lambda now: now.state.joint.plain() if now.state.joint else None,
        "Your own table for these marginals, which is shown in place of the method's; or None. "
        "It reads as nested tuples, and above 1,000,000 cells as a dictionary of positive cells.",
    )
    alpha = StateTrait(lambda now: now.state.alpha, "The order of the entropy, from 0 to infinity.")
    family = StateTrait(
        lambda now: now.state.family, "The family of the entropy: `'renyi'` or `'tsallis'`."
    )
    mix = StateTrait(lambda now: now.state.mix, "The share of the independent coupling, 0 to 1.")
    view = StateTrait(
        lambda now: now.state.view, "The open view, which is one of `views`; or None."
    )
    views = StateTrait(
        lambda now: now.state.views, f"The views that have a tab, in order. Any of {_all(VIEWS)}."
    )
    controls = StateTrait(
        lambda now: now.state.controls, f"The controls that are shown. Any of {_all(CONTROLS)}."
    )
    menu = StateTrait(
        lambda now: now.state.menu,
        "The methods that the menu, Compare and Landscape offer, or None for all. The chosen "
        "method is always offered.",
    )
    marks = StateTrait(
        lambda now: now.state.marks,
        f"The marks on the ruler, or None for all. Any of {_all(MARKS)} and those in `methods`. "
        "Without `'optimum'`, neither the headline nor a view names the optimum.",
    )
    frozen = StateTrait(
        lambda now: now.state.frozen,
        "The marginals, by position or name, that only Python can change.",
    )
    locked = StateTrait(lambda now: now.state.locked, "Locked outcomes, as (marginal, outcome).")
    pair = StateTrait(
        lambda now: now.state.pair, "The positions of the marginals on the rows and on the columns."
    )
    sort = StateTrait(lambda now: now.state.sort, "Whether the largest outcomes come first.")
    log_scale = StateTrait(lambda now: now.state.log_scale, "Whether colour is logarithmic.")
    step = StateTrait(lambda now: now.state.step, "How many steps the Steps view has taken.")
    choices = DictTrait(
        lambda now: dict(now.state.choices), "The choices made in Steps, as `trace` takes them."
    )
    moves = StateTrait(
        lambda now: now.state.moves, "The cells placed by hand, in order, as pairs of indices."
    )
    corners = StateTrait(
        lambda now: now.state.corners,
        "The two tables that Landscape's slice goes through, or None. Each is a method's name, "
        "`'countermonotone'`, `'another'` (corner), `'hand'`, `'observed'` or `'certify'`. By "
        "default they are the chosen method's, and the first of the paper's, the greedy and the "
        "comonotone table that gives a plane.",
    )
    swept = StateTrait(
        lambda now: now.state.swept,
        "The bar whose range Sweep draws, as (marginal, outcome), by position or by name. Dragging "
        "a bar or typing its number sets it.",
    )
    slides = StateTrait(
        lambda now: tuple(map(ReadOnlyDict, plain_slides(now.state))),
        "A lecture of up to 200 slides. Each is a dictionary with a `'caption'` and any of the "
        "traits above. They start from the state that the widget had when it first got slides.",
    )
    slide = StateTrait(lambda now: now.state.position, "Which slide is shown, counted from 0.")
    coupling = StateTrait(
        lambda now: now.coupling, "The table shown, as a `Coupling`.", read_only=True
    )
    built = StateTrait(
        lambda now: now.built,
        "The `Coupling` built by hand, or None until it is complete.",
        read_only=True,
    )

    _store: Store
    _keeper: Keeper | None = None
    _reset_text = RESET_TO_CODE

    def __init__(
        self,
        p: "MarginalLike | None" = None,
        q: "MarginalLike | None" = None,
        *more: MarginalLike,
        method: str | TableFunction = "cgv",
        alpha: float = 1.0,
        family: Family = "renyi",
        keep: str | os.PathLike[str] | None = None,
        **traits: Any,
    ) -> None:
        layout = {"layout": traits.pop("layout")} if "layout" in traits else {}
        table = traits.pop("_table", None)
        known = [name for name, trait in self._state_traits().items() if not trait.read_only]
        unknown = [name for name in traits if name not in known]
        refuse_keywords("MECWidget", unknown, [*known, "keep"])
        given = [p] if q is None and not more else [p, q, *more]
        marginals = PAPER if all(each is None for each in given) else given
        values = {"marginals": marginals, "method": method, "alpha": alpha, "family": family}
        state = as_called(changed(DEFAULT, {**values, **traits, "table": table}))
        if "slides" in traits or "slide" in traits:
            lecture = {"slides": traits.get("slides", ()), "slide": traits.get("slide", 0)}
            state = state_of(lecture_from_traits(state, lecture))
        self._keeper = None if keep is None else Keeper(keep, state)
        self._start(self._keeper.first_editor() if self._keeper else Editor(solved(state)), layout)

    def _start(self, editor: Editor, layout: Mapping[str, Any]) -> None:
        self._follow(Store(editor, self._draw, self._show, self._validated))
        if self._trait_validators.keys() & self._traits_by_name.keys():
            editor = self._validated(Editor(solved(changed(DEFAULT, {"marginals": PAPER}))), editor)
            self._follow(Store(editor, self._draw, self._show, self._validated))
        super().__init__(**self._host_traits(layout))

    def _host_traits(self, layout: Mapping[str, Any]) -> dict[str, Any]:
        return {}

    @classmethod
    def from_joint(cls, table: object, *, normalize: bool = False, **traits: Any) -> Self:
        """Open on a table's marginals, with the table itself on the ruler and in the menu.

        `table` is in any form that `functional_representation` takes.
        """
        joint = as_table(table, normalize)
        return cls(*joint.marginals, _table=joint, **traits)

    def to_code(self) -> str:
        """Python source that rebuilds the present state exactly, as a widget named `w`."""
        return to_code(self._editor.snapshot)

    def _draw(self, editor: Editor) -> Message:
        drawn = scene(editor, self._keeper.problem if self._keeper else "", self._reset_text)
        return {**drawn, "verdict": self._verdict(editor.snapshot)}

    def _verdict(self, snapshot: Snapshot) -> dict[str, str] | None:
        """An exercise's board judges here the state that is about to be shown."""
        return None

    def _show(self, message: str) -> None:
        if self._keeper:
            self._keeper.keep(self._editor)

    @property
    def _editor(self) -> Editor:
        return self._store.editor

    def __repr__(self) -> str:
        shape = "×".join(map(str, self.coupling.shape))
        return f"<MECWidget {shape}, method={self.method!r}, alpha={self.alpha:g}>"


def store_of(model: Model) -> Store:
    """The model's store, for this package's hosts. An attribute of a widget would be public."""
    return model._store
