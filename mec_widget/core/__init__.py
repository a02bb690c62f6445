"""Marginals, entropies, majorization, bounds and the `Coupling` result. Needs only numpy."""
