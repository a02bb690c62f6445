"""Files and pasted text to marginals or a joint table, for the functions, magics and widget."""
