"""Ordinary calls over every kind of container, and their results as plain data.

This file runs under every release, so it uses only what the first one had. A call's text is its
key in the records: add new ones freely, but do not reword one.
"""

import collections
import dataclasses
import datetime
import decimal
import fractions
import importlib
import io
import math
import re
import warnings

import numpy as np
import pandas as pd
import polars as pl
from scipy import sparse, stats

import mec_widget as mec

MARGINALS = [
    "[53, 29, 18]",
    "(0.53, 0.29, 0.18)",
    "range(1, 4)",
    "iter([53, 29, 18])",
    "np.array([53, 29, 18], np.uint8)",
    "np.float32([0.53, 0.29, 0.18])",
    "np.array([[53, 29, 18]])",
    "np.ma.array([53, 29, 18])",
    "[Fraction(4, 7), Fraction(2, 7), Fraction(1, 7)]",
    "[Decimal('0.53'), Decimal('0.29'), Decimal('0.18')]",
    "{'b': 53, 'a': 29, 'c': 18}",
    "{2: 53, 0: 29, 1: 18}",
    "{3.0: 53, 1.0: 29, 2.0: 18}",
    "{True: 71, False: 29}",
    "{None: 53, 'a': 29, 'c': 18}",
    "{nan: 53, 'a': 29, 'c': 18}",
    "{None: 53, nan: 29, 'a': 18}",
    "{Fraction(1, 2): 53, 1: 29, 0: 18}",
    "{date(2024, 2, 29): 71, date(2024, 1, 1): 29}",
    "{(0, 'a'): 71, (1, 'b'): 29}",
    "Counter('aaaabbc')",
    "mec.Marginal([53, 29, 18], ['c', 'b', 'a'], 'Mine')",
    "pd.Series([53, 29, 18])",
    "pd.Series([53, 29, 18], list('bac'), name='n')",
    "pd.Series([18, 53, 29]).sort_values()",
    "pd.Series([53, 29, 18], [1, 2, 3], dtype='Int64')",
    "trips.sky.value_counts()",
    "trips.legs.value_counts(normalize=True)",
    "trips.groupby('sky').size()",
    "pd.Series(graded).value_counts()",
    "wide[['drink', 'Ann']]",
    "pl.Series('n', [53, 29, 18])",
    "pl.Series('sky', list(trips.sky)).value_counts(sort=True)",
    "stats.binom(2, 0.3)",
    "sparse.csr_array([[53, 29, 18]])",
    "torch.tensor([0.53, 0.29, 0.18])",
    "jax.numpy.array([53, 29, 18])",
]
ON_A_MARGINAL = [
    "mec.Marginal({})",
    "mec.couple({}, [61, 25, 14], method='cgv')",
    "mec.couple({}, [14, 25, 61], method='maximal').agreement()",
    "mec.couple({}, {{'a': 61, 'b': 25, nan: 14}}, method='maximal').agreement()",
    "mec.couple({}, {{1: 61, 0: 25, 2: 14}}, method='maximal').agreement()",
    "mec.couple({}, [61, 25, 14], method='greedy').draw(4, rng=1)",
]

TABLES = [
    "COUNTS",
    "np.array(COUNTS) / 100",
    "np.array(list(zip(trips.legs, trips.bags)))",
    "sparse.coo_array(COUNTS)",
    "{('sun', 'walk'): 41, ('sun', 'bus'): 7, ('rain', 'bus'): 52}",
    "Counter(zip(trips.legs, trips.bags))",
    "Counter(zip(np.array([1, nan, nan, 1, 2]), 'ababb'))",
    "pd.DataFrame(COUNTS)",
    "pd.DataFrame(COUNTS, [1, 2])",
    "pd.DataFrame(COUNTS, ['sun', 'rain'], ['walk', 'bike', 'bus'])",
    "pd.DataFrame(COUNTS).iloc[::-1]",
    "pd.crosstab(trips.sky, trips.way)",
    "pd.crosstab(trips.legs, trips.bags)",
    "pd.crosstab(trips.sky, trips.way, margins=True)",
    "trips[['sky', 'way']]",
    "trips[['sky', 'way']].tail(20)",
    "trips[['sky', 'way']].sort_values('way', kind='stable')",
    "pd.concat([trips[['sky', 'way']]] * 2)",
    "trips[['legs', 'bags']]",
    "trips[['legs', 'bags']].query('legs > 1')",
    "trips[['sky', 'way']].value_counts()",
    "trips.groupby(['sky', 'way']).size().reset_index(name='n')",
    "trips.groupby(['sky', 'way']).size().reset_index(name='n').query('n > 2')",
    "pl.DataFrame(trips[['sky', 'way']].to_dict('list'))",
    "mec.joint_counts(trips.sky, trips.way)",
    "mec.joint_counts(graded, pl.Series([1, 2, None, 1, 1, 2, 2]))",
    "mec.couple([53, 47], [61, 25, 14])",
    "torch.tensor(COUNTS)",
]
ON_A_TABLE = [
    "mec.Coupling.from_joint({})",
    "mec.Coupling.from_joint({}).agreement()",
    "mec.read_joint({})",
    "mec.causal_direction({}).forward",
    "mec.MECWidget.from_joint({}).coupling",
]

