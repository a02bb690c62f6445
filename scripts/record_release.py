"""Records what a release promises: `python -m scripts.record_release tests/releases/NAME`.

Run it on the released commit, and never change what it wrote.
"""

import gzip
import json
import math
import pickle
import sys
from pathlib import Path

import numpy as np

import mec_widget as mec
from tests.releases.surface import contents, public_surface, settings
from tests.support import AWKWARD_LABELS, P, Q


def results():
    table = [[18, 2, 0], [0, 45, 5], [3, 0, 27]]
    run, causal = mec.trace(P, Q, {3: []}), mec.causal_direction(table)
    return {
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
    ]


if __name__ == "__main__":
    folder, stored = Path(sys.argv[1]), results()
    folder.mkdir(exist_ok=True)
    (folder / "results.pickle.gz").write_bytes(gzip.compress(pickle.dumps(stored), mtime=0))
    record = {
        "surface": public_surface(),
        "results": {name: contents(value) for name, value in stored.items()},
        "code": {widget.to_code(): settings(widget) for widget in widgets()},
    }
    (folder / "record.json").write_text(json.dumps(record, separators=(",", ":")) + "\n")
