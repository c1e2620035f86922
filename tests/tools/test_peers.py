"""With no swaps, swapscan finds the rows that seqkit and bowtie find."""

import unittest
from pathlib import Path

from commands import rows, sh

GENOME = "".join(Path("genome.fa").read_text().splitlines()[1:])
COMPLEMENT = str.maketrans("ACGT", "TGCA")

# A pattern's name, a strand, a start, an end, and the substitutions as TSV lists them.
Hit = tuple[str, str, int, int, str]


def reverse_complement(dna: str) -> str:
    return dna.translate(COMPLEMENT)[::-1]


def write_guides() -> None:
    """Windows of 14 to 25 letters from both strands, an arm of a repeat, and a palindrome."""
    guides = [GENOME[50_000 * n :][: 14 + n % 12] for n in range(96)]
    guides[::2] = map(reverse_complement, guides[::2])
    guides += ["GCCGGATGCGGCGT", "GCTGGCGCGCCAGC"]
    Path("guides.fa").write_text("".join(f">g{n}\n{guide}\n" for n, guide in enumerate(guides)))


def swapscan(options: str) -> list[Hit]:
    table = rows(f"swapscan scan -q -k 0 {options} -f guides.fa genome.fa --format tsv")[1:]
    return sorted((row[4], row[5], int(row[2]), int(row[3]), row[12]) for row in table)


def bowtie(mismatches: int) -> list[Hit]:
    hits = []
    for name, strand, _, start, letters, _, _, listed in rows(
        f"bowtie --quiet -f -a -v {mismatches} -x index guides.fa"
    ):
        # bowtie writes position:genome>guide, with the letters of the plus strand.
        listed = listed.translate(COMPLEMENT) if strand == "-" else listed
        found = sorted((int(item[:-4]), item[-1], item[-3]) for item in listed.split(",") if item)
        substitutions = ",".join(f"{at}:{guide}>{genome}" for at, guide, genome in found) or "."
        hits.append((name, strand, int(start), int(start) + len(letters), substitutions))
    return sorted(hits)


class Peers(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        write_guides()
        sh("bowtie-build --quiet genome.fa index")

    def assert_same(self, ours: list, theirs: list) -> None:
        self.assertGreater(len(theirs), 100)
        # assertEqual would take minutes to describe how two long lists differ.
        self.assertEqual(sorted(set(ours) ^ set(theirs))[:10], [])
        self.assertEqual(len(ours), len(theirs))

    def test_seqkit_locates_the_same_windows(self) -> None:
        for mismatches in [1, 2]:
            located = rows(f"seqkit locate -m {mismatches} --bed -f guides.fa genome.fa")
            theirs = [(row[3], row[5], int(row[1]), int(row[2])) for row in located]
            self.assert_same([hit[:4] for hit in swapscan(f"-m {mismatches}")], theirs)

    def test_bowtie_finds_the_same_substitutions(self) -> None:
        for mismatches in [1, 2, 3]:
            self.assert_same(swapscan(f"-m {mismatches}"), bowtie(mismatches))

    def test_a_suffix_leaves_the_hits_of_bowtie_that_have_a_pam(self) -> None:
        theirs = []
        for name, strand, start, end, substitutions in bowtie(3):
            if strand == "+" and GENOME[end + 1 : end + 3] == "GG":
                theirs.append((name, strand, start, end + 3, substitutions))
            if strand == "-" and GENOME[start - 3 : start - 1] == "CC":
                theirs.append((name, strand, start - 3, end, substitutions))
        self.assert_same(swapscan("-m 3 --suffix NGG"), theirs)


if __name__ == "__main__":
    unittest.main()
