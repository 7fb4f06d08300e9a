"""Short texts with one right output. Both files are model-written."""

import json
from pathlib import Path

import pytest

CASES = [
    json.loads(line)
    for name in ("cases.jsonl", "document-cases.jsonl")
    for line in Path(__file__).with_name(name).read_text("utf-8").splitlines()
]


@pytest.mark.parametrize("case", CASES, ids=[case["kind"] for case in CASES])
def test_case(nlp, case):
    assert nlp(case["input"])._.corrected_text == case["expected"]
