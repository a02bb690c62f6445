"""Packs Pyodide, numpy and this package into one script, which js/page/worker.ts unpacks."""

import base64
import functools
import gzip
import importlib.metadata
import io
import json
import re
import tarfile
import zipfile
from collections.abc import Iterator, Mapping
from importlib.resources import files
from pathlib import Path

from .fetching import NUMPY, PYODIDE, PYODIDE_VERSION, cached

_OF_PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
_NOT_OF_NUMPY = re.compile(
    r"/(tests|f2py|include|_pyinstaller|_examples)/|\.dist-info/|\.(pyi|pxd|a|pc|ini)$|_tests\.cpy"
)
_NOT_OURS = re.compile(r"^(static|wasm|course/authoring)/|__pycache__|\.(ipynb|jinja)$")
_OF_A_COURSE = ("course/", "sequences/")

# The pure-Python libraries that go into a page as they are installed here: for each module, its
# distribution and the files that the page needs. A course makes widgets, and so needs traitlets,
# and it draws Markdown and formulas.
_LIBRARIES = {
    "bs4": ("beautifulsoup4", "bs4/*.py bs4/builder/*.py"),
    "soupsieve": ("soupsieve", "soupsieve/**/*.py"),
    "tqdm": ("tqdm", "tqdm/*.py"),
    "typing_extensions": ("typing_extensions", "typing_extensions.py"),
}
_FOR_A_COURSE = {
    **_LIBRARIES,
    "latex2mathml": ("latex2mathml", "latex2mathml/*.py latex2mathml/*.txt"),
    "mistune": ("mistune", "mistune/**/*.py"),
    "traitlets": ("traitlets", "traitlets/*.py traitlets/utils/*.py"),
}
_RULE = f"\n\n{'-' * 80}\n\n"


def python_script(for_a_course: bool = False) -> str:
    """A script that defines `mecPython`: each file, gzipped and in base64, in order of need."""
    ours = dict(_our_files(for_a_course))
    for module, (name, patterns) in (_FOR_A_COURSE if for_a_course else _LIBRARIES).items():
        ours |= _library_files(module, patterns.split())
        about = f"Name: {name}\nVersion: {importlib.metadata.version(name)}\n"
        ours[f"{name}.dist-info/METADATA"] = about.encode()  # a library may read its version there
    parts = {
        **_runtime(cached(PYODIDE).read_bytes(), cached(NUMPY).read_bytes()),
        "ours.zip": _packed(_archive(ours)),
    }
    return f"globalThis.mecPython = {json.dumps(parts)};"


def licences(for_a_course: bool = False) -> str:
    """The licences of all that `python_script` holds from other projects."""
    folder = files(__package__) / "licences"
    contents, *texts = (
        (folder / f"{name}.txt").read_text(encoding="utf-8")
        for name in ("contents", "pyodide", "python")
    )
    numpy = cached(NUMPY)
    texts.insert(0, contents.format(pyodide=PYODIDE_VERSION, numpy=numpy.name.split("-")[1]))
    with zipfile.ZipFile(numpy) as wheel:
        names = [name for name in wheel.namelist() if re.search(r"info/licenses/.*[^/]$", name)]
        texts += [f"{name}\n\n{wheel.read(name).decode()}" for name in names]
    for name, _ in (_FOR_A_COURSE if for_a_course else _LIBRARIES).values():
        installed = importlib.metadata.files(name) or ()
        found = (each for each in installed if re.match("LICEN[CS]E|COPYING", each.name))
        about = importlib.metadata.metadata(name).json
        without_text = f"{name}, by {about.get('author')}\n\nLicence: {about.get('license')}"
        texts += [f"{name}\n\n{each.read_text()}" for each in found] or [without_text]
    return _RULE.join(text.strip() for text in texts) + "\n"


@functools.lru_cache(maxsize=1)  # it takes a few seconds
def _runtime(pyodide: bytes, numpy: bytes) -> dict[str, str]:
    with tarfile.open(fileobj=io.BytesIO(pyodide)) as archive:
        members = ((Path(each.name).name, archive.extractfile(each)) for each in archive)
        given = {name: file.read() for name, file in members if file}
    # Without its list of packages, Pyodide has nothing that it could ask a network for.
    lock = {**json.loads(given["pyodide-lock.json"]), "packages": {}}
    parts = {"pyodide-lock.json": json.dumps(lock).encode()}
    parts |= {name: given[name] for name in _OF_PYODIDE}
    # Python compiles a module twice if it imports it from an archive. So the worker unpacks the
    # standard library, and the archive that Pyodide asks for is empty.
    parts["library.zip"] = _archive(_files_in(given["python_stdlib.zip"]))
    parts["python_stdlib.zip"] = _archive({})
    needed = {
        name: data for name, data in _files_in(numpy).items() if not _NOT_OF_NUMPY.search(name)
    }
    parts["numpy.zip"] = _archive(needed)
    return {name: _packed(contents) for name, contents in parts.items()}


def _our_files(for_a_course: bool) -> Iterator[tuple[str, bytes]]:
    package = Path(__file__).parent.parent
    for path in sorted(package.rglob("*.*")):
        name = path.relative_to(package).as_posix()
        is_needed = for_a_course or not name.startswith(_OF_A_COURSE)
        if is_needed and path.is_file() and not _NOT_OURS.search(name):
            yield f"mec_widget/{name}", path.read_bytes()


def _library_files(module: str, patterns: list[str]) -> dict[str, bytes]:
    origin = Path(str(importlib.import_module(module).__file__))
    root = origin.parents[1] if origin.name == "__init__.py" else origin.parent
    paths = sorted(path for pattern in patterns for path in root.glob(pattern))
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in paths}


def _files_in(archive: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(archive)) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


def _archive(contents: Mapping[str, bytes]) -> bytes:
    """A zip archive that is not compressed. Gzipping the whole is smaller, and quicker to undo."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in contents.items():
            archive.writestr(zipfile.ZipInfo(name), data)
    return buffer.getvalue()


def _packed(contents: bytes) -> str:
    return base64.b64encode(gzip.compress(contents, 6, mtime=0)).decode()
