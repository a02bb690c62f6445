"""A lesson's Markdown as HTML. Formulas become MathML, which browsers typeset with no script."""

import mistune
from latex2mathml.converter import convert


class _Renderer(mistune.HTMLRenderer):
    def inline_math(self, text: str) -> str:
        return convert(text)

    def block_math(self, text: str) -> str:
        return f'<div class="formula" tabindex="0">{convert(text, display="block")}</div>\n'


_markdown = mistune.create_markdown(renderer=_Renderer(escape=False), plugins=["table", "math"])


def as_html(markdown: str) -> str:
    # LaTeX leaves a thin space around a logarithm. In MathML the style sheet has to add it.
    return str(_markdown(markdown)).replace("<msub><mi>log<", '<msub class="log"><mi>log<')
