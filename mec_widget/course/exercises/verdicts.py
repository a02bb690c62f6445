"""What is said about an answer."""

from dataclasses import dataclass
from enum import Enum


class Grade(Enum):
    """How a verdict begins and looks. The sign is for those who cannot tell the colours."""

    RIGHT = "Right.", "✓", "#1e9e4a"
    NOT_YET = "Not yet.", "✗", "#e07000"
    NO_ANSWER = "No answer yet.", "○", "#808890"

    def __init__(self, opening: str, sign: str, colour: str) -> None:
        self.opening, self.sign, self.colour = opening, sign, colour


@dataclass(frozen=True)
class Verdict:
    """A grade, with the reason why the answer is right, or else with a hint."""

    grade: Grade
    sentence: str

    @property
    def is_right(self) -> bool:
        return self.grade is Grade.RIGHT

    def __str__(self) -> str:
        return f"{self.grade.opening} {self.sentence}"

    def on_a_board(self, how_to_save: str = "") -> dict[str, str]:
        """What a board draws. `how_to_save` follows a right answer."""
        grade, text = self.grade, self.sentence
        if grade is Grade.NO_ANSWER:
            text = "Your work is checked here as you go."
        elif self.is_right:
            text = f"{text} {how_to_save}".rstrip()
        return {"sign": grade.sign, "colour": grade.colour, "opening": grade.opening, "text": text}
