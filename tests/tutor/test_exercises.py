import doctest
import runpy

import pytest

from kls_tui.errors import InputError
from kls_tui.tutor.exercises.cases import cases_of
from kls_tui.tutor.exercises.check import check_exercise
from kls_tui.tutor.exercises.files import EXERCISES, find_exercise, solution, starter


def check(folder, exercise, source, **options):
    (folder / f"{exercise}.py").write_text(source, encoding="utf-8")
    return check_exercise(exercise, folder, **options)


def failure(folder, exercise, source, **options):
    report = check(folder, exercise, source, **options)
    assert report.state == "failed"
    return dict(report.details)


def edited(exercise, right, wrong):
    assert solution(exercise).count(right) == 1
    return solution(exercise).replace(right, wrong)


@pytest.mark.parametrize("exercise", EXERCISES)
def test_the_starter_fails_and_the_solution_passes(tmp_path, exercise):
    assert check(tmp_path, exercise, starter(exercise)).state == "not started"
    report = check(tmp_path, exercise, solution(exercise))
    assert (report.state, report.cases_passed) == ("passed", len(cases_of(exercise)))
    assert [path.name for path in tmp_path.iterdir()] == [f"{exercise}.py"]


@pytest.mark.parametrize("exercise", EXERCISES)
def test_the_examples_in_each_statement_are_true(exercise):
    names = runpy.run_module(f"kls_tui.tutor.exercises.solutions.{exercise}")
    examples = doctest.DocTestParser().get_doctest(
        starter(exercise).split('"""')[1], names, "", "", 0
    )
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


BUGS = [
    ("decode", "(1 << len(bits)) - 1", "1 << len(bits)", "decode('1', 0, 1)", "divided by 2"),
    ("decode", "in bits:", "in reversed(bits):", "decode('01', 0, 3)", "right to left"),
    ("decode", "return low + k", "return k", "decode('0', -3, 3)", "left out the lower bound"),
    ("decode", "return low + k", "low + k", "decode('0', 0, 1)", "without a `return`"),
    ("best_prefix", "total > best_total", "total >= best_total", "best_prefix([0])", "the tie"),
    ("best_prefix", "0, 0.0, 0.0", "0, -99, 0.0", "best_prefix([-1])", "k = 0 gains 0"),
    ("best_prefix", "total += gain", "total = gain", "best_prefix([1, 1])", "k = 2 gains +2"),
    ("best_prefix", "return k\n", "return k - 1\n", "best_prefix([1])", "k = 1 gains +1"),
    ("best_prefix", "return k\n", "return best_total\n", "best_prefix([2])", "highest total"),
    ("decode", "2 * k + int", "10 * k + int", "decode('10', 0, 3)", "base 10"),
    ("steepest_descent", "append(best)", "append(best + 1)", "('1', cost)", "count from 0"),
    ("steepest_descent", "return flips, bits", "return bits", "('0', cost)", "two things"),
    ("steepest_descent", "append(best)", "append(best); return flips, bits", "", "Step 2"),
    (
        "steepest_descent",
        "gains.index(max(gains))",
        "[gain > 0 for gain in gains].index(True)",
        "('00', cost)",
        "Take the largest gain",
    ),
    (
        "steepest_descent",
        "gains.index(max(gains))",
        "len(gains) - 1 - gains[::-1].index(max(gains))",
        "('00', cost)",
        "leftmost",
    ),
    ("kls_pass", "return flips, kept", "return flips, bits", "kls_pass('0', cost)", "rollback"),
    ("kls_pass", "cost(bits) < cost(kept)", "cost(bits) <= cost(kept)", "", "first peak"),
    ("kls_pass", "while unlocked:", "while unlocked and bits == kept:", "", "even uphill"),
]


@pytest.mark.parametrize(("exercise", "right", "wrong", "call", "why"), BUGS)
def test_a_common_bug_is_named_on_the_smallest_case(tmp_path, exercise, right, wrong, call, why):
    details = failure(tmp_path, exercise, edited(exercise, right, wrong))
    assert call in details["call"]
    assert why in details["why"]


