"""Times whole commands, and installs another commit to time beside this one."""

import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from spacy_noisyspell._errors import NoisyspellError

ROOT = Path(__file__).parent.parent
LARGE_WORDS = 3_000_000


def install_commit(commit: str, folder: Path) -> Path:
    archive, source, site = folder / "source.zip", folder / "source", folder / "site"
    if subprocess.run(["git", "archive", "--output", archive, commit], cwd=ROOT).returncode:
        raise NoisyspellError(f"This clone has no commit {commit}. Fetch its whole history.")
    with zipfile.ZipFile(archive) as packed:
        packed.extractall(source)
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
    subprocess.run([*pip, "--target", str(site), str(source)], check=True)
    return site


def with_path(site: Path | None) -> dict[str, str]:
    return dict(os.environ) | ({"PYTHONPATH": str(site)} if site else {})


def measure_commands(texts: Sequence[str], peer: Path | None) -> dict[str, float]:
    """Seconds."""
    with tempfile.TemporaryDirectory() as folder:

        def timed(*arguments: str, site: Path | None = None) -> float:
            command, start = (
                [sys.executable, "-m", "spacy_noisyspell", *arguments],
                time.monotonic(),
            )
            run = subprocess.run(
                command, cwd=folder, env=with_path(site), stdout=subprocess.DEVNULL
            )
            if run.returncode > 1:
                raise NoisyspellError(f"noisyspell {arguments[0]} failed.")
            return time.monotonic() - start

        def two_at_once() -> float:
            """What two cores can give at best, where they share memory and caches."""
            with ThreadPoolExecutor(2) as pool:
                return sum(pool.map(lambda _: timed("correct", "large"), range(2))) / 4

        count = LARGE_WORDS * len(texts) // sum(len(text.split()) for text in texts)
        Path(folder, "large").write_text("\n\n".join(islice(cycle(texts), count)), "utf-8")
        Path(folder, "small").write_text("\n\n".join(texts[:10])[:2000], "utf-8")
        small = [(timed("check", "small"), timed("check", "small", site=peer)) for _ in range(11)]
        large = [
            [*(timed("correct", "large", "--n-process", n) for n in "12"), two_at_once()]
            for _ in range(5)
        ]
    medians = [median(times) for runs in (small, large) for times in zip(*runs, strict=True)]
    return dict(zip(["small", "peer small", "large 1", "large 2", "apart"], medians, strict=True))
