"""CSV, TSV and JSON Lines: only the text changes."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import CLEAN, NOISY, noisyspell, pipeline, succeeded, write

from spacy_noisyspell._files.delimited import read_rows

TABLE = (
    "review{end}{end}"
    'id{sep}"review"{sep}note{end}'
    "1{sep}{text}{sep}We recieved it{end}{sep}{sep}{end}{end}"
    '2{sep}"He said ""hi""{sep} then{end}{end}{text}"{sep}"We recieved it"{end}'
    "3{end}"
    '4{sep}A 5" disk. {text}'
)


@pytest.mark.parametrize(
    ("name", "sep", "end", "encoding"),
    [
        ("a.csv", ",", "\r\n", "utf-8-sig"),
        ("a.CSV", ";", "\n", "cp1252"),
        ("a.tsv", "\t", "\n", "utf-8"),
        ("export.txt", "\t", "\r\n", "utf-16"),
        ("a.csv", "|", "\r", "utf-8"),
    ],
)
def test_only_the_column_changes(tmp_path, name, sep, end, encoding):
    noisy, clean = (TABLE.format(text=text, sep=sep, end=end) for text in (NOISY, CLEAN))
    path = write(tmp_path / name, noisy.encode(encoding))
    listed = noisyspell("check", "--field", "review", name, cwd=tmp_path).stdout.decode()
    assert listed.splitlines()[1::3] == [
        f"{name}:{place}: beleive -> believe" for place in ("4:10", "9:8", "11:21")
    ]
    succeeded(noisyspell("correct", "--in-place", "--field", "review", path))
    assert path.read_bytes() == clean.encode(encoding)


def test_a_table_on_standard_input_with_excels_first_line():
    table = "sep=;\na,b;Text\n1,2;{}\n"
    result = noisyspell("correct", "--field", "text", stdin=table.format(NOISY))
    assert succeeded(result) == table.format(CLEAN)


def test_cells_are_told_apart_with_no_field(tmp_path):
    table = "id,word,other\n1,We {} it,x_1\n2,It is better,then ours\n"
    path = write(tmp_path / "a.csv", table.format("recieved"))
    assert succeeded(noisyspell("correct", path)) == table.format("received")


def test_a_replacement_makes_no_formula_and_no_new_cell(tmp_path):
    nlp, speller = pipeline()
    speller.add_replacements({"equals": "=1+1", "thx": 'thanks, "pal"'})
    nlp.to_disk(tmp_path / "saved")
    path = write(tmp_path / "a.csv", 'a,b\nequals,"thx"\n equals thx,"=A1 & we recieved it"\n')
    output = succeeded(noisyspell("correct", "--model", tmp_path / "saved", path))
    assert list(csv.reader(io.StringIO(output)))[1:] == [
        ["equals", 'thanks, "pal"'],
        [' equals thanks, "pal"', "=A1 & we recieved it"],
    ]


@given(st.text('a ,"\r\n'))
def test_cells_join_up_to_the_text(text):
    rows = read_rows(io.StringIO(text, newline=""), ",")
    assert "".join(part for row in rows for cell in row for part in cell) == text


@given(st.lists(st.lists(st.text('a ,"\r\n'), min_size=2)))
def test_cells_are_those_of_the_csv_module(rows):
    stream = io.StringIO(newline="")
    csv.writer(stream).writerows(rows)
    stream.seek(0)
    assert [[c.content.replace('""', '"') for c in row] for row in read_rows(stream, ",")] == rows


def test_records_with_no_text_pass_through_with_one_warning():
    lines = '{"text": null}\n{"text": "%s"}\n{"id": 3}\n{"text": 4}\n'
    result = noisyspell("correct", "--field", "text", stdin=lines % NOISY)
    assert succeeded(result) == lines % CLEAN
    (warning,) = result.stderr.decode().splitlines()
    assert "3 of 4 records had no text under 'text', the first on line 1" in warning


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[{"text": "a"}, {"text": "b"}]', ":1: this is a JSON array"),
        ('\n[\n  {"text": "a"}\n]\n', ":2: this is a JSON array"),
        ("id,body\n1,Fine.\n", "column 'text'. The columns are 'id', 'body'"),
    ],
)
def test_a_field_that_cannot_be_read(content, message):
    result = noisyspell("check", "--field", "text", stdin=content)
    (line,) = result.stderr.decode().splitlines()
    assert result.returncode == 2 and message in line
