import pytest
from hypothesis import given

import mec_widget as mec
from tests.support import counts


@pytest.fixture
def w():
    return mec.MECWidget([0.4, 0.35, 0.25], [1, 1])


def enter(screen, *texts, start=0, **details):
    return [
        screen.send("set", axis=0, index=index, value=text, **details)
        for index, text in enumerate(texts, start)
    ]


def fields(screen):
    return [each["text"] for each in screen.scene["sides"][0]["outcomes"]]


def test_typing_down_a_column_gives_what_was_typed(w, screen):
    assert enter(screen, "0.6", "0.2", "0.2") == [None] * 3
    assert w.marginals[0] == (0.6, 0.2, 0.2)


@given(counts())
def test_any_marginal_can_be_typed_as_fractions(screen_of, weights):
    w = mec.MECWidget(range(1, len(weights) + 1), [1], controls=[])
    assert not any(enter(screen_of(w), *(f"{each}/{sum(weights)}" for each in weights)))
    assert w.marginals[0] == pytest.approx([each / sum(weights) for each in weights], abs=1e-14)


@pytest.mark.parametrize(("last", "problem"), [("0.3", "1.1, more than 1"), ("0.1", "0.9, not 1")])
def test_numbers_that_cannot_sum_to_one_wait_until_they_can(w, screen, last, problem):
    assert problem in enter(screen, "0.6", "0.2", last)[-1]
    assert (w.marginals[0], fields(screen)) == ((0.6, 0.2, 0.2), ["0.60", "0.20", last])
    assert enter(screen, f"{0.8 - float(last):.1f}") == [None]
    assert w.marginals[0] == pytest.approx((0.8 - float(last), 0.2, float(last)))


def test_the_last_number_alone_can_be_kept(w, screen):
    enter(screen, "0.6", "0.7")
    [(_, options)] = screen.scene["reply"]["choices"]
    assert enter(screen, "0.7", start=1, options=options) == [None]
    assert w.marginals[0][1] == 0.7


@pytest.mark.parametrize(
    "between",
    [
        lambda screen: enter(screen, "0.2", "0.2", start=1),
        lambda screen: screen.do("set", axis=0, index=2, value=0.1, gesture="drag"),
        lambda screen: screen.do("undo"),
        lambda screen: setattr(screen.widget, "marginals", [[1, 1, 1], [1, 1]]),
    ],
    ids=["a full column", "a drag", "undo", "python"],
)
def test_a_typed_number_is_let_go_after(w, screen, between):
    enter(screen, "0.6")
    between(screen)
    assert enter(screen, "0.9", start=1) == [None]
    assert w.marginals[0][1] == 0.9


def test_locked_outcomes_count_towards_the_sum(w, screen):
    w.locked = [(0, 2)]
    assert "typed and locked in X sum to 1.05" in enter(screen, "0.5", "0.3")[-1]
    assert w.marginals[0] == (0.5, 0.25, 0.25)
