import shutil
import subprocess

import pytest
from support import NOISY, noisyspell, pipeline, succeeded, write

TEXT = f"{NOISY}\nThe café’s sign.\n" + "This line is fine.\n" * 9 + "We recieved it."
FILES = {
    "a b.txt": TEXT.encode(),
    ' "odd"\t\\é.txt': TEXT.encode(),
    "deep/marked.txt": TEXT.encode("utf-8-sig"),
    "western.txt": TEXT.encode("cp1252"),
    "windows.txt": f"{TEXT}\n".replace("\n", "\r\n").encode(),
    "mac.txt": f"{TEXT}\n".replace("\n", "\r").encode(),
    "mixed.txt": TEXT.replace("\n", "\r", 1).replace("\n", "\r\n", 2).encode(),
    "wide.txt": TEXT.replace("\n", "\r\n").encode("utf-16"),
}


def lay_out(folder):
    (folder / "deep").mkdir(parents=True)
    for name, content in FILES.items():
        write(folder / name, content)
    return folder


def applied(command, diff, folder):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    subprocess.run([*command, "-p0"], input=diff, cwd=folder, check=True, capture_output=True)


@pytest.mark.parametrize("command", [["patch"], ["git", "apply"]])
def test_a_diff_gives_the_bytes_of_in_place(tmp_path, command):
    patched, rewritten = lay_out(tmp_path / "patched"), lay_out(tmp_path / "rewritten")
    succeeded(noisyspell("correct", "--in-place", *FILES, cwd=rewritten))
    applied(command, noisyspell("correct", "--diff", patched, cwd=patched).stdout, patched)
    for name, content in FILES.items():
        assert (patched / name).read_bytes() == (rewritten / name).read_bytes() != content


def test_a_replacement_with_a_line_break(tmp_path):
    nlp, speller = pipeline()
    speller.add_replacements({"regards": "Yours,\nSam"})
    nlp.to_disk(tmp_path / "saved")
    path = write(tmp_path / "a.txt", "Thanks.\nregards\nBye.\n")
    diff = noisyspell("correct", "--diff", "--model", "saved", "a.txt", cwd=tmp_path).stdout
    applied(["patch"], diff, tmp_path)
    assert path.read_text() == "Thanks.\nYours,\nSam\nBye.\n"
