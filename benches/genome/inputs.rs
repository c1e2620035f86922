//! The texts that are searched: a genome, parts of it, and a proteome.

use std::cell::LazyCell;
use std::fs;
use std::io::Read;
use std::path::Path;

use crate::markdown::figure;
use crate::measure::shell;
use crate::oracle;
use crate::settings::SETTINGS;

/// The first 70 Mbp of human chromosome X, and three other kinds of input.
const FETCH: &str = "apt-get download -qq smalt-examples && dpkg -x smalt-examples_*.deb package \
                     && mv package/usr/share/doc/smalt/test/data smalt";

/// Each text is made when it is first used.
pub struct Inputs {
    pub genome: LazyCell<Text>,
    pub proteome: LazyCell<Text>,
}

/// A text that is in the files `NAME.fa` and `NAME.fa.gz`.
pub struct Text {
    pub name: String,
    /// The names and letters of its records, in upper case.
    pub records: Vec<(String, Vec<u8>)>,
    /// The letters of all records, less those that are not in the alphabet.
    pub letters: Vec<u8>,
    unit: &'static str,
}

pub const BASES: &[u8] = b"ACGT";
pub const RESIDUES: &[u8] = b"ACDEFGHIKLMNPQRSTVWY";

impl Inputs {
    /// Moves to the benchmark's folder.
    pub fn prepare() -> Self {
        fs::create_dir_all(&SETTINGS.folder).unwrap();
        std::env::set_current_dir(&SETTINGS.folder).unwrap();
        Self { genome: LazyCell::new(genome), proteome: LazyCell::new(proteome) }
    }

    /// At most so many bases from the middle of the genome, as one record without gaps.
    pub fn slice(&self, length: usize) -> Text {
        let bases = &self.genome.letters;
        let length = length.min(bases.len());
        let record = ("slice".into(), bases[(bases.len() - length) / 2..][..length].to_vec());
        Text::write(&format!("slice-{length}"), &[record], BASES)
    }

    /// The path of a file of Debian's `smalt-examples`.
    pub fn example(name: &str) -> String {
        if !Path::new("smalt").exists() {
            shell(FETCH);
        }
        format!("smalt/{name}")
    }
}

fn genome() -> Text {
    let given = SETTINGS.genome.clone();
    Text::copy(
        "genome",
        &given.unwrap_or_else(|| Inputs::example("hs37chrXtrunc.fa.gz").into()),
        BASES,
    )
}

fn proteome() -> Text {
    if let Some(given) = &SETTINGS.proteome {
        return Text::copy("proteome", given, RESIDUES);
    }
    // Drawing from real proteins gives each residue about its natural frequency.
    let sample = records(include_str!("../../data/proteins.fa"));
    let sample = letters(&sample, RESIDUES);
    let rng = &mut fastrand::Rng::with_seed(1);
    let protein = |number| {
        let length = rng.usize(100..1000);
        (format!("protein{number}"), oracle::random_word(rng, &sample, length))
    };
    Text::write("random-proteins", &Vec::from_iter((0..20_000).map(protein)), RESIDUES)
}

impl Text {
    fn copy(name: &str, packed: &Path, alphabet: &[u8]) -> Self {
        fs::write(format!("{name}.fa.gz"), fs::read(packed).unwrap()).unwrap();
        let mut text = String::new();
        let mut unpacked = flate2::read::MultiGzDecoder::new(fs::File::open(packed).unwrap());
        unpacked.read_to_string(&mut text).expect("a text must be FASTA in gzip, and nothing more");
        fs::write(format!("{name}.fa"), &text).unwrap();
        Self::new(name, records(&text), alphabet)
    }

    fn write(name: &str, records: &[(String, Vec<u8>)], alphabet: &[u8]) -> Self {
        let mut text = Vec::new();
        for (name, letters) in records {
            text.extend(format!(">{name}\n").bytes());
            letters.chunks(70).for_each(|line| text.extend([line, b"\n"].concat()));
        }
        fs::write(format!("{name}.fa"), text).unwrap();
        // The usual level takes ten times as long.
        shell(&format!("gzip -1 < {name}.fa > {name}.fa.gz"));
        Self::new(name, records.to_vec(), alphabet)
    }

    fn new(name: &str, records: Vec<(String, Vec<u8>)>, alphabet: &[u8]) -> Self {
        let unit = if alphabet == BASES { "Mbp" } else { "million residues" };
        Self { name: name.into(), letters: letters(&records, alphabet), records, unit }
    }

    pub fn packed(&self) -> String {
        format!("{}.fa.gz", self.name)
    }

    pub fn plain(&self) -> String {
        format!("{}.fa", self.name)
    }

    pub fn label(&self) -> String {
        let length: usize = self.records.iter().map(|(_, letters)| letters.len()).sum();
        format!("{} {}", figure(length as f64 / 1e6), self.unit)
    }

    /// A window at a random place.
    pub fn window(&self, rng: &mut fastrand::Rng, length: usize) -> &[u8] {
        &self.letters[rng.usize(..self.letters.len() - length)..][..length]
    }
}

fn records(fasta: &str) -> Vec<(String, Vec<u8>)> {
    let mut records: Vec<(String, Vec<u8>)> = Vec::new();
    for line in fasta.lines() {
        if let Some(title) = line.strip_prefix('>') {
            records.push((title.split_whitespace().next().unwrap_or("").into(), Vec::new()));
        } else {
            let (_, letters) = records.last_mut().expect("FASTA starts with >");
            letters.extend(line.bytes().map(|letter| letter.to_ascii_uppercase()));
        }
    }
    records
}

fn letters(records: &[(String, Vec<u8>)], alphabet: &[u8]) -> Vec<u8> {
    let is_kept: [bool; 256] = std::array::from_fn(|byte| alphabet.contains(&(byte as u8)));
    let all = records.iter().flat_map(|(_, letters)| letters);
    all.copied().filter(|&letter| is_kept[usize::from(letter)]).collect()
}
