"""Sphinx's settings. `make docs` builds the site through scripts/build_docs.py."""

import mec_widget

project = "mec-widget"
release = mec_widget.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_copybutton",
    "scripts.reference",
    "scripts.build_docs",
]
myst_heading_anchors = 3  # so that a link to a heading is written as on GitHub
smartquotes_action = "D"  # dashes only: quotes around a method's name stay as in code

default_role = "literal"  # docstrings write code between single backticks
autodoc_typehints = "none"
napoleon_use_param = False  # it would repeat the text of "p, q, more" for each of them
napoleon_custom_sections = [("Attributes", "params_style")]
add_module_names = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
pygments_dark_style = "github-dark"  # the theme's own underlines names as if they were links
html_title = f"{project} {release}"
copybutton_exclude = ".gp, .go"  # the prompts and the output of an example
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_show_search_summary = False  # it fetches pages, which a browser refuses from a folder
html_copy_source = html_show_copyright = html_show_sphinx = False
