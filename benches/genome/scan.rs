//! swapscan's command line, and what a run of it says about itself.

use std::collections::BTreeMap;
use std::fs;

use crate::batches::BatchFile;
use crate::measure::log;
use crate::settings::SETTINGS;

/// A scan on two threads, which lacks only its input.
pub fn scan(batch: &BatchFile, options: &str) -> String {
    format!("\"$SWAPSCAN\" scan -q -j 2 --simd {} {options} -f {}", SETTINGS.simd, batch.path)
}

/// A scan that leaves what [`hits`] and [`Plan::last`] read.
pub fn observed(batch: &BatchFile, options: &str, input: &str) -> String {
    format!("{} --show-plan --stats stats.json {input}", scan(batch, options))
}

pub fn hits() -> usize {
    let stats: serde_json::Value =
        serde_json::from_slice(&fs::read("stats.json").unwrap()).unwrap();
    stats["hits"].as_u64().unwrap() as usize
}

/// What `--show-plan` printed.
#[derive(Default)]
pub struct Plan {
    /// Each with its settings.
    indexes: Vec<String>,
    /// How often each step is expected for a letter of text.
    pub steps: BTreeMap<String, f64>,
    /// The letters over which the steps of the set-up are spread.
    pub letters: Option<f64>,
}

impl Plan {
    /// The plan of the last timed command.
    pub fn last() -> Self {
        let (mut plan, log) = (Self::default(), log());
        let number = |text: &str| text.split(' ').next().unwrap().parse::<f64>().unwrap();
        for line in log.lines() {
            if let Some((step, times)) =
                line.strip_prefix('\t').and_then(|line| line.split_once('\t'))
            {
                *plan.steps.entry(step.into()).or_default() += number(times);
            } else if let Some(letters) = line.strip_prefix("set-up is spread over ") {
                plan.letters = Some(number(letters));
            } else if let Some((index, _)) = line.rsplit_once(": ")
                && line.ends_with("ns a letter")
            {
                plan.indexes.push(index.into());
            }
        }
        plan
    }

    /// The indexes with their settings, or if they are many, how many there are of each kind.
    pub fn label(&self) -> String {
        if self.indexes.len() <= 2 {
            return self.indexes.join(", ");
        }
        let mut kinds: BTreeMap<&str, usize> = BTreeMap::new();
        for index in &self.indexes {
            *kinds.entry(index.split([' ', '(']).next().unwrap()).or_default() += 1;
        }
        Vec::from_iter(kinds.iter().map(|(kind, count)| format!("{count} {kind}"))).join(", ")
    }
}
