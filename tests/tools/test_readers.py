"""bedtools, samtools, tabix and pyBigWig read what swapscan writes."""

import itertools
import unittest
from pathlib import Path

import pyBigWig
from commands import rows, sh

SCAN = "swapscan scan -q -k 2 -f probes.fa genome.fa"
IUPAC = {"M": "AC", "Y": "CT"}


def fewest_swaps(pattern: str, window: str) -> int:
    """By the definition. More than the length means that there is no alignment."""
    cost = [0]
    for end in range(1, len(pattern) + 1):
        costs = [cost[-1] if pattern[end - 1] == window[end - 1] else len(pattern) + 1]
        for start, middle in itertools.combinations(range(end), 2):
            if pattern[middle:end] + pattern[start:middle] == window[start:end]:
                costs.append(cost[start] + 1)
        cost.append(min(costs))
    return cost[-1]


def forms_by_name() -> dict[str, list[str]]:
    lines = Path("probes.fa").read_text().splitlines()
    forms = {}
    for header, letters in zip(lines[::2], lines[1::2], strict=True):
        choices = itertools.product(*(IUPAC.get(letter, letter) for letter in letters))
        forms[header[1:].split()[0]] = ["".join(choice) for choice in choices]
    return forms


class Readers(unittest.TestCase):
    def test_bedtools_extracts_windows_that_the_definition_accepts(self) -> None:
        forms = forms_by_name()
        hits = rows(f"{SCAN} | bedtools getfasta -s -bedOut -fi genome.fa -bed -")
        self.assertEqual(len(hits), 632)
        for _, _, _, name, swaps, _, window in hits:
            self.assertEqual(min(fewest_swaps(form, window) for form in forms[name]), int(swaps))

    def test_tabix_finds_the_rows_of_a_region(self) -> None:
        for kind, first in [("bed", 0), ("bed9", 0), ("tsv", 1)]:
            sh(f"{SCAN} --format {kind} -o hits.gz --index")
            hits = rows(f"{SCAN} --format {kind}")[first:]
            record = hits[0][first]
            for low, high in [(0, 5_000_000), (1_000_031, 1_000_061), (1_000_032, 1_000_060)]:
                wanted = [h for h in hits if int(h[first + 1]) < high and int(h[first + 2]) > low]
                self.assertEqual(rows(f"tabix hits.gz '{record}:{low + 1}-{high}'"), wanted)

    def test_positions_pass_32_bits_with_a_csi_index(self) -> None:
        gap = 2**32 + 5
        blanks = f"head -c {gap} /dev/zero | tr '\\0' N"
        genome = f"(echo '>long'; echo GATTACAG; {blanks}; echo GACATTAG)"
        sh(f"{genome} | swapscan scan -q -p GATTACAG -o long.bed.gz --index")
        self.assertTrue(Path("long.bed.gz.csi").exists())
        last = ["long", str(gap + 8), str(gap + 16), "GATTACAG", "1", "+"]
        self.assertEqual(rows(f"tabix long.bed.gz long:{gap}-{gap + 99}"), [last])
        self.assertEqual(len(rows("tabix long.bed.gz long")), 2)

    def test_coordinates_are_those_of_samtools(self) -> None:
        Path("odd.fa").write_bytes(b">a x\r\nnn-*R\r\nYGATT\r\nacag\r\n")
        [[record, start, end, *_]] = rows("swapscan scan -q -k 0 -p GATTACAG odd.fa")
        extracted = sh(f"samtools faidx odd.fa {record}:{int(start) + 1}-{end}")
        self.assertEqual(extracted.split()[1], "GATTacag")

    def test_pybigwig_reads_every_row(self) -> None:
        records = (f">c{n}\n{'N' * (n % 50)}GACATTAGNCTGTAATC\n" for n in range(3000, 0, -1))
        Path("contigs.fa").write_text("".join(records))
        for scan in [SCAN, "swapscan scan -q -p GATTACAG contigs.fa"]:
            sh(f"{scan} -o hits.bb")
            track = pyBigWig.open("hits.bb")
            self.assertIn(b"blocks", track.SQL())
            read = [
                [record, str(start), str(end), *rest.split("\t")[:6]]
                for record, length in track.chroms().items()
                for start, end, rest in track.entries(record, 0, length)
            ]
            self.assertEqual(sorted(read), sorted(rows(f"{scan} --format bed9")))

    def test_tabix_is_not_left_with_the_index_of_older_rows(self) -> None:
        sh(f"{SCAN} -o again.bed.gz --index; {SCAN} --strand minus -o again.bed.gz")
        sh("tabix again.bed.gz")  # It refuses to replace an index.
        self.assertEqual(rows("tabix again.bed.gz NC_008253.1"), rows(f"{SCAN} --strand minus"))

    def test_a_tracks_summary_has_the_bases_that_bedtools_finds_covered(self) -> None:
        scan = "swapscan scan -q -p GATTACA genome.fa"
        sh(f"{scan} -o dense.bb")
        covered = sum(int(end) - int(start) for _, start, end in rows(f"{scan} | bedtools merge"))
        self.assertEqual(pyBigWig.open("dense.bb").header()["nBasesCovered"], covered)

    def test_pybigwig_opens_a_track_without_hits(self) -> None:
        sh(f"swapscan scan -q -p {'ACGT' * 10} genome.fa -o none.bb")
        track = pyBigWig.open("none.bb")
        [(record, length)] = track.chroms().items()
        self.assertEqual(length, 4_938_920)
        self.assertFalse(track.entries(record, 0, length))


if __name__ == "__main__":
    unittest.main()
