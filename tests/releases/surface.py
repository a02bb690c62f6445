"""What a release promises, in a form that can be stored and compared."""

import dataclasses
import gzip
import inspect
import json
import math
import re
import subprocess
import sys
from datetime import date
from fractions import Fraction
from pathlib import Path

import anywidget
import numpy as np
from IPython.core.interactiveshell import InteractiveShell

import mec_widget as mec
from mec_widget import course

IN_A_BROWSER = {
    path.parent.name: json.loads(gzip.decompress(path.read_bytes()))
    for path in sorted(Path(__file__).parent.glob("*/browser.json.gz"))
}
"""By release, what scripts/record_browser.py found in a browser after working there."""


def parameters(function):
    """Each named parameter's kind and default. `**unknown` only words an error."""
    return [
        [name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for name, each in inspect.signature(function).parameters.items()
        if each.kind is not each.VAR_KEYWORD and not name.startswith("_")
    ]


def members(kind):
    """The public members of a class, each with its parameters if it is a method."""
    fields = getattr(kind, "__dataclass_fields__", {})
    inherited = dir(anywidget.AnyWidget) if issubclass(kind, anywidget.AnyWidget) else ()
    found = {}
    for member in sorted({*dir(kind), *fields} - set(inherited)):
        if not member.startswith("_"):
            held = getattr(kind, member, None)
            is_method = inspect.isfunction(held) or inspect.ismethod(held)
            found[member] = parameters(held) if is_method else []
    return found


def public_surface():
    """Every public name, with its parameters if it can be called."""
    values = {name: getattr(mec, name) for name in mec.__all__}
    values |= {f"course:{name}": getattr(course, name) for name in course.__all__}
    # Functions return these, though their classes have no public name.
    model = mec.ngram_model()
    entropies = mec.couple_sequences(model, model, 1, 1).entropy(samples=2, rng=0)
    returned = {"n-gram model": model, "entropies": entropies, "estimate": entropies.joint}

    surface = {name: parameters(each) if callable(each) else [] for name, each in values.items()}
    classes = {name: each for name, each in values.items() if inspect.isclass(each)}
    for name, kind in (classes | {name: type(each) for name, each in returned.items()}).items():
        surface |= {f"{name}.{member}": each for member, each in members(kind).items()}
    return surface


def flags():
    """What the help of the magic and of the course's command offers."""
    shell = InteractiveShell()
    mec.load_ipython_extension(shell)
    command = [sys.executable, "-m", "mec_widget.course", "--help"]
    helps = {
        "%mec": shell.find_line_magic("mec").__doc__,
        "course": subprocess.check_output(command, text=True),
    }
    return {name: sorted(set(re.findall(r"--[a-z]+", text))) for name, text in helps.items()}


def contents(value):
    """A result's public data as plain lists and dictionaries."""
    if isinstance(value, mec.Marginal):
        return [value.name, contents(value.labels[:20]), contents(value.probabilities)]
    if dataclasses.is_dataclass(value):
        names = [each.name for each in dataclasses.fields(value) if not each.name.startswith("_")]
        return {name: contents(getattr(value, name)) for name in names}
    if isinstance(value, np.ndarray):
        return contents([*value.shape, *value.ravel()[:40].tolist()])
    if isinstance(value, dict):
        return contents(list(value.items()))
    if isinstance(value, list | tuple):
        return [contents(each) for each in value]
    if hasattr(value, "vocabulary"):
        return contents([value.vocabulary, value([]), value([3])])
    if isinstance(value, mec.SequenceCoupling):
        x, y = value.sample(rng=0)
        return contents([x, y, value.probability(x, y)])
    if callable(value):
        return value.__name__
    return f"{value:.12g}" if isinstance(value, float) else value


def settings(widget):
    """The value of each of the widget's own traits."""
    names = set(widget.traits()) - set(anywidget.AnyWidget.class_traits())
    return {name: contents(getattr(widget, name)) for name in sorted(names) if name[0] != "_"}


def opened_by(call, keep):
    """The widget that the text of a call gives."""
    labels = {"date": date, "Fraction": Fraction, "nan": math.nan}
    return eval(call, {"mec": mec, "np": np, "keep": keep, **labels})
