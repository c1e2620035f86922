//! Which of a run's jobs are still waiting or running.
//!
//! Job ids wrap, and start again with a new controller, so an id alone proves nothing. A job is the
//! run's only if it also is the user's own, and was submitted from the script in the run's folder.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use super::slurm::{self, JobId};
use crate::cli::failure::Result;

pub struct Queue(Vec<Entry>);

/// A job, or one task of an array.
struct Entry {
    job: JobId,
    task: Option<usize>,
    command: String,
}

impl Queue {
    /// The user's jobs on the clusters that `jobs` went to.
    pub fn of<'a>(jobs: impl Iterator<Item = &'a JobId>) -> Result<Self> {
        let clusters: BTreeMap<_, _> =
            jobs.map(|job| (&job.cluster, job.cluster_option())).collect();
        let mut entries = Vec::new();
        for (cluster, option) in clusters {
            // Asking by id would fail for a job that Slurm has forgotten.
            let mut squeue = Command::new("squeue");
            squeue.args(["--me", "--all", "--array", "--noheader", "--format=%F %K %T %o"]);
            for line in slurm::output(squeue.args(option))?.lines() {
                if let [id, task, state, command] = line.splitn(4, ' ').collect::<Vec<_>>()[..]
                    && state != "COMPLETING"
                {
                    let job = JobId { id: id.into(), cluster: cluster.clone() };
                    entries.push(Entry { job, task: task.parse().ok(), command: command.into() });
                }
            }
        }
        Ok(Self(entries))
    }

    pub fn has(&self, job: &JobId, script: &Path) -> bool {
        self.entries(job, script).next().is_some()
    }

    pub fn tasks(&self, array: &JobId, script: &Path) -> Vec<usize> {
        self.entries(array, script).filter_map(|entry| entry.task).collect()
    }

    fn entries(&self, job: &JobId, script: &Path) -> impl Iterator<Item = &Entry> {
        self.0.iter().filter(move |entry| entry.job == *job && entry.runs(script))
    }
}

impl Entry {
    /// Whether the job came from `script`, however the path was spelled.
    fn runs(&self, script: &Path) -> bool {
        // Some versions of Slurm show the script's argument too, which is a number.
        let path = self.command.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ');
        let path = Path::new(path);
        let folder = |script: &Path| script.parent()?.canonicalize().ok();
        path.is_absolute()
            && path.file_name() == script.file_name()
            && folder(path).is_some_and(|its_folder| Some(its_folder) == folder(script))
    }
}
