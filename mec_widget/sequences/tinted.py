"""A cover (a text that hides a message) as HTML, with each token tinted by the bits it carried.

The HTML needs no kernel and no network. Tokens are escaped, so they are never read as markup.
"""

import json
from collections.abc import Sequence
from html import escape

from ..core.arrays import Floats

MOST_TINTED = 3_000
"""The most tokens of a cover that are displayed. More would slow a notebook down."""

_DARKEST_BITS = 8  # a token that carried a whole byte, or more, gets the darkest tint
_DARKEST_OPACITY = 0.7  # the text can still be read on it, in a light and in a dark theme

# Selecting the text by hand can lose whitespace, so the button copies it from an attribute. A page
# that is served without HTTPS has no `navigator.clipboard`, and uses the older copy command.
_COPY_SCRIPT = """
const text = JSON.parse(this.dataset.cover);
const say = (words) => {
  this.textContent = words;
  setTimeout(() => { this.textContent = "Copy"; }, 3000);
};
const copyByCommand = () => {
  const fill = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  window.addEventListener("copy", fill, true);
  const done = document.execCommand("copy");
  window.removeEventListener("copy", fill, true);
  say(done ? "Copied" : "This browser does not allow copying");
};
if (navigator.clipboard) {
  navigator.clipboard.writeText(text).then(() => say("Copied"), copyByCommand);
} else {
  copyByCommand();
}
"""
# Jupyter removes scripts from a notebook that is not trusted. The button would do nothing there,
# so it is hidden unless it still has its script.
_SHOW_WORKING_BUTTON = "<style>.mec-copy[onclick]{display:inline-block !important}</style>"
# A token's number is drawn by a style, so that it is no part of the text that can be selected.
_NUMBER = "content:attr(data-mec-step);font-size:10px;line-height:0;vertical-align:super;margin:1px"
_BUTTON_STYLE = (
    "display:none;margin-left:1em;padding:0 0.8em;font:inherit;color:inherit;background:none;"
    "border:1px solid #8a8f98;border-radius:4px;cursor:pointer"
)


def tinted_html(
    title: str,
    pieces: Sequence[str],
    uncertainty: Floats,
    information: Floats,
    to_copy: str | None = None,
) -> str:
    """A title, the tinted and numbered tokens, a legend, and how many bits are still unknown.

    Args:
        pieces: The text of each token to show. These may be only the first tokens of the cover.
        uncertainty: The bits that the receiver lacks, at the start and after each token.
        information: −log2 of each token's probability.
        to_copy: What the Copy button copies. With None there is no button.
    """
    spans = []
    for step, piece in enumerate(pieces[:MOST_TINTED]):
        bits = float(uncertainty[step] - uncertainty[step + 1])
        probability = 2 ** -information[step]
        tooltip = f"Step {step}: probability {probability:.2g}, carried {bits:.2f} bits"
        spans.append(_tinted_token(step, piece, bits, tooltip))
    if len(pieces) > MOST_TINTED:
        spans.append(f" … and {len(pieces) - MOST_TINTED:,} more tokens")
    legend = " ".join(
        f"<span style='{_tint(bits)};padding:0 0.5em'>{bits}</span>"
        for bits in range(0, _DARKEST_BITS + 1, 2)
    )
    unknown = f"{uncertainty[len(pieces)]:,.1f} of {uncertainty[0]:,.0f}"
    button = "" if to_copy is None else _copy_button(to_copy)
    # The classes keep MathJax from reading tokens such as "$" as a formula.
    return (
        "<div class='tex2jax_ignore mathjax_ignore' style='max-width:52em;line-height:1.7'>"
        f"<strong>{escape(title)}</strong>{button}"
        f"<style>[data-mec-step]::before{{{_NUMBER}}}</style>"
        "<div style='white-space:pre-wrap;overflow-wrap:anywhere;margin:0.4em 0;max-height:24em;"
        f"overflow-y:auto'>{''.join(spans)}</div>"
        f"<div>Bits carried: {legend}</div>"
        f"<div>Still unknown: {unknown} bits (the message, its length and a check).</div></div>"
    )


def _tint(bits: float) -> str:
    share = min(max(bits, 0), _DARKEST_BITS) / _DARKEST_BITS
    return f"background:rgba(42,139,195,{_DARKEST_OPACITY * share:.2f});border-radius:3px"


def _tinted_token(step: int, piece: str, bits: float, tooltip: str) -> str:
    """The HTML of one token. Its outer spaces are not tinted, unless it has nothing else."""
    before, word, after = "", piece, ""
    if piece.strip(" "):
        before, word, after = piece.partition(piece.strip(" "))
    attributes = f"data-mec-step='{step}' title='{tooltip}' style='{_tint(bits)}'"
    return f"{before}<span {attributes}>{escape(word)}</span>{after}"


def _copy_button(text: str) -> str:
    # As JSON, because HTML would change the carriage returns in an attribute.
    return (
        f"{_SHOW_WORKING_BUTTON}<button type='button' class='mec-copy' aria-live='polite' "
        f"style='{_BUTTON_STYLE}' data-cover='{escape(json.dumps(text))}' "
        f"onclick='{escape(_COPY_SCRIPT)}'>Copy</button>"
    )
