import os

import pytest

from tests.validation.case import Row, all_cases


@pytest.mark.parametrize("case", all_cases(), ids=lambda case: case.rows.__name__)
def test_case(case):
    if case.is_long and not os.environ.get("FIVESTEP_LONG"):
        pytest.skip("takes minutes: set FIVESTEP_LONG=1")
    rows = list(case.rows())
    assert rows
    assert [row for row in rows if not row.as_recorded] == []


@pytest.mark.parametrize(
    ("ours", "accepted"), [(2.0, True), (2.1, False), (1.0, False), (float("nan"), False)]
)
def test_a_known_miss_must_keep_its_value(ours, accepted):
    assert Row("quantity", 1.0, ours, 0.1, "a reason", pinned=2.0).as_recorded == accepted
