import pytest
from hypothesis import given
from hypothesis import strategies as st

from mec_widget.charts.wording import brief, cell_text


@pytest.mark.parametrize(
    "labels",
    [
        ["Strongly agree", "Strongly disagree", "Somewhat agree", "Somewhat disagree"],
        [f"Population of the {place}" for place in ("north", "south", "east", "north-east")],
        [f"Quarterly sales report {year}" for year in range(2019, 2024)],
        [f"a_very_long_column_name_{n}" for n in range(1, 13)],
    ],
)
def test_labels_that_start_alike_differ_within_eleven_characters(labels):
    assert len({label[:11] for label in brief(tuple(labels))}) == len(labels)


@given(st.lists(st.text("ab 1", max_size=14), unique=True, max_size=8))
def test_different_labels_stay_different(labels):
    assert len(set(brief(tuple(labels)))) == len(labels)


def test_a_positive_mass_is_never_written_as_zero():
    masses = (1, 0.25, 0.0006, 1e-30, 0)
    assert [cell_text(mass, 3) for mass in masses] == ["1.000", "0.250", "0.001", "≈0", "0.000"]
