"""Lets the exercises in these notebooks check themselves."""


def check(answer, is_right, hint):
    """Print a verdict. It never raises, so a notebook runs to its end with exercises undone."""
    if answer is None:
        print("No answer yet.")
        return
    try:
        print("Right." if is_right(answer) else f"Not yet. {hint}")
    except (ValueError, TypeError, AttributeError, IndexError) as error:
        print(f"Not yet. {error}")


def near(answer, value):
    """Whether an answer agrees with a value to two decimals."""
    return abs(answer - value) < 0.006
