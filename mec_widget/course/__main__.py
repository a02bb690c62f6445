"""`python -m mec_widget.course FOLDER`: writes an edition of the course."""

import argparse
import importlib.util
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..charts.conversion import CannotConvertError
from ..errors import InputError
from ..files import write_whole
from ..wasm.fetching import FetchError
from .authoring import faults
from .authoring.editions import as_text, students_copy, teachers_copy
from .authoring.lesson import Lesson, all_lessons, lessons_in

_NEEDS = {"html": ("highspy", "latex2mathml", "mistune", "vl_convert"), "open": ("jupyterlab",)}
_ON_A_HUB = (
    "JupyterHub is already running Jupyter for you, so no second server was started. "
    "Open that file in its file browser."
)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m mec_widget.course",
        description="Write the students' copy of the course on minimum-entropy couplings.",
        epilog="With --open, whatever follows -- is passed to JupyterLab.",
        allow_abbrev=False,
    )
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="made if it does not exist")
    parser.add_argument(
        "--from",
        dest="source",
        type=Path,
        metavar="SOURCE",
        help="a folder of your own notebooks, in place of the ten lessons; they are run first",
    )
    switches = {
        "--solutions": "write the teacher's copy, which is an nbgrader assignment",
        "--html": "write a site that needs no kernel and no network",
        "--live": "with --html, put Python in the site, so that everything works there",
        "--open": "open JupyterLab, where each lesson runs as it is opened; your work is kept",
        "--force": "overwrite files that are already there",
    }
    for switch, meaning in switches.items():
        parser.add_argument(switch, action="store_true", help=meaning)
    parser.add_argument(
        "--install",
        metavar="WHEEL_OR_URL",
        help="what a lesson installs if mec-widget is missing; a path is from the lesson's folder",
    )
    return parser


def main(arguments: Sequence[str]) -> None:
    parser = _parser()
    split = arguments.index("--") if "--" in arguments else len(arguments)
    options, for_lab = parser.parse_args(arguments[:split]), arguments[split + 1 :]
    if options.open and options.html:
        parser.error("--open is for notebooks. Open the site's index.html in a browser.")
    if options.live and not options.html:
        parser.error("--live is for the site, so it needs --html.")
    if for_lab and not options.open:
        parser.error("what follows -- is for JupyterLab, so it needs --open.")
    for switch, modules in _NEEDS.items():
        missing = [name for name in modules if importlib.util.find_spec(name) is None]
        if getattr(options, switch) and missing:
            sys.exit(f"--{switch} needs {', '.join(missing)}. Install mec-widget with [lab].")

    folder = options.folder.expanduser()
    lessons = _lessons(options.source, folder)
    edition = teachers_copy if options.solutions else students_copy
    notebooks = {lesson.path.name: edition(lesson, options.install) for lesson in lessons}
    files = {name: as_text(notebook) for name, notebook in notebooks.items()}
    names = [*files]
    if options.html:
        from .site import build as site

        names += site.file_names(lessons, options.live)
        if names.count("index.html") > 1:
            sys.exit("Nothing was written. Rename index.ipynb: the site has its own index.html.")

    # Decided before the slow work, and before any file is written.
    taken = [] if options.force else [name for name in names if _is_taken(folder / name)]
    if taken and not options.open:
        sys.exit(
            f"Nothing was written: {folder} already has {', '.join(taken)}. "
            "Choose another folder, or add --force to overwrite."
        )
    try:
        if options.source:  # ours are run by their tests, so that they open at once
            from .authoring.trial import faults_on_running

            _stop_at([fault for lesson in lessons for fault in faults_on_running(lesson)])
        if options.html:
            title = {"title": lessons[0].path.parent.name} if options.source else {}
            choices = site.Options(options.solutions, options.live, options.install, **title)
            files |= site.build(lessons, choices, files)
    except (CannotConvertError, ChildProcessError, FetchError) as error:
        sys.exit(f"Nothing was written. {error}")
    except InputError as error:
        _stop_at([str(error)])
    _write(folder, {name: text for name, text in files.items() if name not in taken})
    kept = f", and kept the {len(taken)} already there (--force replaces them)" if taken else ""
    start = folder / ("index.html" if options.html else names[0])
    print(f"Wrote {len(files) - len(taken)} files{kept}. Start with {start}", flush=True)
    if options.open and "JUPYTERHUB_SERVICE_PREFIX" in os.environ:
        print(_ON_A_HUB)
    elif options.open:
        from .notebook.opening import launch

        launch(folder, notebooks, for_lab)


def _lessons(source: Path | None, folder: Path) -> list[Lesson]:
    """The lessons to write to the folder. Exits if anything is wrong with their text."""
    lessons = lessons_in(source.expanduser().resolve()) if source else all_lessons()
    if not lessons:
        sys.exit(f"{source} is not a folder with notebooks (.ipynb) in it.")
    home = lessons[0].path.parent.resolve()
    if folder.resolve() == home or (source and folder.resolve().is_relative_to(home)):
        sys.exit(f"{home} holds the course's source. Choose a folder outside it.")
    for lesson in lessons:
        if (link := folder / lesson.path.name).exists() and link.samefile(lesson.path):
            sys.exit(f"{link} is a link to the course's source. Choose another folder.")
    try:
        _stop_at([*faults.in_the_text(lessons)])
    except InputError as error:
        _stop_at([str(error)])
    return lessons


def _stop_at(found: Sequence[str]) -> None:
    if found:
        sys.exit(
            "\n".join(["Nothing was written. Cells are counted from 1, text included.", *found])
        )


def _is_taken(path: Path) -> bool:
    return path.exists() or path.is_symlink()


def _write(folder: Path, files: Mapping[str, str]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            write_whole(folder / name, text.encode())
    except FileExistsError:
        sys.exit(f"{folder} is a file. Name a folder.")
    except OSError as error:
        sys.exit(f"Cannot write {error.filename}: {error.strerror}.")


if __name__ == "__main__":
    main(sys.argv[1:])
