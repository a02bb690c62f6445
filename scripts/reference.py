"""A Sphinx extension that writes docs/reference.md's entries from the docstrings.

It follows `__all__` and the widget's traits, so a new name needs no edit here.
"""

import dataclasses
import inspect
import re
from collections import defaultdict
from functools import cached_property
from textwrap import indent

import mec_widget
import mec_widget.course
from mec_widget.widget.traits import StateTrait

MODULES = mec_widget, mec_widget.course
# By folder, in the order of the page. Any other folder comes last, under its own name.
TITLES = {
    "widget": "The widget",
    "solvers": "Coupling",
    "core": "Marginals, couplings and bounds",
    "proofs": "Proofs",
    "teaching": "Tracing the algorithm",
    "charts": "Charts",
    "tables": "Reading tables",
    "applications": "Applications",
    "sequences": "Sequences",
    "course": "The course",
}


def public(modules):
    return [(module, name, getattr(module, name)) for module in modules for name in module.__all__]


def attributes_of(kind):
    """The public attributes that this package gives a class, without those of other libraries."""
    package = kind.__module__.partition(".")[0]
    ours = [each for each in kind.__mro__ if each.__module__.partition(".")[0] == package]
    found = {name: value for each in reversed(ours) for name, value in vars(each).items()}
    return {name: value for name, value in found.items() if not name.startswith("_")}


def traits_of(kind):
    return {name: it for name, it in attributes_of(kind).items() if isinstance(it, StateTrait)}


def members_of(kind):
    """Its methods and properties."""
    others = {*traits_of(kind), *fields_of(kind)}
    return {
        name: value
        for name, value in attributes_of(kind).items()
        if name not in others and hasattr(value, "__get__")
    }


def fields_of(kind):
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    return [field.name for field in fields if not field.name.startswith("_")]


def undocumented(modules=MODULES):
    """Each public name, member, field and trait that has no text of its own."""
    missing = []
    for _, name, value in public(modules):
        text = inspect.cleandoc(value.__doc__ or "")
        if not text or text.startswith(f"{name}("):  # a dataclass makes one from its signature
            missing.append(name)
        if inspect.isclass(value):
            entries = re.findall(r"^    ([\w, ]+): \S", text.partition("Attributes:")[2], re.M)
            described = ", ".join(entries).split(", ")
            parts = [field for field in fields_of(value) if field not in described]
            parts += [each for each in members_of(value) if not getattr(value, each).__doc__]
            parts += [each for each, trait in traits_of(value).items() if not trait.help]
            missing += [f"{name}.{part}" for part in parts]
    return missing


def entry(module, name, value):
    start = _directives(f".. currentmodule:: {module.__name__}")
    if not inspect.isclass(value):
        return start + _directives(f".. autofunction:: {name}")
    text = f".. autoclass:: {name}\n\n"
    for member, given in members_of(value).items():
        is_property = isinstance(given, property | cached_property)
        text += f"   .. {'autoproperty' if is_property else 'automethod'}:: {member}\n"
    return start + _directives(text) + _traits(name, traits_of(value))


def _traits(owner, traits):
    if not traits:
        return ""
    text = ""
    for name, trait in traits.items():
        note = " Read-only: assigning raises `TraitError`." if trait.read_only else ""
        text += f".. py:attribute:: {owner}.{name}\n\n"
        text += indent(f"{trait.help}{note}\n\n", "   ")
    return f"### Traits\n\n{_directives(text)}"


def _directives(text):
    return f"```{{eval-rst}}\n{text}\n```\n\n"


def entries(modules=MODULES):
    sections = defaultdict(list, {folder: [] for folder in TITLES})
    for module, name, value in sorted(public(modules), key=lambda each: each[1].lower()):
        sections[value.__module__.split(".")[1]].append(entry(module, name, value))
    return "".join(
        f"\n## {TITLES.get(folder, folder.capitalize())}\n\n{''.join(section)}"
        for folder, section in sections.items()
        if section
    )


def _add_entries(app, page, source):
    if page == "reference":
        source[0] += entries()


def _shorten_signature(app, kind, name, value, options, signature, returns):
    """A result is not made by the user, and `**unknown` is there only to refuse misspellings."""
    if kind == "class":  # from `__init__`, since traitlets gives a widget a `__new__` for anything
        _, *given = inspect.signature(value.__init__).parameters.values()
        plain = inspect.Signature([each.replace(annotation=each.empty) for each in given])
        return str(plain) if "Args:" in value.__doc__ else "", None
    return signature and signature.replace(", **unknown", "").replace(", *)", ")"), returns


def setup(app):
    app.connect("source-read", _add_entries)
    app.connect("autodoc-process-signature", _shorten_signature)
