"""Counting and correcting on a real local Dask cluster: two worker processes on loopback."""

import os
import random
import signal
import subprocess
import sys
from subprocess import PIPE

import pytest
from support import NOISY, noisyspell, succeeded, train, write

from spacy_noisyspell._cli.correcting import Run
from spacy_noisyspell._cli.options import make_speller
from spacy_noisyspell._training.inputs import corpus

distributed = pytest.importorskip("distributed")


@pytest.fixture
def client():
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


def kill_a_worker(client):
    os.kill(min(client.run(os.getpid).values()), signal.SIGKILL)


@pytest.mark.parametrize("kill", [False, True])
def test_the_same_tables_as_one_process(client, tmp_path, monkeypatch, kill):
    rng = random.Random(0)
    words = ["".join(rng.choices("abcdefgh", k=5)) for _ in range(300)]
    text = write(
        tmp_path / "a.txt", "\n\n".join(" ".join(rng.choices(words, k=9)) for _ in range(3000))
    )
    settings = {"mode": "scratch", "language": "en", "text": [text]}
    expected = train(**settings).to_bytes()
    monkeypatch.setattr(corpus, "SHARD_CHARACTERS", 8000)
    shards = corpus.Corpus.shards

    def eventful(self):
        for number, shard in enumerate(shards(self)):
            if kill and number == 8 and self.n_shards:  # the second pass, which counts n-grams
                kill_a_worker(client)
            yield shard

    monkeypatch.setattr(corpus.Corpus, "shards", eventful)
    assert train(**settings, scheduler=client.scheduler.address).to_bytes() == expected
    assert client.cluster.scheduler.n_tasks > 30


def test_the_same_corrections_as_one_process(client, tmp_path):
    path = write(tmp_path / "a.txt", "".join(f"{n}. {NOISY}\n\n" for n in range(30_000)))
    expected, address = succeeded(noisyspell("correct", path)), client.scheduler.address
    assert succeeded(noisyspell("correct", path, "--scheduler", address)) == expected
    pieces = []

    def collect(_, passages):
        for number, passage in enumerate(passages):
            if number == 10:
                kill_a_worker(client)
            pieces.append(passage.as_corrected())

    assert Run(make_speller(None, None, "full"), scheduler=address).over([path], collect)
    assert "".join(pieces) == expected and len(pieces) > 20


def test_a_worker_without_the_package_is_named_and_left_alive(client):
    client.run(lambda: sys.modules.update(spacy_noisyspell=None))
    workers = client.run(os.getpid)
    result = noisyspell("check", "--scheduler", client.scheduler.address, stdin=NOISY)
    (line,) = result.stderr.decode().splitlines()
    assert result.returncode == 2 and "A Dask worker lacks spacy-noisyspell" in line
    assert client.run(os.getpid) == workers
    assert not any("noisyspell" in str(name) for name in client.cluster.scheduler.tasks)
    assert set(client.cluster.scheduler.worker_plugins) <= {"shuffle"}


@pytest.mark.parametrize("ending", ["a worker joins", "the scheduler is lost"])
def test_waiting_for_workers_is_announced(tmp_path, ending):
    path = write(tmp_path / "a.txt", NOISY)
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster:
        command = [
            "-m",
            "spacy_noisyspell",
            "check",
            path,
            "--scheduler",
            cluster.scheduler_address,
        ]
        with subprocess.Popen([sys.executable, *command], stdout=PIPE, stderr=PIPE) as process:
            assert b"has no workers. Waiting." in process.stderr.readline()
            cluster.scale(1) if ending == "a worker joins" else cluster.close()
            output, errors = process.communicate(timeout=120)
    if ending == "a worker joins":
        assert (process.returncode, errors) == (1, b"") and b"beleive -> believe" in output
    else:
        (line,) = errors.decode().splitlines()
        assert process.returncode == 2 and "was lost" in line
