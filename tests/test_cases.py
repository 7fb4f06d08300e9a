"""Short texts with one right output. cases.jsonl is model-written."""

import json
from pathlib import Path

import pytest

CASES = list(
    map(json.loads, Path(__file__).with_name("cases.jsonl").read_text("utf-8").splitlines())
)


@pytest.mark.parametrize("case", CASES, ids=[case["kind"] for case in CASES])
def test_case(nlp, case):
    assert nlp(case["input"])._.corrected_text == case["expected"]
