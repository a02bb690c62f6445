"""What the lessons import. `python -m mec_widget.course` writes the lessons themselves."""

from .checking import assert_right, check
from .data import penguins
from .pictures import entropy_picture

__all__ = ["assert_right", "check", "entropy_picture", "penguins"]
