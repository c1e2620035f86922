//! Slurm's commands, and what we rely on in their output.

use std::collections::BTreeSet;
use std::process::Command;

use serde::{Deserialize, Serialize};

use crate::cli::{Failure, Result};

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct JobId {
    pub id: String,
    pub cluster: Option<String>,
}

pub fn sbatch(words: &[String]) -> Result<JobId> {
    let printed = output(Command::new("sbatch").args(words))?;
    printed
        .lines()
        .rev()
        .find_map(parsable)
        .ok_or_else(|| Failure::Other(format!("sbatch gave no job id: {printed:?}")))
}

/// `--parsable` prints `id` or `id;cluster`. A site's plugins may print other lines around it.
fn parsable(line: &str) -> Option<JobId> {
    let mut fields = line.trim().splitn(2, ';').map(String::from);
    Some(JobId {
        id: fields.next().filter(|id| id.parse::<u64>().is_ok())?,
        cluster: fields.next(),
    })
}

pub fn cancel(job: &JobId) -> Result {
    output(Command::new("scancel").args(on(&job.cluster)).args(["--quiet", &job.id])).map(drop)
}

/// The largest task id, and number of tasks, that an array may have. If the cluster does not say,
/// this is what Slurm's defaults allow.
pub fn largest_task_id() -> usize {
    let config = output(Command::new("scontrol").args(["show", "config"]));
    largest_in_config(&config.unwrap_or_default())
}

fn largest_in_config(config: &str) -> usize {
    let number_after = |key| {
        let digits = config.split_once(key)?.1.trim_start_matches([' ', '=']);
        digits.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
    };
    let by_id = number_after("MaxArraySize").unwrap_or(1001).saturating_sub(1);
    by_id.min(number_after("max_array_tasks").unwrap_or(usize::MAX)).max(1)
}

/// The user's jobs that are waiting or running, with their task ids.
pub struct Queue(Vec<(JobId, Option<usize>)>);

impl Queue {
    /// The queues of the clusters that `jobs` went to.
    pub fn of<'a>(jobs: impl Iterator<Item = &'a JobId>) -> Result<Self> {
        let mut entries = Vec::new();
        for cluster in jobs.map(|job| &job.cluster).collect::<BTreeSet<_>>() {
            // Asking by id would fail for a job that Slurm has forgotten.
            let mut squeue = Command::new("squeue");
            squeue
                .args(["--me", "--all", "--array", "--noheader", "--format=%F %K %T"])
                .args(on(cluster));
            for line in output(&mut squeue)?.lines() {
                if let [id, task, state] = line.split_whitespace().collect::<Vec<_>>()[..]
                    && state != "COMPLETING"
                {
                    entries.push((
                        JobId { id: id.into(), cluster: cluster.clone() },
                        task.parse().ok(),
                    ));
                }
            }
        }
        Ok(Self(entries))
    }

    pub fn has(&self, job: &JobId) -> bool {
        self.0.iter().any(|(queued, _)| queued == job)
    }

    pub fn tasks(&self, array: &JobId) -> impl Iterator<Item = usize> {
        self.0.iter().filter(move |(queued, _)| queued == array).filter_map(|&(_, task)| task)
    }
}

fn on(cluster: &Option<String>) -> Option<String> {
    cluster.as_ref().map(|cluster| format!("--clusters={cluster}"))
}

fn output(command: &mut Command) -> Result<String> {
    // These variables would hide jobs from squeue and scancel.
    let is_filter = |name: &str| name.starts_with("SQUEUE_") || name.starts_with("SCANCEL_");
    for (name, _) in std::env::vars_os().filter(|(name, _)| is_filter(&name.to_string_lossy())) {
        command.env_remove(name);
    }
    let program = command.get_program().display().to_string();
    let output = command.output().map_err(|error| {
        Failure::Other(format!(
            "cannot run {program}: {error}; submit needs Slurm, except with --dry-run"
        ))
    })?;
    if !output.status.success() {
        return Err(Failure::Other(format!(
            "{program} failed: {}",
            String::from_utf8_lossy(&output.stderr).trim()
        )));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn job_ids_may_name_a_cluster() {
        let parsed = |line| parsable(line).map(|job| (job.id, job.cluster));
        assert_eq!(parsed("12\n"), Some(("12".into(), None)));
        assert_eq!(parsed("12;west"), Some(("12".into(), Some("west".into()))));
        assert_eq!(parsed("sbatch: charged to lab"), None);
    }

    #[test]
    fn arrays_obey_both_limits() {
        assert_eq!(largest_in_config(""), 1000);
        assert_eq!(largest_in_config("MaxArraySize            = 40001\nMaxJobCount = 9"), 40_000);
        assert_eq!(
            largest_in_config("MaxArraySize = 40001\nSchedulerParameters = max_array_tasks=500,x"),
            500
        );
    }
}
