//! Slurm's commands, and what we rely on in their output.

use std::process::{Command, Stdio};

use serde::{Deserialize, Serialize};

use crate::cli::failure::{Failure, Result};

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct JobId {
    pub id: String,
    pub cluster: Option<String>,
}

impl JobId {
    /// The option that directs a command to the job's cluster.
    pub fn cluster_option(&self) -> Option<String> {
        self.cluster.as_ref().map(|cluster| format!("--clusters={cluster}"))
    }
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
    output(Command::new("scancel").args(job.cluster_option()).args(["--quiet", &job.id])).map(drop)
}

/// The output of one of Slurm's commands.
pub fn output(command: &mut Command) -> Result<String> {
    for (name, _) in std::env::vars_os().filter(|(name, _)| misleads(&name.to_string_lossy())) {
        command.env_remove(name);
    }
    let program = command.get_program().display().to_string();
    // sbatch may wait for minutes, and says why.
    let output = command.stderr(Stdio::inherit()).output().map_err(|error| {
        Failure::Other(format!(
            "cannot run {program}: {error}; submit needs Slurm, except with --dry-run"
        ))
    })?;
    if !output.status.success() {
        return Err(Failure::Other(format!("{program} failed")));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into())
}

/// Whether a variable would hide jobs from squeue and scancel, make the merge an array, or give
/// the tasks the CPU count of the job that `submit` itself runs in.
fn misleads(variable: &str) -> bool {
    variable.starts_with("SQUEUE_")
        || variable.starts_with("SCANCEL_")
        || ["SBATCH_ARRAY_INX", "SLURM_CPUS_PER_TASK"].contains(&variable)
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
}
