"""The extension, in a real kernel."""

import pytest
from jupyter_client.manager import run_kernel


@pytest.fixture(scope="module")
def run():
    with run_kernel() as client:

        def run(code):
            """All that a cell prints, pages or raises."""
            messages = []
            # By default a kernel aborts any request that arrives just after an error.
            reply = client.execute_interactive(
                code, output_hook=messages.append, stop_on_error=False, timeout=120
            )
            assert reply["content"]["status"] != "aborted"
            contents = [message["content"] for message in messages]
            paged = [each["data"]["text/plain"] for each in reply["content"].get("payload", [])]
            shown = [each.get("text") or "\n".join(each.get("traceback", [])) for each in contents]
            return "".join(paged + shown).strip()

        assert run("%load_ext mec_widget\np, q = [0.5, 0.5], {'a': 1, 'b': 3}") == ""
        yield run


@pytest.mark.parametrize(
    ("line", "expression", "wanted"),
    [
        ("p q", "w.marginals, w.labels[1]", "((0.5, 0.5), (0.25, 0.75)) ('a', 'b')"),
        ("[1, 3] {'a b': 1, ')': 1} p[:1]*2  # why", "w.labels[1], len(w.names)", "('a b', ')') 3"),
        ("--alpha inf p --method=exact q --family tsallis", "w.alpha, w.method", "inf exact"),
        ("", "round(w.coupling.entropy(), 6)", "2.696209"),
    ],
)
def test_the_line_magic_returns_a_widget(run, line, expression, wanted):
    assert run(f"w = %mec {line}\nprint({expression})") == wanted


def test_it_sees_a_functions_local_variables(run):
    assert run("def f(r):\n    w = %mec r p\n    return w\nprint(f([1]).marginals[0])") == "(1.0,)"


def test_it_reads_a_file(run, tmp_path):
    (tmp_path / "a b.csv").write_text("k;A;B\nx;1;1\ny;3;1")
    assert run(f"w = %mec {str(tmp_path / 'a b.csv')!r}\nprint(w.names)").endswith("\n('A', 'B')")


@pytest.mark.parametrize("name", [r"data\table.csv", r"C:\Users\new.csv", "folder\\"])
@pytest.mark.parametrize("quoted", ['"{}"', "'{}'", 'r"{}"'])
def test_a_quoted_path_or_name_is_literal(run, tmp_path, name, quoted):
    (tmp_path / name).write_text("a\\n\\,A,B\n1,1,1\n2,3,1")  # here a backslash is just a letter
    line = f'{quoted.format(tmp_path / name)} --labels "a\\n\\" --method greedy'
    assert run(f"w = %mec {line}\nprint(w.names, w.method)").endswith("\n('A', 'B') greedy")


LONG = "g,drink,n,m\nA,tea,3,1\nA,rum,1,1\nB,tea,2,1\nB,rum,6,3"


@pytest.mark.parametrize(
    ("flags", "body", "wanted"),
    [
        ("--by g --labels drink --values n", LONG, "('A', 'B') (0.75, 0.25)"),
        (
            "--labels drink --values m,'n'",
            LONG.replace("B,rum,6,3", "B,rum,6,5"),
            "('m', 'n') (0.25, 0.75)",
        ),
        ("--by drink --labels g --values none", LONG, "('rum', 'tea') (0.5, 0.5)"),
        ("--x g --y drink --values n", LONG.replace("2,1", "6,1"), "('g', 'drink') (0.25, 0.75)"),
        ("--transpose --method greedy", "k,u,v\nA,3,1\nB,1,1", "('A', 'B') (0.75, 0.25)"),
        ("--joint", "k,u,v,w\nA,3,1,2\nB,1,1,0", "('k', 'Y') (0.75, 0.25)"),
        ("--drop 'x, y',z", "k;A;B\na;3;1\nb;1;1\nx, y;?;1\nz;1;1", "('A', 'B') (0.75, 0.25)"),
        (r"--delimiter '\t'", "k\tA\tB\na\t3\t1\nb\t1\t1", "('A', 'B') (0.75, 0.25)"),
    ],
)
def test_the_readers_arguments_are_flags(run, flags, body, wanted):
    run(f"kept = None\nget_ipython().run_cell_magic('mec', {f'--to kept {flags}'!r}, {body!r})")
    assert run("print(kept.names, kept.marginals[0])") == wanted


def test_the_flags_apply_to_a_frame_too(run):
    run(f"import io, pandas\nframe = pandas.read_csv(io.StringIO({LONG!r}))")
    assert run("w = %mec frame --by drink --values n\nprint(w.names)").endswith("('tea', 'rum')")


def test_a_warning_names_flags_and_not_arguments(run):
    said = run("%%mec\nk,A,B\nEU,40,9\nx,17,4\ny,23,5")
    assert "Add --drop 'EU' (leave it out)." in said


@pytest.mark.parametrize(
    ("cell", "account"),
    [
        ("\nA: 1 3\nB: 50% 1/2", "Each list of numbers is a marginal."),
        (
            " --labels yes\ndie\tA\tB\n1\t1\t1\n2\t3\t1\nTotal\t4\t2",
            "Labels: column 'die'. Values: columns 'A' and 'B'.\n"
            "Row 'Total' is the sum of the others, and was left out.",
        ),
    ],
)
def test_the_cell_magic_reads_its_body_and_prints_the_account(run, cell, account):
    assert run(f"%%mec --to kept{cell}") == account
    assert run("print(kept.names, kept.marginals)") == "('A', 'B') ((0.25, 0.75), (0.5, 0.5))"


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("%mec p nothing", "name 'nothing' is not defined"),
        ("%mec p", "two or more marginals"),
        ("%mec p [0.5, 0.4]", "sums to 0.9"),
        ("%mec p [0.5, ", "SyntaxError"),
        ("%mec p q --metod cgv", "Did you mean '--method'"),
        ("%mec p q --method gredy", "Did you mean 'greedy'"),
        ("%mec p q --alpha -1", "from 0 to infinity"),
        ("%mec p q --alpha", "expected one argument"),
        ("%mec p q --by g", "--by needs a table"),
        ("%mec 'absent.csv'", "No such file"),
        ("%%mec\ndie,A,B\n1,1,1\n2,3,1", "--labels yes"),
        ("%%mec\nk,A,B\nx,1,?\ny,3,1", "Row 2, column 3"),
    ],
)
def test_a_mistake_gives_one_line(run, code, message):
    [line] = run(code).splitlines()
    assert line.startswith("UsageError: ")
    assert message in line


def test_a_warning_is_one_line_too(run):
    assert set(run("%%mec\nA: 0.5 0.2\nB: 1").splitlines()) == {
        "Each list of numbers is a marginal.",
        "Warning: 'A' sums to 0.7, not 1. It was scaled to sum to 1.",
    }


def test_help_explains_both_forms(run):
    text = run("%mec?")
    assert all(part in text for part in ("%%mec", "--method", "--alpha", "--family"))


def test_loading_twice_and_unloading_are_harmless(run):
    assert "Traceback" not in run("%load_ext mec_widget\n%reload_ext mec_widget")
    assert run("%unload_ext mec_widget") == ""
    assert "not found" in run("%mec p q")
    assert run("%load_ext mec_widget\nw = %mec p q\nprint(w.names)") == "('X', 'Y')"
