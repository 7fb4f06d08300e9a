import gzip
import json
import os
import shutil
import subprocess
import sys
import unicodedata
from html.parser import HTMLParser

import pytest
from support import CLEAN, NOISY, noisyspell, pipeline, succeeded, write

TEXT = f"The café’s sign.\n\n{NOISY}\nWe recieved it."
FIXED = f"The café’s sign.\n\n{CLEAN}\nWe received it.".replace("'", "’")
FILLER = "This line is fine as it is.\n"


def test_standard_input_and_files(tmp_path):
    assert succeeded(noisyspell("correct", stdin=TEXT)) == FIXED
    packed = write(tmp_path / "a.txt.gz", gzip.compress(TEXT.encode()))
    assert succeeded(noisyspell("correct", packed, write(tmp_path / "empty", ""))) == FIXED


def test_suggest():
    lines = succeeded(noisyspell("suggest", "acress", "-n", "2")).splitlines()
    assert len(lines) == 2 and {line.split("\t")[0] for line in lines} < {
        "across",
        "actress",
        "acres",
        "access",
    }


@pytest.mark.parametrize(
    ("encoding", "end", "form"),
    [
        ("utf-8", "\n", "NFD"),
        ("utf-8-sig", "\r\n", "NFC"),
        ("utf-16", "\r\n", "NFC"),
        ("utf-16-be", "\n", "NFC"),
        ("utf-32", "\n", "NFC"),
        ("cp1252", "\r", "NFC"),
    ],
)
def test_files_as_people_save_them(tmp_path, encoding, end, form):
    def saved(text):
        return unicodedata.normalize(form, text).replace("\n", end)

    path = write(tmp_path / "a.txt", saved(TEXT).encode(encoding))
    path.chmod(0o640)
    ascii_locale = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert succeeded(noisyspell("correct", path, env=ascii_locale)) == saved(FIXED)
    assert b"a.txt:4:4: recieved -> received\n" in noisyspell("check", path).stdout
    assert succeeded(noisyspell("correct", "--in-place", path)) == ""
    assert path.read_bytes() == saved(FIXED).encode(encoding)
    assert path.stat().st_mode & 0o777 == 0o640 and len(list(tmp_path.iterdir())) == 1


def test_in_place_learns_the_encoding_late_and_follows_links(tmp_path):
    path = write(tmp_path / "a.txt", (NOISY + "\n\n" + FILLER * 9000 + "café").encode("cp1252"))
    (tmp_path / "link").symlink_to(path)
    succeeded(noisyspell("correct", "--in-place", tmp_path / "link"))
    assert path.read_bytes() == (CLEAN + "\n\n" + FILLER * 9000 + "café").encode("cp1252")


def test_in_place_changes_nothing_if_reading_fails_midway(tmp_path):
    content = (TEXT + FILLER * 9000).encode() + b"\xff"
    path = write(tmp_path / "a.txt", content)
    result = noisyspell("correct", "--in-place", path)
    assert result.returncode == 2 and b"a.txt:9004: this is not valid utf-8" in result.stderr
    assert path.read_bytes() == content


def test_check_exit_codes_and_places(tmp_path):
    write(tmp_path / "bad.txt", f"Fine.\n{NOISY}\n")
    write(tmp_path / "good.txt", CLEAN)
    assert succeeded(noisyspell("check", "good.txt", cwd=tmp_path)) == ""
    found = noisyspell("check", "good.txt", "bad.txt", cwd=tmp_path)
    assert found.returncode == 1
    assert found.stdout.decode().splitlines() == [
        "bad.txt:2:3: dont -> don't",
        "bad.txt:2:8: beleive -> believe",
        "bad.txt:2:29: then -> than",
    ]
    failed = noisyspell("check", "absent.txt", "bad.txt", cwd=tmp_path)
    assert (failed.returncode, failed.stdout) == (2, found.stdout)


def test_check_counts_columns_along_a_line_of_several_passages():
    line = FILLER.replace("\n", " ") * 12000
    found = noisyspell("check", stdin=f"Fine.\n{line}We recieved it.")
    assert found.stdout.decode() == f"<stdin>:2:{len(line) + 4}: recieved -> received\n"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (None, [], "a.txt: No such file"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x81", [], "this is a binary file"),
        (b"one\ntwo\0", [], "a.txt:2: this is a binary file"),
        (b'{"text": "ok"}\n{"text": ', ["--field", "text"], "a.txt:2: not valid JSON"),
        (b'{"body": "ok"}', ["--field", "text"], "a.txt:1: there is no text under 'text'"),
        (b"ok", ["--words", "absent.txt"], "absent.txt: No such file"),
        (b"ok", ["--model", "absent"], "no tables in absent"),
        (b"ok", ["--method", "magic"], "`method` is 'magic'"),
        (b"ok", ["--encoding", "hex"], "no text encoding"),
        (b"ok", ["--diff", "--html"], "only one of"),
    ],
)
def test_bad_input_gets_one_line(tmp_path, content, options, message):
    if content is not None:
        write(tmp_path / "a.txt", content)
    result = noisyspell("correct", "a.txt", *options, cwd=tmp_path)
    (line,) = result.stderr.decode().splitlines()
    assert result.returncode == 2 and message in line


