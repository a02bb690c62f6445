"""Small homework for tests, written as a lecturer would, and what is built from it."""

import json

import nbformat
from scipy.stats import entropy

from mec_widget.course.__main__ import main


def solution(code):
    return f"### BEGIN SOLUTION\n{code}\n### END SOLUTION\n"


def write(path, *sources):
    """With no ids and no metadata. A source that starts with ":" is Markdown."""
    cells = [
        {"cell_type": "markdown" if each[0] == ":" else "code", "source": each.removeprefix(":")}
        for each in sources
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"cells": cells, "nbformat": 4, "nbformat_minor": 2}))


def built(source, *switches):
    """The cells of each notebook, by its name. The files are in `out`, beside `source`."""
    folder = source.with_name("out")
    main([str(folder), "--from", str(source), "--force", *switches])
    notebooks = {path.name: json.loads(path.read_text()) for path in folder.glob("*.ipynb")}
    for notebook in notebooks.values():
        assert all("id" in cell for cell in notebook["cells"])
        nbformat.validate(notebook)
    return {name: nbformat.read(folder / name, 4).cells for name in notebooks}


# Every board is called `board`, and three exercises are defined after the students' first cell.
CARELESS = [
    ":# Careless",
    "import mec_widget as mec\nfrom mec_widget.course import *",
    'student_id: str = "s1234567"',
    """p, q = random_marginals(3, 4, seed=str(student_id))
print("Y:", q.probabilities)
define("entropy", entropy_of(p))
define("any", any_coupling(p, q))
define("greedy", greedy_coupling(p, q))
define("typed", any_coupling(p, q))

def largest():
    return max(q.probabilities)

@exercise
def is_largest(answer):
    require(isinstance(answer, list) and abs(answer[0] - largest()) < 1e-9, "Look again.")

define("largest", is_largest)""",
    solution("answer = mec.entropy(p)") + 'check("entropy", answer)',
    solution("answer = [max(q.probabilities)]") + 'check("largest", answer)',
    'board = exercise_board("any", p, q)\nboard',
    'check("any", board)',
    'board = exercise_board("greedy", p, q)\nboard',
    'check("greedy", board)',
    "both = sum(map(mec.entropy, (p, q)))",
    """define("independent", number(both))
define("corner", exercise(lambda table: require(table[2, 3] > 0), reads="moves"))
define("function", exercise(lambda function: require(function(3) == 6)))""",
    solution("answer = mec.entropy(p) + mec.entropy(q)") + 'check("independent", answer)',
    'board = exercise_board("corner", p, q)\nboard',
    'check("corner", board)',
    solution("def answer(x):\n    return 2 * x") + 'check("function", answer)',
    solution("answer = mec.couple(p, q).to_dense()") + 'check("typed", answer)',
]
NAMES = "entropy", "largest", "any", "greedy", "independent", "corner", "function", "typed"
LOOP = "for p in [0.5, 0.25]:\n    pass"
EVERY_NAME = "p = 0.3\nq = [1, 1]\nmax = sum = largest = both = number = check = board = mec = 7"


def clicks(p, q, first=None):
    """Greedy's clicks, after the first one. They are worked out in whole percentages."""
    p, q = ([round(100 * mass) for mass in each.probabilities] for each in (p, q))
    moves = []
    while any(p):
        row, column = first if first and not moves else (p.index(max(p)), q.index(max(q)))
        mass = min(p[row], q[column])
        p[row], q[column] = p[row] - mass, q[column] - mass
        moves.append([row, column])
    return moves


def right_work(p, q):
    """By exercise, the code of a right answer that reads no variable, or the clicks."""
    first, second = (float(entropy(each.probabilities, base=2)) for each in (p, q))
    table = [[float(a * b) for b in q.probabilities] for a in p.probabilities]
    least = int(p.probabilities.argmin()), int(q.probabilities.argmax())
    return {
        "entropy": f"answer = {first:.3f}",
        "largest": f"answer = [{max(q.probabilities.tolist())}]",
        "any": clicks(p, q, least),  # which is not greedy
        "greedy": clicks(p, q),
        "independent": f"answer = {first + second:.3f}",
        "corner": clicks(p, q, (2, 3)),
        "function": "answer = lambda x: x + x",
        "typed": f"answer = {table}",
    }
