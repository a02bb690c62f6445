"""The IPython extension: `%mec` and `%%mec`."""

import argparse
import os
import sys
from collections.abc import Iterator
from typing import Any, NoReturn

from IPython.core.error import UsageError
from IPython.core.magic import (
    Magics,
    line_cell_magic,
    magics_class,
    needs_local_scope,
    no_var_expand,
)

from .core.checks import suggestion
from .core.marginal import Marginal
from .tables.numbers import parse_order
from .tables.options import AmbiguousTableError, Options
from .tables.reader import load, read
from .widget.widget import MECWidget

_YES_NO = {"yes": True, "no": False}
_FLAGS = ("method", "alpha", "family", "to", *Options.__dataclass_fields__)


@magics_class
class MECMagics(Magics):
    @no_var_expand  # or IPython would take {"a": 1} for a template
    @needs_local_scope
    @line_cell_magic
    def mec(
        self, line: str, cell: str | None = None, local_ns: dict[str, Any] | None = None
    ) -> MECWidget:
        """Open a minimum-entropy coupling widget on some marginals.

        As a line, it takes variables, literals, or the quoted path of a table::

            %mec p q
            %mec [0.5, 0.5] {"a": 2, "b": 1} --method exact --alpha 2
            w = %mec "votes.csv"

        With no marginals it opens on the paper's example. As a cell, its body is a table with
        labels in the first column, or one line for each marginal::

            %%mec --to w
            X: 0.5 0.3 0.2
            Y: 1/2 1/4 25%

        Options:

        --method NAME     cgv (the default), greedy, search, exact, auto, independent, comonotone
        --alpha ORDER     from 0 to inf; 1, the default, is Shannon
        --family NAME     renyi (the default) or tsallis
        --to NAME         also keep the widget in this variable

        For a table that can be read in more than one way:

        --labels yes|no   whether the first column holds labels
        --header yes|no   whether the first row names the columns
        --decimal MARK    . or ,
        --delimiter CHAR  the character between cells, in quotes if it is a space
        --encoding NAME   of a file that is not in UTF-8, UTF-16 or Windows-1252
        --sheet NAME      the sheet of a workbook
        """
        assert self.shell is not None
        try:
            flags = _Parser().read(line)
            if cell is not None and flags.marginals:
                raise ValueError("%%mec takes its marginals from the cell, and only options here.")
            scope = {**self.shell.user_ns, **(local_ns or {})}
            given = [_evaluate(source, scope) for source in flags.marginals]
            if cell is not None:
                given = [_table(cell, flags)]
            paths = (str, os.PathLike)
            given = [_table(load(x), flags) if isinstance(x, paths) else x for x in given]
            traits = {"method": flags.method, "alpha": flags.alpha, "family": flags.family}
            widget = MECWidget(*given, **traits)
        except AmbiguousTableError as error:
            raise UsageError(f"{error.cause} Add {_as_flags(error)}.") from None
        except (ValueError, TypeError, OSError, ImportError) as error:
            raise UsageError(" ".join(str(error).split())) from None
        if flags.to:
            self.shell.user_ns[flags.to] = widget
        return widget


class _Parser(argparse.ArgumentParser):
    def __init__(self) -> None:
        super().__init__(add_help=False, allow_abbrev=False)
        self.add_argument("marginals", nargs="*")
        for flag in _FLAGS:
            choices = list(_YES_NO) if flag in ("labels", "header") else None
            self.add_argument(f"--{flag}", type=_unquoted, choices=choices)
        self.set_defaults(method="cgv", alpha="1", family="renyi")

    def read(self, line: str) -> argparse.Namespace:
        words = list(_words(line))
        for word in words:
            if word.startswith("--") and (flag := word[2:].partition("=")[0]) not in _FLAGS:
                known = [f"--{each}" for each in _FLAGS]
                raise ValueError(f"Unknown option --{flag}. {suggestion(f'--{flag}', known)}")
        flags = self.parse_intermixed_args(words)
        flags.alpha = parse_order(flags.alpha)
        if flags.to is not None and not flags.to.isidentifier():
            raise ValueError(f"--to needs the name of a variable, not {flags.to!r}.")
        return flags

    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}. See %mec? for help.")


def _words(line: str) -> Iterator[str]:
    """Split at spaces that are outside brackets and quotes, up to any comment."""
    word, depth, quote, escaped = "", 0, "", False
    for character in line:
        if quote:
            quote = "" if character == quote and not escaped else quote
            escaped = character == "\\" and not escaped
        elif character == "#":
            break
        elif character in "'\"":
            quote = character
        elif character.isspace() and depth <= 0:
            yield from [word] * bool(word)
            word = ""
            continue
        else:
            depth += (character in "([{") - (character in ")]}")
        word += character
    yield from [word] * bool(word)


def _unquoted(word: str) -> str:
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] and word[0] in "'\"" else word


def _evaluate(source: str, scope: dict[str, Any]) -> Any:
    try:
        return eval(source.removesuffix(","), scope)
    except Exception as error:
        reason = error.msg if isinstance(error, SyntaxError) else error
        mend = ". Put a file's path in quotes." if source.endswith((".csv", ".xlsx")) else ""
        message = f"Cannot evaluate {source}: {type(error).__name__}: {reason}{mend}"
        raise ValueError(message) from None


def _table(contents: str | bytes, flags: argparse.Namespace) -> list[Marginal]:
    labels, header = _YES_NO.get(flags.labels), _YES_NO.get(flags.header)
    reading = read(
        contents,
        Options(labels, header, flags.decimal, flags.delimiter, flags.encoding, flags.sheet),
    )
    for warning in reading.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return reading.marginals


def _as_flags(error: AmbiguousTableError) -> str:
    words: dict[bool | str, str] = {True: "yes", False: "no"}
    return " or ".join(
        f"--{error.argument} {words.get(value, repr(value))} ({meaning})"
        for value, meaning in error.readings.items()
    )


def load_extension(shell: Any) -> None:
    shell.register_magics(MECMagics)


def unload_extension(shell: Any) -> None:
    manager = shell.magics_manager
    manager.registry.pop(MECMagics.__name__, None)
    for kind in ("line", "cell"):
        manager.magics[kind].pop("mec", None)
