"""Records the results of ordinary calls: `python -m scripts.record_calls tests/releases/NAME`.

To record an earlier release, unpack it and run this with `python -P`, and with
`PYTHONPATH=THAT_FOLDER:.`, so that its package is the one that is imported.
"""

import json
import sys
from contextlib import suppress
from pathlib import Path

from tests.releases.calls import CALLS, result_of


def record_calls(folder):
    results = {}
    for call in CALLS:
        with suppress(Exception):  # a release promises nothing about a call that it refused
            results[call] = result_of(call)
    lines = (
        f"{json.dumps(call)}:{json.dumps(result, separators=(',', ':'))}"
        for call, result in results.items()
    )
    (folder / "calls.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
    print(f"Recorded {len(results)} of {len(CALLS)} calls.")


if __name__ == "__main__":
    record_calls(Path(sys.argv[1]))