def test_json_lines_change_only_in_the_field():
    line = '{ "id":1.50, "o": {"text": "teh"},"text" : %s ,"z": "teh"}\r\n\n'
    stdin = line % json.dumps(TEXT) + line % json.dumps(TEXT, ensure_ascii=False)
    assert succeeded(noisyspell("correct", "--field", "text", stdin=stdin)) == (
        line % json.dumps(FIXED) + line % json.dumps(FIXED, ensure_ascii=False)
    )


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_the_diff_applies(tmp_path):
    text = "".join(f"{NOISY}\n{FILLER * gap}" for gap in (0, 1, 6, 7, 5000, 2)) + "We recieved it."
    path = write(tmp_path / "a.txt", FILLER * 5 + text)
    corrected = succeeded(noisyspell("correct", path))
    diff = succeeded(noisyspell("correct", "--diff", "a.txt", cwd=tmp_path))
    assert diff.count("@@ -") == 3
    subprocess.run(["git", "apply", "-p0"], input=diff.encode(), cwd=tmp_path, check=True)
    assert path.read_text() == corrected
    assert succeeded(noisyspell("correct", "--diff", path)) == ""


def test_fenced_code_is_left_alone_across_passages():
    code = "```\n" + "we recieved teh package\n\n" * 3000 + "```\n"
    assert (
        succeeded(noisyspell("correct", stdin=f"{NOISY}\n{code}{NOISY}"))
        == f"{CLEAN}\n{code}{CLEAN}"
    )


def test_two_processes_give_the_same_output(tmp_path):
    path = write(tmp_path / "a.txt", "".join(f"{n} {NOISY}\n\n{FILLER * 50}" for n in range(400)))
    alone = succeeded(noisyspell("correct", path))
    assert succeeded(noisyspell("correct", path, "--n-process", "2")) == alone != path.read_text()


def test_words_model_threshold_and_method(tmp_path):
    words = write(tmp_path / "words.txt", "beleive\n")
    assert "beleive" in succeeded(noisyspell("correct", "--words", words, stdin=NOISY))
    assert succeeded(
        noisyspell("correct", "--threshold", "1", stdin="It is better then ours")
    ).endswith("then ours")
    assert "believe it is better then" in succeeded(
        noisyspell("correct", "--method", "channel", stdin=NOISY)
    )
    nlp, speller = pipeline()
    speller.add_replacements({"ours": "mine"})
    nlp.to_disk(tmp_path / "saved")
    assert succeeded(noisyspell("correct", "--model", tmp_path / "saved", stdin=NOISY)).endswith(
        "than mine."
    )


def test_the_page_keeps_users_text_as_text(tmp_path):
    hostile = "<script>alert(1)</script> & <img src=x onerror=alert(1)>"
    path = write(tmp_path / "<b>.txt", f"{hostile} We recieved it.")
    tags, texts = [], []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), texts.append
    parser.feed(succeeded(noisyspell("correct", "--html", path)))
    assert {"script", "img", "b", "link"}.isdisjoint(tags) and {"del", "ins"} < set(tags)
    assert {f"{hostile} We ", "recieved", "received", str(path)} < set(texts)


COMMAND = [sys.executable, "-m", "spacy_noisyspell", "correct"]


def test_a_closed_pipe_ends_quietly(tmp_path):
    path = write(tmp_path / "a.txt", FILLER * 100_000)
    with subprocess.Popen(
        [*COMMAND, path], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.readline().decode() == FILLER
        process.stdout.close()
        assert process.stderr.read() == b""


def test_a_terminal_is_answered_line_by_line_and_not_driven():
    pty, select, tty = map(pytest.importorskip, ("pty", "select", "tty"))
    ours, theirs = pty.openpty()
    tty.setraw(theirs)
    with subprocess.Popen(COMMAND, stdin=theirs, stdout=theirs) as process:
        try:
            for typed, answer in (
                (NOISY, CLEAN),
                ("\x1b[2J We recieved it.", r"\x1b[2J We received it."),
            ):
                os.write(ours, f"{typed}\n".encode())
                assert select.select([ours], [], [], 60)[0]
                assert os.read(ours, 1000).decode() == f"{answer}\n"
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)
