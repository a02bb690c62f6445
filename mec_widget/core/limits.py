"""The sizes past which input is refused, before anything large is allocated."""

MAX_OUTCOMES = 10_000_000
"""Outcomes in one marginal."""

MAX_INDICES = 200_000_000
"""Marginals times cells: the entries of `Coupling.indices`, at 8 bytes each."""

MAX_DENSE = 100_000_000
"""Entries of a dense array, at 8 bytes each."""

MAX_DIMENSIONS = 32
"""Dimensions of a dense array, in the oldest numpy that is supported."""
