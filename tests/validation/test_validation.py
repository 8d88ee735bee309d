import pytest

from tests.validation.case import Row, all_cases

CASES = [
    pytest.param(case, id=case.rows.__name__, marks=[pytest.mark.slow] if case.is_slow else [])
    for case in all_cases()
]


@pytest.mark.parametrize("case", CASES)
def test_case(case):
    rows = list(case.rows())
    assert rows
    assert [row for row in rows if not row.as_recorded] == []


@pytest.mark.parametrize(
    ("ours", "accepted"), [(2.0, True), (2.1, False), (1.0, False), (float("nan"), False)]
)
def test_a_known_miss_must_keep_its_value(ours, accepted):
    assert Row("quantity", 1.0, ours, 0.1, "a reason", pinned=2.0).as_recorded == accepted
