//! The genome, and seeded batches cut from it.

use std::fs;
use std::path::Path;

use crate::measure::shell;
use crate::oracle;

/// `count` patterns of `shortest` to `longest` letters, searched with `k` swaps.
#[derive(Clone, Copy)]
pub struct Workload {
    pub count: usize,
    pub shortest: usize,
    pub longest: usize,
    pub k: &'static str,
}

pub const KMERS: Workload = Workload::new(1000, 32, 32, "2");
pub const GUIDES: Workload = Workload::new(1000, 20, 20, "2");
pub const PANEL: Workload = Workload::new(10_000, 60, 60, "1");

pub const WORKLOADS: [Workload; 8] = [
    Workload::new(1, 32, 32, "2"),
    Workload::new(1000, 100, 100, "2"),
    KMERS,
    Workload::new(1000, 80, 200, "2"),
    Workload::new(1000, 18, 30, "1"),
    PANEL,
    GUIDES,
    Workload { k: "any", ..GUIDES },
];

impl Workload {
    pub const fn new(count: usize, shortest: usize, longest: usize, k: &'static str) -> Self {
        Self { count, shortest, longest, k }
    }

    pub fn label(self) -> String {
        let range =
            if self.longest > self.shortest { format!("–{}", self.longest) } else { "".into() };
        format!("{} × {}{range}", self.count, self.shortest)
    }
}

pub struct Genome {
    /// The bases of all records, in upper case and without gaps.
    pub bases: Vec<u8>,
}

/// The first 70 Mbp of human chromosome X, and three other kinds of input.
const FETCH: &str = "apt-get download -qq smalt-examples && dpkg -x smalt-examples_*.deb package \
                     && mv package/usr/share/doc/smalt/test/data smalt";

impl Genome {
    /// Moves to a scratch folder, and puts `genome.fa.gz` and `genome.fa` there.
    pub fn prepare() -> Self {
        let given = std::env::var_os("SWAPSCAN_GENOME").map(|path| fs::canonicalize(path).unwrap());
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("genome");
        fs::create_dir_all(&folder).and_then(|()| std::env::set_current_dir(&folder)).unwrap();
        if given.is_none() && !Path::new("smalt").exists() {
            shell(FETCH);
        }
        fs::copy(given.unwrap_or("smalt/hs37chrXtrunc.fa.gz".into()), "genome.fa.gz").unwrap();
        // gzip's status 2 is a warning, here of the bytes that some references have at their end.
        shell("{ gzip -dcq genome.fa.gz || [ $? = 2 ]; } > genome.fa");
        let text = fs::read_to_string("genome.fa").unwrap().to_ascii_uppercase();
        let letters = text.lines().filter(|line| !line.starts_with('>')).flat_map(str::bytes);
        Self { bases: letters.filter(|letter| b"ACGT".contains(letter)).collect() }
    }

    /// Writes a batch and names its file. Patterns are windows of the genome after up to two swaps,
    /// so they meet its repeats as often as real probes do.
    pub fn batch(&self, Workload { count, shortest, longest, .. }: Workload) -> String {
        let rng = &mut fastrand::Rng::with_seed(1);
        let pattern = |number| {
            let length = rng.usize(shortest..=longest);
            let window = &self.bases[rng.usize(..self.bases.len() - length)..][..length];
            format!(">p{number}\n{}\n", oracle::swapped(rng, window, number % 3).escape_ascii())
        };
        let name = format!("batch-{count}-{shortest}-{longest}.fa");
        fs::write(&name, (0..count).map(pattern).collect::<String>()).unwrap();
        name
    }

    /// A scan on two threads, which lacks only its input.
    pub fn scan(&self, workload: Workload) -> String {
        format!("\"$SWAPSCAN\" scan -q -j 2 -k {} -f {}", workload.k, self.batch(workload))
    }
}
