"""The exercises and the verdicts of this process's run."""

from mec_widget.course.notebook.current import current_run


def find(name):
    return current_run().find(name)


def verdict(name, answer):
    return current_run().verdict(name, answer)


def close_boards():
    """Write the work on every board to its file."""
    for board in current_run().boards.values():
        board.close()
