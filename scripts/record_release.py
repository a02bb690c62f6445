"""Records what a release promises: `python -m scripts.record_release tests/releases/NAME`.

Run it on the released commit, and never change what it wrote.
"""

import gzip
import json
import math
import pickle
import sys
import tempfile
import warnings
from datetime import date
from fractions import Fraction
from pathlib import Path

import numpy as np

import mec_widget as mec
from tests.releases import tiny_model
from tests.releases.surface import contents, flags, opened_by, public_surface, settings
from tests.support import AWKWARD_LABELS, P, Q

from .record_browser import record_browser
from .record_calls import record_calls
from .record_lessons import record_homework, record_lessons

TABLE = [[0.25, 0.125, 0.125], [0.125, 0.375, 0]]
MINE = "methods={'Mine': np.outer, 'another': np.outer}"
# Each call, with the traits that are then assigned.
KEPT = {
    "mec.MECWidget(keep=keep)": {"alpha": math.inf, "view": "steps", "step": 4, "choices": {3: []}},
    "mec.MECWidget([1, 1], [3, 4, 1], sort=True, keep=keep)": {"joint": TABLE, "mix": 0.25},
    "mec.MECWidget([1, 1], [1, 1], view='build', keep=keep)": {"moves": [(0, 1), (1, 0)]},
    "mec.MECWidget(range(1, 100), [1, 2], keep=keep)": {"names": ["Long", "é"], "pair": (1, 0)},
    "mec.MECWidget({1: 5, 2: 3}, {'sun': 1, 'rain': 2}, keep=keep)": {"locked": [(1, 0)]},
    "mec.MECWidget({0: 5, 1: 3}, {1: 1, 0: 2}, keep=keep)": {"method": "maximal"},
    "mec.MECWidget([3, 1], [1, 1], [1, 2], keep=keep)": {"labels": [["a", "b"]] * 3, "frozen": [1]},
    "mec.MECWidget.from_joint([[30, 10], [5, 55]], keep=keep)": {"method": "exact"},
    f"mec.MECWidget([1, 1], [3, 4, 1], joint={TABLE}, method='greedy', keep=keep)": {"alpha": 2},
    "mec.MECWidget(views=['flow'], controls=['ruler'], keep=keep)": {"log_scale": True},
    f"mec.MECWidget({MINE}, keep=keep)": {"method": "Mine", "family": "tsallis"},
    f"mec.MECWidget({MINE}, corners=('Mine', 'greedy'), keep=keep)": {"view": "landscape"},
    "mec.MECWidget(menu=['greedy'], marks=['this'], keep=keep)": {"marks": ["this", "optimum"]},
    "mec.MECWidget({date(2024, 2, 29): 3, nan: 1}, {(0, 'a'): 1, None: 2}, keep=keep)": {"mix": 1},
    "mec.MECWidget({Fraction(1, 2): 1, 2: 3}, {2: 3, 0.5: 1}, keep=keep)": {"method": "maximal"},
    "mec.MECWidget({None: 1, nan: 2, 0: 4}, {0: 1, nan: 4}, keep=keep)": {"sort": True},
}


def read(reader):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "travel.csv")
        path.write_text("mode,Summer,Winter\nwalk,5,2\nbike,4,1\nbus,1,7\n")
        return reader(path)


def results():
    table = [[18, 2, 0], [0, 45, 5], [3, 0, 27]]
    run, causal = mec.trace(P, Q, {3: []}), mec.causal_direction(table)
    rng = np.random.default_rng(0)
    proven = mec.certify(*rng.dirichlet(np.ones(20), 2), time_limit=2)
    assert proven.certificate is not None
    model = mec.ngram_model()
    letters = mec.ngram_model("abracadabra, cadabra", order=3, unit="character")
    sequences = mec.couple_sequences(model, letters, 4, 6)
    return {
        "certified": proven,
        "certificate": proven.certificate,
        "nearby": mec.nearby(P, Q, within=0.05),
        "cover": mec.hide("at noon", model, "recorded", rng=0),
        "finished cover": mec.hide("at noon", model, "recorded", rng=1, finish=True),
        "cover of letters": mec.hide("at noon", letters, "recorded", rng=2),
        "model": model,
        "model of letters": letters,
        "sequences": sequences,
        "entropies": sequences.entropy(samples=10, rng=0),
        "read marginals": read(mec.read_marginals),
        "read table": read(mec.read_joint),
        "marginal": mec.Marginal({"sun": 3, "rain": 1}, name="Sky"),
        "coupling": mec.couple(P, Q),
        "coupling of three": mec.couple(P, Q, [5, 3, 2], method="cgv", alpha=2),
        "large coupling": mec.couple(np.ones(5001), [1, 1], method="cgv"),
        "built": mec.MECWidget([1, 1], [1, 1], moves=[(0, 1), (1, 0)]).built,
        "bounds": mec.couple(P, Q, method="greedy").bounds(0.5, "tsallis"),
        "trace": run,
        "step": run.steps[3],
        "piece": run.steps[3].moved[0],
        "interval": mec.distance(P, Q),
        "distances": mec.pairwise_distances([P, Q, [1, 1]]),
        "table": mec.joint_counts(list("aabb"), [1, 2, 2, None]),
        "channel": mec.functional_representation(table),
        "causal": causal,
        "bootstrap": causal.bootstrap(resamples=10, seed=0),
        "information": mec.information_bounds(P, Q),
        "tradeoff": mec.tradeoff(table),
        "maximal": mec.couple({"a": 1, "b": 3}, {"b": 1, "a": 1}, method="maximal"),
        "maximal on numbers": mec.couple({0: 1, 5: 3}, {5: 1, 0: 1}, method="maximal"),
        "typed labels": mec.couple({date(2024, 2, 29): 3, None: 1}, {Fraction(1, 2): 1, 2: 3}),
        "own table": mec.Coupling.from_joint(TABLE),
        "own method": mec.couple(P, Q, method=np.outer),
        "aggregation": mec.aggregation_bound([4, 2, 1, 1], ["a", "b", "b", "b"]),
    }