FRAMES = [
    "wide",
    "wide.set_index('drink')",
    "wide.sort_values('Ann')",
    "wide[['Ann', 'Bo']]",
    "wide[['Ann', 'Bo']].sort_values('Ann')",
    "wide[['Ann', 'Bo']].set_axis([1, 2, 3])",
    "pd.concat([wide[['Ann', 'Bo']]] * 2)",
    "pl.DataFrame(wide.to_dict('list'))",
    "trips[['sky', 'way']]",
    "trips[['sky', 'way']].tail(20)",
    "pd.crosstab(trips.legs, trips.way)",
    "pd.DataFrame({'k': [0, 1, 2], 'n': [53, 29, 18]})",
    "pd.DataFrame({'k': [0, 1, 2, 3], 'n': [53, 29, 18, 7]}).tail(3)",
    "pd.DataFrame({'n': [53, 29, 18, 7], 'so far': [53, 82, 100, 107]}, [1, 2, 3, 4])",
    "StringIO(wide.to_csv())",
    "StringIO(wide.to_string())",
    "StringIO(wide.to_csv(index=False, sep=';'))",
]
ON_A_FRAME = ["mec.read_marginals({})", "mec.couple({}, method='cgv')"]

OTHERS = [
    "mec.entropy(P, 2, 'tsallis')",
    "mec.meet(P, Q)",
    "mec.join(P, Q)",
    "mec.half(P)",
    "mec.major_profile(P, Q)",
    "mec.majorizes(P, Q)",
    "mec.trace(P, Q).coupling",
    "mec.distance(P, Q)",
    "mec.information_bounds(P, Q)",
    "mec.aggregation_bound({'a': 5, 'b': 3, 'c': 1}, {'a': 'x', 'b': 'y', 'c': 'y'})",
    "mec.contingency_table([53, 47], [61, 25, 14])",
    "mec.functional_representation(COUNTS).noise",
    "mec.nearby(P, Q, within=0.05).coupling",
    "mec.Marginal(np.float32([0.3, 0.7]))",
    "mec.Marginal([1, 1]) == mec.Marginal({1: 1, 2: 1})",
    "mec.Coupling.from_joint(np.eye(3200)).shape",
    "mec.couple([69, 31], [16, 84], [91, 9]).entropy()",
    "mec.couple([53, 47], [61, 25, 14]).to_fractions()",
    "mec.couple([53, 47], [61, 25, 14]).to_latex()",
    "mec.couple({2020: 53, 2021: 47}, [61, 25, 14]).to_frame()",
    "mec.couple({2020: 53, 2021: 47}, [61, 25, 14]).conditional(0, '2021')",
    "mec.couple({1: 53, 2: 47}, {7: 61, 8: 39}, method='maximal').agreement()",
    "mec.couple({'None': 53, nan: 47}, {None: 61, 'None': 39}).agreement()",
    "mec.couple(pd.Series([61, 39]), {'a': 61, 'b': 39}).draw(given={'X': [2, 1]})",
    "mec.couple({1: 61, None: 39}, [61, 39]).draw(given={'X': pl.Series([1, None])})",
    "mec.couple({1: 61, None: 39}, [61, 39]).draw(given={'X': [1, None]})",
    "mec.read_marginals(wide[['Ann', 'Bo']].set_axis([1, 2, 3]), drop=['3'])",
    "mec.read_marginals(wide[['Ann', 'Bo']].set_axis([1, 2, 3]), transpose=True)",
    "mec.read_marginals(wide[['Ann', 'Bo']].set_axis([1, 2, 3]) / 100, labels=True)",
    "mec.read_marginals(wide[['Ann']].set_axis([1, 2, 3]), labels=True)",
    "mec.read_marginals(wide[['Ann', 'Bo']].set_axis([1, 2, 3]), labels=False)",
    "mec.read_joint(trips.tail(20), 'sky', 'way', [])",
    "mec.MECWidget(wide, method='exact', alpha=2).coupling",
    "str(mec.Interval(0.12348, 0.44241))",
    *(
        f"mec.couple(P, Q, method={method!r}, alpha={alpha}).bounds()"
        for method in ("auto", "cgv", "greedy", "search", "exact", "independent", "comonotone")
        for alpha in (0.5, 1, 2)
    ),
]

