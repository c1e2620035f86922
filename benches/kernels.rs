//! The engines and the filters on random text, on one thread: `cargo bench --bench kernels`.

#[path = "../tests/support/oracle.rs"]
mod oracle;

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use fastrand::Rng;
use swapscan::{Engine, Options, Patterns, Scanner, SimdLevel, Strands};

fn scanner(count: usize, length: usize, options: Options) -> Scanner {
    let (rng, mut patterns) = (&mut Rng::with_seed(1), Patterns::default());
    for number in 0..count {
        let letters = oracle::random_word(rng, b"ACGT", length);
        patterns.push(&number.to_string(), str::from_utf8(&letters).unwrap()).unwrap();
    }
    Scanner::new(patterns, options).unwrap()
}

fn engines(criterion: &mut Criterion) {
    let text = oracle::random_word(&mut Rng::with_seed(2), b"ACGT", 20_000);
    let mut group = criterion.benchmark_group("engines");
    group.throughput(Throughput::Elements(text.len() as u64));
    for engine in [Engine::Dawg, Engine::Dp, Engine::Align] {
        for length in [20, 200] {
            let mut options = Options::default();
            (options.engine, options.filter, options.strands) = (engine, false, Strands::Plus);
            let scanner = scanner(1, length, options);
            group.bench_function(BenchmarkId::new(format!("{engine:?}"), length), |bencher| {
                bencher.iter(|| scanner.find(black_box(&text)))
            });
        }
    }
}

fn filters(criterion: &mut Criterion) {
    let text = oracle::random_word(&mut Rng::with_seed(2), b"ACGT", 2_000_000);
    let mut group = criterion.benchmark_group("filters");
    group.throughput(Throughput::Elements(text.len() as u64));
    // With two swaps, 20 letters go to a composition index and 150 to a seed index.
    for (index, length) in [("composition", 20), ("seeds", 150)] {
        for simd in [SimdLevel::Best, SimdLevel::Avx2, SimdLevel::Portable] {
            let mut options = Options::default();
            (options.max_swaps, options.simd) = (2, simd);
            let scanner = scanner(1000, length, options);
            group.bench_function(BenchmarkId::new(index, format!("{simd:?}")), |bencher| {
                bencher.iter(|| scanner.find(black_box(&text)))
            });
        }
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    engines(&mut criterion);
    filters(&mut criterion);
    criterion.final_summary();
}
