import io
import warnings

import pytest

import mec_widget as mec


def opened(contents):
    if isinstance(contents, bytes | str):
        return io.BytesIO(contents) if isinstance(contents, bytes) else io.StringIO(contents)
    return contents


def heard(contents, reader=mec.read_marginals, **options):
    """What is read, and all the warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = reader(opened(contents), **options)
    return result, " ".join(str(each.message) for each in caught)


def shares(weights):
    """A mapping or list of weights, in the form in which `held` gives a marginal."""
    weights = weights if isinstance(weights, dict) else dict(enumerate(weights, 1))
    total = sum(weights.values())
    return pytest.approx({str(label): x / total for label, x in weights.items()}, abs=1e-6)


def held(marginals):
    return [dict(zip(each.labels, each.probabilities, strict=True)) for each in marginals]


def cells(joint):
    rows, columns = (each.labels for each in joint.marginals)
    return {
        (x, y): count
        for x, row in zip(rows, joint.counts.tolist(), strict=True)
        for y, count in zip(columns, row, strict=True)
        if count
    }