def test_a_pass_without_locks_is_caught_at_its_second_step(tmp_path):
    source = edited("kls_pass", "unlocked.pop(costs.index(min(costs)))", "costs.index(min(costs))")
    why = failure(tmp_path, "kls_pass", source.replace("while unlocked:", "for _ in bits:"))["why"]
    assert "Step 2" in why and "only once" in why


def test_an_endless_loop_is_stopped_on_its_line(tmp_path):
    source = edited("steepest_descent", "max(gains) <= 0", "max(gains) < 0")
    error = failure(tmp_path, "steepest_descent", source)["error"]
    assert "steepest_descent.py, line" in error and "ever end" in error


def test_a_call_that_never_returns_meets_the_time_limit(tmp_path):
    source = "import time\ndef decode(bits, low, high): time.sleep(60)\n"
    assert "time limit" in failure(tmp_path, "decode", source, time_limit=0.5)["error"]


@pytest.mark.parametrize(
    ("body", "error"),
    [
        ("return 1 / 0", "decode.py, line 2: return 1 / 0\nZeroDivisionError"),
        ("return (", "decode.py, line 2: return (\nSyntaxError"),
        ("return decode(bits, low, high)", "RecursionError"),
        ("return input()", "Nobody can answer"),
        ("raise SystemExit", "SystemExit"),
        ("import os; os._exit(3)", "exit status 3"),
    ],
)
def test_a_crash_is_reported_with_its_place(tmp_path, body, error):
    source = f"def decode(bits, low, high):\n    {body}\n"
    assert error in failure(tmp_path, "decode", source)["error"]


@pytest.mark.parametrize("value", ["float('nan')", "float('inf')", "-1", "0.5", "10**400", "{}"])
def test_an_odd_answer_is_only_wrong(tmp_path, value):
    source = f"def kls_pass(bits, cost): return [{value}], bits\n"
    assert "why" in failure(tmp_path, "kls_pass", source)


def test_a_renamed_function_is_missed_by_name(tmp_path):
    assert "function called decode" in failure(tmp_path, "decode", "def other(): ...")["error"]


def test_what_the_failing_case_printed_is_shown_in_part(tmp_path):
    source = "def decode(bits, low, high):\n    print('got', bits, 'x' * 10**6)\n    return 0\n"
    printed = failure(tmp_path, "decode", source)["printed"]
    assert printed.startswith("got 0 xxx") and len(printed) <= 600


def test_an_answer_may_use_numpy_and_an_earlier_answer(tmp_path):
    (tmp_path / "best_prefix.py").write_text(solution("best_prefix"), encoding="utf-8")
    body = """
    import numpy as np
    from best_prefix import best_prefix
    flips, strings = [], [bits]
    for _ in bits:
        costs = [np.inf if i in flips else cost(flip(strings[-1], i)) for i in range(len(bits))]
        flips.append(np.argmin(costs))
        strings.append(flip(strings[-1], flips[-1]))
    return np.array(flips), strings[best_prefix(-np.diff([cost(s) for s in strings]))]
if __name__ == "__main__":
    raise SystemExit("only when run as a script")
"""
    source = starter("kls_pass").rpartition("    raise")[0] + body
    assert check(tmp_path, "kls_pass", source).state == "passed"


@pytest.mark.parametrize(("encoding", "passes"), [("utf-8-sig", True), ("utf-16", False)])
def test_files_as_windows_editors_save_them(tmp_path, encoding, passes):
    (tmp_path / "decode.py").write_bytes(solution("decode").replace("\n", "\r\n").encode(encoding))
    report = check_exercise("decode", tmp_path)
    assert (report.state == "passed") == passes
    assert passes or "as UTF-8" in dict(report.details)["error"]


def test_names_are_forgiving():
    assert {find_exercise(name) for name in ("4", "KLS-pass", "kls_pass.py")} == {"kls_pass"}
    with pytest.raises(InputError, match="Did you mean decode"):
        find_exercise("decod")
