"""The methods of coupling. `registry.py` lists them, and `couple.py` runs one.

`problem.py` says what a method is given and what it returns. A file that defines `METHOD` is a
method. The other files are parts of these methods:

- `greedy` keeps what is left of each outcome in `buckets.py`.
- `search` starts from `first_steps.py` and runs `beam.py`, in which `moves.py` proposes the next
  cells and `completion.py` judges them. `partial.py` turns the best sequence into a coupling.
- `exact` fills a table (`subtrees.py`) by the recurrence in `recurrence.py`. At Rényi order 0 it
  counts cells instead (`components.py`). For three or more marginals it uses `vertices.py`.
- `maximal` hands what it has not placed to `remainders.py`.
- `own.py` makes a method of the user's function, and `given.py` checks a table from outside.
- Several methods share `cost.py`, `deadline.py` and `highs.py`.
"""