CALLS = OTHERS + [
    call.format(container)
    for containers, calls in [
        (MARGINALS, ON_A_MARGINAL),
        (TABLES, ON_A_TABLE),
        (FRAMES, ON_A_FRAME),
    ]
    for container in containers
    for call in calls
]


def frameworks_in(call):
    return re.findall(r"\b(torch|jax)\.", call)


def _names():
    trips = {
        "sky": ["sun"] * 17 + ["rain"] * 9 + ["fog"] * 4,
        "way": ["walk"] * 12 + ["bus"] * 11 + ["walk"] * 2 + ["bike"] * 5,
        "legs": [1] * 15 + [2] * 9 + [3] * 6,
        "bags": [0] * 11 + [1] * 10 + [0] * 7 + [1] * 2,
    }
    wide = {"drink": ["tea", "coffee", "milk"], "Ann": [53, 18, 29], "Bo": [14, 61, 25]}
    grades = ["high", "low", "high", "high", "mid", "low", "high"]
    return {
        **{"mec": mec, "np": np, "pd": pd, "pl": pl, "sparse": sparse, "stats": stats},
        **{"Counter": collections.Counter, "StringIO": io.StringIO, "date": datetime.date},
        **{"Decimal": decimal.Decimal, "Fraction": fractions.Fraction, "nan": math.nan},
        "P": [41, 29, 15, 8, 4, 3],
        "Q": [44, 19, 17, 13, 5, 2],
        "COUNTS": [[37, 11, 2], [5, 16, 29]],
        "trips": pd.DataFrame(trips),
        "wide": pd.DataFrame(wide),
        "graded": pd.Categorical(grades, ["low", "mid", "high"], ordered=True),
    }


def result_of(call):
    modules = {name: importlib.import_module(name) for name in frameworks_in(call)}
    with warnings.catch_warnings(action="ignore"):
        return _plain(eval(call, _names() | modules))


def _plain(value):
    if isinstance(value, mec.Marginal):
        return [value.name, list(value.labels), _plain(value.probabilities)]
    if isinstance(value, mec.Coupling):
        return [_plain(value.marginals), _plain(value.to_dense())]
    if isinstance(value, mec.JointTable):
        return [_plain(value.marginals), _plain(np.asarray(value))]
    if isinstance(value, pd.DataFrame):
        return {
            name: [isinstance(column.dtype, pd.CategoricalDtype), *map(repr, column.tolist())]
            for name, column in value.items()
        }
    if dataclasses.is_dataclass(value):
        names = [each.name for each in dataclasses.fields(value) if each.name[0] != "_"]
        return {name: _plain(getattr(value, name)) for name in names}
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, dict):
        return _plain(list(value.items()))
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float):
        return float(f"{value:.12g}")
    return str(value) if isinstance(value, fractions.Fraction) else value


def is_same(now, then):
    """Up to rounding, and to fields that were added later."""
    if isinstance(then, dict):
        return isinstance(now, dict) and all(is_same(now.get(key), then[key]) for key in then)
    if isinstance(then, list):
        return isinstance(now, list) and len(now) == len(then) and all(map(is_same, now, then))
    if isinstance(then, float) and isinstance(now, int | float):
        return math.isclose(now, then, rel_tol=1e-10, abs_tol=1e-13)
    return now == then
