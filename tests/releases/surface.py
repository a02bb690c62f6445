"""What a release promises, in a form that can be stored and compared."""

import dataclasses
import inspect

import anywidget
import numpy as np

import mec_widget as mec


def parameters(function):
    """Each named parameter's kind and default. `**unknown` only words an error."""
    return [
        [name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for name, each in inspect.signature(function).parameters.items()
        if each.kind is not each.VAR_KEYWORD and not name.startswith("_")
    ]


def public_surface(names=mec.__all__):
    """Every public name, with its parameters if it can be called."""
    surface = {}
    for name in names:
        value = getattr(mec, name)
        surface[name] = parameters(value) if callable(value) else []
        if inspect.isclass(value):
            fields = getattr(value, "__dataclass_fields__", {})
            inherited = dir(anywidget.AnyWidget) if issubclass(value, anywidget.AnyWidget) else ()
            for member in sorted({*dir(value), *fields} - set(inherited)):
                if not member.startswith("_"):
                    held = getattr(value, member, None)
                    is_method = inspect.isfunction(held) or inspect.ismethod(held)
                    surface[f"{name}.{member}"] = parameters(held) if is_method else []
    return surface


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
    return f"{value:.12g}" if isinstance(value, float) else value


def settings(widget):
    """The value of each of the widget's own traits."""
    names = set(widget.traits()) - set(anywidget.AnyWidget.class_traits())
    return {name: contents(getattr(widget, name)) for name in sorted(names) if name[0] != "_"}