def widgets():
    plain = mec.MECWidget()
    awkward = mec.Marginal(range(1, 19), AWKWARD_LABELS, "it's")
    return [
        plain,
        *(mec.MECWidget(views=[view], view=view) for view in plain.views),
        *(mec.MECWidget(controls=[control]) for control in plain.controls),
        mec.MECWidget(awkward, [1, 2], method="greedy", alpha=math.inf, family="tsallis"),
        mec.MECWidget(P, Q, [5, 3, 2], pair=(2, 0), frozen=[1], locked=[(0, 1)], sort=True),
        mec.MECWidget(view="steps", step=4, choices={3: []}, log_scale=True),
        mec.MECWidget([1, 1], [1, 1], view="build", moves=[(0, 1), (1, 0)]),
        mec.MECWidget.from_joint([[30, 10], [5, 55]], method="exact"),
        mec.MECWidget(P, Q, mix=0.25, view="flow"),
        mec.MECWidget([2, 1, 1], [1, 1], view="build", moves=[(1, 1)]),
        mec.MECWidget([1, 1], [3, 4, 1], joint=TABLE, method="greedy", mix=0.5),
        mec.MECWidget(view="landscape", corners=("exact", "another")),
        mec.MECWidget(menu=["greedy", "exact"], marks=["this", "optimum"]),
        mec.MECWidget({date(2024, 2, 29): 3, Fraction(1, 2): 1}, {(0, "a"): 1, None: 2}),
    ]


def widgets_with_functions():
    """Their pickles hold no function, so they open as other widgets than they were."""
    mine = {"Mine": np.outer}
    return [
        mec.MECWidget(methods=mine),
        mec.MECWidget(methods=mine, method="Mine", alpha=2),
        mec.MECWidget(methods=mine, corners=("Mine", "greedy"), view="landscape"),
        mec.MECWidget(methods=mine, method="Mine", corners=("cgv", "Mine")),
    ]


def kept_files():
    files = []
    for call, traits in KEPT.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "kept.json")
            widget = opened_by(call, path)
            for name, value in traits.items():
                setattr(widget, name, value)
            widget.close()
            files.append({"call": call, "file": path.read_text(), "settings": settings(widget)})
    return files


def compressed(pickled):
    return gzip.compress(pickled, mtime=0)


def record(folder):
    stored, opened = results(), widgets()
    language_model = tiny_model.language_model()
    with_functions = widgets_with_functions()
    facts = {
        "surface": public_surface(),
        "flags": flags(),
        "results": {name: contents(value) for name, value in stored.items()},
        "bound": stored["certificate"].verify(),
        "code": {widget.to_code(): settings(widget) for widget in opened},
        "widgets": [settings(widget) for widget in opened],
        "widgets with functions": [settings(widget) for widget in with_functions],
        "kept": kept_files(),
        "language model's cover": mec.hide("at noon", language_model, "recorded", rng=0).text,
    }
    folder.mkdir(exist_ok=True)
    (folder / "results.pickle.gz").write_bytes(compressed(pickle.dumps(stored)))
    (folder / "widgets.pickle.gz").write_bytes(compressed(pickle.dumps(opened)))
    with warnings.catch_warnings(action="ignore"):
        (folder / "functions.pickle.gz").write_bytes(compressed(pickle.dumps(with_functions)))
    (folder / "lessons.json").write_text(record_lessons())
    (folder / "homework.json").write_text(record_homework())
    (folder / "browser.json.gz").write_bytes(compressed(record_browser().encode()))
    record_calls(folder)
    (folder / "language-model.pickle.gz").write_bytes(compressed(tiny_model.dumps(language_model)))
    (folder / "record.json").write_text(json.dumps(facts, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
