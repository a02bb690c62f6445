"""The account of a reading: what was read, what was left out and why, and what is in doubt.

Every guess that changes the numbers is written here. A row or column of numbers is left out
without a warning only if it numbers the rows, if its whole label is a plain word for total and it
is the sum, or if the caller asked for that.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..numerals import shortened

Answer = bool | str | tuple[str, ...]
Readings = Mapping[Answer, str]  # what each value of one argument would mean
Arguments = Mapping[str, Answer]
Advice = tuple[Arguments, str]  # arguments to pass, and what they would mean

_MOST_LISTED = 12  # names in one sentence


class Part(NamedTuple):
    """A row or a column. `kind` is "row" or "column", and in long form "outcome" or "group"."""

    kind: str
    name: str

    def __str__(self) -> str:
        if not self.name:
            return f"the {self.kind} without a label"
        is_numbered = self.name.startswith(f"{self.kind} ") and self.name[-1].isdigit()
        return self.name if is_numbered else f"{self.kind} {shortened(self.name)!r}"


class Change(NamedTuple):
    """A change that keeps parts that were left out, or the reverse. `advice.py` finds arguments."""

    keep: bool
    parts: Sequence[Part]


def as_keywords(arguments: Arguments) -> str:
    return ", ".join(
        f"{name}={list(answer) if isinstance(answer, tuple) else answer!r}"
        for name, answer in arguments.items()
    )


@dataclass(frozen=True)
class Doubt:
    """A warning. Its advice is data, so that the magic can name flags and the widget buttons."""

    cause: str
    advice: Sequence[Advice] = ()
    change: Change | None = None

    def worded(self, verb: str = "Pass", spell: Callable[[Arguments], str] = as_keywords) -> str:
        choices = [f"{spell(arguments)} ({meaning})" for arguments, meaning in self.advice]
        return f"{self.cause} {verb} {' or '.join(choices)}." if choices else self.cause


def advice_on(argument: str, readings: Readings) -> list[Advice]:
    return [({argument: answer}, meaning) for answer, meaning in readings.items()]


@dataclass
class Account:
    """`facts` are shown with the result. `doubts` are shown too, and are also warnings."""

    facts: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def copy(self) -> "Account":
        return Account(list(self.facts), list(self.doubts))

    def warn(self, cause: str, argument: str = "", readings: Readings | None = None) -> None:
        self.doubts.append(Doubt(cause, advice_on(argument, readings or {})))

    def left_out(self, parts: Sequence[Part], reason: str, warn: bool = True) -> None:
        """Record parts as left out. `reason` follows the first one's name: "holds years"."""
        if parts and warn:
            cause = _sentence(parts, f"{reason}, and was left out")
            self.doubts.append(Doubt(cause, change=Change(keep=True, parts=parts)))
        elif parts:
            self.facts.append(_sentence(parts, f"{reason}, and was left out"))

    def kept(self, parts: Sequence[Part], reason: str) -> None:
        """Warn of parts that stay, although they may not be data."""
        if parts:
            cause = _sentence(parts, f"{reason}, but was kept")
            self.doubts.append(Doubt(cause, change=Change(keep=False, parts=parts)))

    def sentences(self) -> list[str]:
        return [*self.facts, *(doubt.cause for doubt in self.doubts)]


def listed(parts: Sequence[Part]) -> str:
    """The parts as a phrase, such as: columns 'a', 'b' and 3 more."""
    if len(parts) == 1:
        return str(parts[0])
    kind = parts[0].kind
    names = [str(part).removeprefix(f"{kind} ") for part in parts[:_MOST_LISTED]]
    if len(parts) > _MOST_LISTED:
        names.append(f"{len(parts) - _MOST_LISTED:,} more")
    return f"{kind}s {', '.join(names[:-1])} and {names[-1]}"


def _sentence(parts: Sequence[Part], predicate: str) -> str:
    subject, others = str(parts[0]), [part for part in parts if part != parts[0]]
    if (count := len(parts) - len(others)) > 1:
        subject += f" ({count:,} times)"
    text = f"{subject[0].upper()}{subject[1:]} {predicate}."
    return f"{text} The same is true of {listed(others)}." if others else text
