"""Threads, signals, forks and pickles. Endless inputs show that scans stream and stop."""

import copy
import multiprocessing
import os
import pickle
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from support import GENOME, random_fasta, script, write

from swapscan import Scanner

ENDLESS = "echo '>r'; yes ACACACACACACACAC"


def interrupted(code: str) -> str:
    """What `code` prints if Ctrl-C comes once it has read more input than a pipe holds."""
    # The thread only runs if the search has released the GIL.
    start = """
        import os, signal, threading
        def press_ctrl_c():
            with open("begun"):
                os.kill(os.getpid(), signal.SIGINT)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=press_ctrl_c).start()
    """
    os.mkfifo("begun")
    return script(start + code, f"({ENDLESS}) | head -c 2000000; : > begun; yes ACAC")


@pytest.mark.parametrize("pattern", ["AC", "GGGG"], ids=["stalled", "no hits"])
@pytest.mark.parametrize("start", ["iter(scan)", "scan.__arrow_c_stream__()"])
def test_dropping_a_scan_ends_its_threads(pattern: str, start: str) -> None:
    code = f"""
        import os, time
        threads = len(os.listdir("/proc/self/task"))
        scan = swapscan.Scanner(["{pattern}"]).scan("-")
        running = {start}
        time.sleep(0.2)
        print(len(os.listdir("/proc/self/task")) > threads)
        del running
        while len(os.listdir("/proc/self/task")) > threads:
            time.sleep(0.01)
    """
    assert script(code, ENDLESS) == "True\n"


def test_memory_stays_flat_and_a_scan_may_outlive_the_program() -> None:
    code = """
        import pyarrow, resource, time
        scan = swapscan.Scanner(["AC"], threads=2).scan("-")
        batches = pyarrow.RecordBatchReader.from_stream(scan)
        def peak_after(rows):
            while rows > 0:
                rows -= batches.read_next_batch().num_rows
            time.sleep(0.3)
            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
        early = peak_after(500_000)
        print(peak_after(2_000_000) - early)
    """
    assert int(script(code, ENDLESS)) < 30, "the rows take over 100 MB"


@pytest.mark.parametrize(
    "call",
    [
        "scanner.count('-')",
        "list(scanner.scan('-'))",
        "polars.DataFrame(scanner.scan('-'))",
        "pyarrow.table(scanner.scan('-'))",
        "[*pyarrow.RecordBatchReader.from_stream(scanner.scan('-'))]",
        "for batch in pyarrow.RecordBatchReader.from_stream(scanner.scan('-')): pass",
    ],
)
def test_ctrl_c_stops_a_search_that_finds_nothing(call: str) -> None:
    code = f"""
        import polars, pyarrow
        scanner = swapscan.Scanner(["GGGG"])
        try:
            {call}
            print("finished")
        except KeyboardInterrupt:
            print("interrupted")
    """
    assert interrupted(code) == "interrupted\n"


@pytest.mark.parametrize(
    "call",
    [
        "swapscan.Scanner('silent')",
        "swapscan.Scanner(['GGGG']).count('silent')",
        "swapscan.Scanner(['ACGT' * 200], engine='dp', no_filter=True).find('ACGT' * 10**7)",
    ],
)
def test_any_signal_ends_a_long_wait(call: str) -> None:
    os.mkfifo("silent")
    code = f"""
        import signal, sys
        signal.signal(signal.SIGALRM, lambda *_: sys.exit(print("alarm")))
        signal.setitimer(signal.ITIMER_REAL, 0.5)
        {call}
    """
    assert script(code) == "alarm\n"


def test_a_programs_own_handler_cannot_cut_a_frame_short() -> None:
    code = """
        import pyarrow
        def once(*_):
            signal.signal(signal.SIGINT, lambda *_: None)
            raise KeyboardInterrupt
        signal.signal(signal.SIGINT, once)
        try:
            pyarrow.table(swapscan.Scanner(["GGGG"]).scan("-"))
        except pyarrow.ArrowException as error:
            print("KeyboardInterrupt" in str(error))
    """
    assert interrupted(code) == "True\n"


def test_the_library_handles_no_signal() -> None:
    code = f"""
        swapscan.Scanner(["GATTACAG"]).count("{GENOME}")
        print(open("/proc/self/status").read().split("SigCgt:")[1].split()[0])
    """
    caught = int(script(code), 16)
    handled = {number for number in range(1, 32) if caught >> (number - 1) & 1}
    assert handled <= {signal.SIGINT}, "only Python's own"


def test_threads_share_a_scanner() -> None:
    records = random_fasta("g.fa", [150, 30_000] * 8)
    scanner = Scanner(["GATTACAG", "CCGTNAGT"])
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(scanner.find, records.values())
        scans = pool.map(lambda _: list(scanner.scan("g.fa")), range(4))
    expected = [hit[2:] for hits in found for hit in hits]
    assert expected and [[hit[2:] for hit in hits] for hits in scans] == [expected] * 4


@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.filterwarnings("ignore:.*fork")
def test_other_processes_get_the_same_hits(method: str) -> None:
    random_fasta("g.fa", [30_000])
    scanner = Scanner(["GATTACAG"], max_mismatches=1)
    hits = list(scanner.scan("g.fa"))
    with ProcessPoolExecutor(1, multiprocessing.get_context(method)) as pool:
        assert hits and pool.submit(list, scanner.scan("g.fa")).result() == hits
        assert pool.submit(scanner.count, "g.fa").result() == {"GATTACAG": len(hits)}
        assert isinstance(pool.submit(scanner.count, "no.fa").exception(), FileNotFoundError)


def test_after_a_fork_a_scanner_works_and_a_begun_scan_fails() -> None:
    code = f"""
        import os, warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        scanner = swapscan.Scanner(["GCTGGTGG"], max_swaps=0)
        begun = iter(scanner.scan("{GENOME}"))
        next(begun)
        if os.fork() == 0:
            print(scanner.count("{GENOME}"), len(scanner.find("GCTGGTGG")))
            try:
                list(begun)
            except swapscan.Error as error:
                print(error)
        else:
            os.wait()
            print(1 + len(list(begun)))
    """
    child = "{'GCTGGTGG': 985} 1\na scan that has begun cannot go on after a fork\n"
    assert script(code) == child + "985\n"


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_holds_the_patterns_and_not_their_file(protocol: int) -> None:
    table = write("p.csv", "id,call\na,K.LVN(+0.98)ELTEFAK.T\n")
    scanner = Scanner(table, sequence_column="call", alphabet="peptide", max_swaps=0)
    os.remove(table)
    hits = scanner.find("KIVDELTEFAK")
    for twin in [pickle.loads(pickle.dumps(scanner, protocol)), copy.deepcopy(scanner)]:
        assert (twin.patterns, repr(twin)) == ({"a": "LVBELTEFAK"}, repr(scanner))
        assert hits and twin.find("KIVDELTEFAK") == pickle.loads(pickle.dumps(hits, protocol))
