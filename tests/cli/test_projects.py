"""Folders, a project's settings, markup by suffix, and evidence from a whole file."""

import json
import re

import pytest
from support import ROOT, noisyspell, succeeded, write

TYPO = "We recieved it.\n"


def lay_out(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write(folder / name, content)


def checked(folder, *arguments):
    result = noisyspell("check", "--json", *arguments, cwd=folder)
    assert result.stderr == b"" and result.returncode == bool(result.stdout)
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_a_folder_gives_its_prose_and_honours_gitignore(tmp_path):
    read = [".github/a.md", "README", "docs/a b.rst", "docs/keep.log.txt", "z.txt"]
    passed_over = ["a.py", "build/a.md", "docs/a.log.txt", "docs/local.md", "docs/secret.md"]
    passed_over += [".git/a.txt", "env/a.txt", "requirements.txt"]
    lay_out(tmp_path, dict.fromkeys(read + passed_over, TYPO))
    ignores = {".gitignore": "build/\n*.log.txt\n", "docs/.gitignore": "!keep.log.txt\n/local.md\n"}
    lay_out(tmp_path, ignores | {".git/info/exclude": "secret.md", "env/pyvenv.cfg": ""})
    write(tmp_path / "binary.txt", b"\x89PNG\0\0" + TYPO.encode())
    (tmp_path / "link.md").symlink_to(tmp_path / "z.txt")
    assert [finding["file"] for finding in checked(tmp_path, ".")] == read
    assert [finding["file"] for finding in checked(tmp_path, "docs")] == read[2:4]
    succeeded(noisyspell("correct", "--in-place", tmp_path))
    assert [name for name in read + passed_over if (tmp_path / name).read_text() != TYPO] == read


def test_a_folder_is_not_printed(tmp_path):
    result = noisyspell("correct", tmp_path)
    assert result.returncode == 2 and b"Give --diff or --in-place" in result.stderr


def test_a_finding_as_json(tmp_path):
    write(tmp_path / "a.txt", f"Fine.\n{TYPO}")
    (finding,) = checked(tmp_path, "a.txt")
    assert finding.pop("suggestions")[0] == ["received", finding.pop("confidence")]
    assert finding == {
        "file": "a.txt",
        "line": 2,
        "column": 4,
        "original": "recieved",
        "replacement": "received",
        "kind": "nonword",
    }


def test_a_projects_settings_yield_to_flags(tmp_path):
    settings = (
        'words = ["recieved"]\nword-files = ["words"]\nreal-words = false\nexclude = ["old/"]'
    )
    files = {"pyproject.toml": f"[tool.noisyspell]\n{settings}", "words": "beleive"}
    text = f"{TYPO}I beleive it is better then ours.\nIt is definately so."
    lay_out(tmp_path / "project", files | {"docs/a.md": text, "old/b.md": text})
    for folder, arguments in (("project/docs", ["a.md", "../old/b.md"]), (".", ["project"])):
        assert [f["original"] for f in checked(tmp_path / folder, *arguments)] == ["definately"]
    found = checked(tmp_path, "project", "--real-words")
    assert [finding["original"] for finding in found] == ["then", "definately"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("treshold = 0.5", "has no setting 'treshold'"),
        ("threshold = 5", "must be a number from 0 to 1"),
        ('words = "one"', "must be a list of strings"),
        ('markup = "word"', "`markup` is 'word'"),
        ("words = [", "not valid TOML"),
    ],
)
def test_bad_settings(tmp_path, settings, message):
    write(tmp_path / "pyproject.toml", f"[tool.noisyspell]\n{settings}")
    result = noisyspell("check", stdin=TYPO, cwd=tmp_path)
    (line,) = result.stderr.decode().splitlines()
    assert result.returncode == 2 and message in line


def test_markup_goes_by_the_suffix_unless_it_is_given(tmp_path):
    lay_out(tmp_path, dict.fromkeys(["a.md", "a.txt"], f"Run:\n\n    {TYPO}\n{TYPO}"))
    assert [(f["file"], f["line"]) for f in checked(tmp_path, "a.md", "a.txt")] == [
        ("a.md", 5),
        ("a.txt", 3),
        ("a.txt", 5),
    ]
    assert len(checked(tmp_path, "a.txt", "--markup", "markdown")) == 1


def test_evidence_reaches_across_a_file_as_across_a_doc(tmp_path, nlp):
    filler = "This line is fine as it is.\n\n" * 5000
    alone = f"We checked the contrel first.\n\n{filler}"
    confidences = []
    for text in (alone, alone + "A contrel is here. Ask each contrel.\n\n" * 5):
        write(tmp_path / "a.txt", text)
        found = checked(tmp_path, "a.txt", "--threshold", "0")[0]
        assert (found["line"], found["original"]) == (1, "contrel")
        confidences.append(found["confidence"])
        assert checked(tmp_path, "a.txt", "--threshold", "0", "--n-process", "2")[0] == found
        speller = nlp.get_pipe("noisyspell")._ready()
        in_doc = next(f for f in speller.find(text, (), 0, 1) if f.start == 15)
        assert found["confidence"] == pytest.approx(in_doc.confidence)
    assert confidences[1] < confidences[0] - 0.1


def test_the_pre_commit_hooks_name_commands_that_work(tmp_path):
    entries = re.findall(r"entry: noisyspell (.*)", (ROOT / ".pre-commit-hooks.yaml").read_text())
    path = write(tmp_path / "a.md", TYPO)
    assert [noisyspell(*entry.split(), path).returncode for entry in entries] == [1, 0]
    assert path.read_text() == "We received it.\n"
