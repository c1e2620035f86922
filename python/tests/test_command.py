"""The installed command behaves as the Rust binary does."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import GENOME, PATIENCE, output, shell, write

import swapscan

PROGRAMS = {"script": "swapscan", "module": f"'{sys.executable}' -m swapscan"}


@pytest.mark.parametrize("program", PROGRAMS.values(), ids=PROGRAMS)
def test_exit_status_and_streams(program: str) -> None:
    assert output(f"{program} --version") == f"swapscan {swapscan.__version__}\n"
    assert "Usage: swapscan scan" in output(f"{program} scan --help")
    for words, status in [("scan --nonsense", 2), ("scan -p AXE -", 2), ("scan -p AC no.fa", 1)]:
        done = shell(f"{program} {words}")
        assert (done.returncode, done.stdout) == (status, "")
        assert "error: " in done.stderr and "Traceback" not in done.stderr


def test_a_closed_pipe_is_quiet_success() -> None:
    done = shell(f"set -o pipefail; swapscan scan -q -p AC {GENOME} | head -1")
    assert (done.returncode, done.stdout.count("\n"), done.stderr) == (0, 1, "")


def test_a_path_need_not_be_utf8() -> None:
    Path("g\udcff.fa").write_text(">r\nGATTACAG\n")
    assert output("swapscan count -q -p GATTACAG g*.fa") == "pattern\thits\nGATTACAG\t1\n"


def test_closed_streams_do_not_become_the_output_file() -> None:
    command = "swapscan scan -p AAAAA data/proteins.fa data/probes.fa -p ATACTCTTCC"
    assert output(f"{command} -o hits.bed <&- >&- 2>&-; cat hits.bed") == output(command) != ""


def waiting_for_input(interrupt: signal.Handlers) -> subprocess.Popen[bytes]:
    """A scan of standard input that has opened its output."""
    os.mkdir("out")
    process = subprocess.Popen(
        ["swapscan", "scan", "-q", "-p", "GATTACAG", "-o", "out/hits.bed"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, interrupt),
    )
    while not os.listdir("out"):
        assert process.poll() is None
        time.sleep(0.01)
    return process


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_it_dies_of_a_signal_and_leaves_no_file(number: int) -> None:
    with waiting_for_input(signal.SIG_DFL) as process:
        process.send_signal(number)
        assert (process.wait(PATIENCE), process.stderr.read()) == (-number, b"")
    assert os.listdir("out") == []


def test_an_ignored_signal_stays_ignored() -> None:
    with waiting_for_input(signal.SIG_IGN) as process:
        process.send_signal(signal.SIGINT)
        process.communicate(b">r\nGATTACAG\n", PATIENCE)
    assert (process.returncode, os.listdir("out")) == (0, ["hits.bed"])


@pytest.mark.parametrize("program", [*PROGRAMS.values(), "'./a link'"], ids=[*PROGRAMS, "relative"])
def test_the_scripts_of_submit_run_without_the_environment(program: str) -> None:
    os.symlink(shutil.which("swapscan"), "a link")
    scan = f"scan -q -f data/probes.fa {GENOME}"
    os.mkdir("slurm")
    for name in ("sbatch", "scancel", "scontrol", "squeue"):
        os.chmod(write(f"slurm/{name}", "#!/bin/sh\necho 1\n"), 0o755)
    submit = f"{program} submit --shards 2 --run-dir run"
    output(f"PATH=slurm:$PATH {submit} {scan} -o hits.bed")
    for task in (1, 2):
        output(f"env -i SLURM_ARRAY_TASK_ID={task} /bin/sh run/shard.sh")
    output("env -i /bin/sh run/merge.sh")
    assert Path("hits.bed").read_text() == output(f"swapscan {scan}") != ""
