"""The entropy of the table shown, and what is proven about it, in words."""

from typing import NamedTuple

from ..core.arrays import Floats
from ..core.bounds import same_masses
from ..core.coupling import agreement_of
from ..core.entropy import entropy_name, order_text, unit
from ..core.matching import matched_by_position
from ..display.sheet import rounded_down, rounded_up
from ..solvers import maximal
from ..teaching.glossary import TERMS
from .snapshot import Snapshot

BY_POSITION = "Outcomes are matched by position."

_SHOWS_AS_ZERO = 0.0005  # with three decimals


class Headline(NamedTuple):
    """A figure has no menu that names the entropy, so there `title` takes the place of `lead`."""

    lead: str
    title: str
    value: str
    verdict: str = ""
    help: str = TERMS["joint entropy"]


def headline_of(
    snapshot: Snapshot, masses: Floats, scope: str = "", verdict: str | None = None
) -> Headline:
    """The masses' entropy. By default they are a coupling of all the marginals, and are judged."""
    state = snapshot.state
    if not scope and len(state.marginals) > 2:
        scope = f" of all {len(state.marginals)} marginals"
    lead = f"Joint entropy{scope}"
    if state.alpha != 1:
        lead += f" at order {order_text(state.alpha)}"
    if lead != "Joint entropy":
        lead += ":"
    if verdict is None:
        verdict = _verdict(snapshot, masses) if state.has_mark("optimum") else ""
    name = entropy_name(state.alpha, state.family)
    value = f"{snapshot.entropy(masses):.3f} {unit(state.alpha, state.family)}"
    return Headline(lead, f"{name}{scope}:", value, verdict, f"{name}. {TERMS['joint entropy']}")


def can_be_proved(snapshot: Snapshot) -> bool | None:
    """Whether Prove has something to look for. None until the quick methods have all run."""
    comparison = snapshot.comparison
    if snapshot.state.hides_optimum:  # or the button would tell whether the optimum is known
        return True
    if snapshot.state.view == "prices" and "certify" not in comparison.solved:
        return True
    if "ruler" in snapshot.state.controls and not comparison.best("renyi"):
        return None
    return comparison.optimum() is None


def progress(snapshot: Snapshot, proving: bool) -> str:
    """What Prove has found, if it has run."""
    state, comparison = snapshot.state, snapshot.comparison
    lead = "Proving… " if proving else ""
    if "certify" not in comparison.solved or state.hides_optimum:
        return lead
    if optimum := comparison.optimum():
        found = f"{snapshot.entropy(optimum.masses):.4f}"
    else:
        lower = comparison.bounds(state.method, state.family).lower
        found = f"between {rounded_down(lower)} and {rounded_up(snapshot.least())}"
    return f"{lead}The optimum is {found} {unit(state.alpha, state.family)}."


def agreement(snapshot: Snapshot) -> str:
    """A note on how often the variables agree and why no more, if the maximal coupling is shown."""
    state = snapshot.state
    if not state.is_maximal:
        return ""
    distance = maximal.total_variation(state.marginals)
    if len(state.marginals) > 2:
        opening = f"The total variation of the {len(state.marginals)} marginals is {distance:.3f}."
    else:
        opening = f"The total variation distance is {distance:.3f}."
    agree = f"The variables agree with probability {agreement_of(snapshot.coupling):.3f}"
    said = f"{opening} {agree}{'' if state.mix else ', the most possible'}."
    return f"{said} {BY_POSITION}" if matched_by_position(state.marginals) else said


def _verdict(snapshot: Snapshot, masses: Floats) -> str:
    state, comparison = snapshot.state, snapshot.comparison
    value = snapshot.entropy(masses)
    if optimum := comparison.optimum():
        gap = value - snapshot.entropy(optimum.masses)
        if same_masses(masses, optimum.masses):
            return "proven optimal"
        if gap < 1e-12:
            return "level with the optimum"
        if gap < _SHOWS_AS_ZERO:
            return "less than 0.001 above the optimum"
        return f"{gap:.3f} above the optimum"
    gap = value - comparison.bounds(state.method, state.family).lower
    # A gap that is nothing is no proof by itself: see `BoundingDistributions.bounds`.
    if gap < 1e-9 and comparison.bounding.bounds(masses, state.alpha, "renyi", False).optimal:
        return "proven optimal"
    if gap < _SHOWS_AS_ZERO:
        return "less than 0.001 above the best possible"
    return f"at most {rounded_up(gap, 3)} above the best possible"
