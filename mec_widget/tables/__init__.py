"""Files and pasted text to marginals: one reader for `read_marginals`, `%%mec` and the widget."""
