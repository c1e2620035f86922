//! How many tasks a cluster takes, by `scontrol show config`.

use std::process::Command;

use super::slurm;

const DEFAULT_MAX_ARRAY_SIZE: usize = 1001;

pub struct Limits {
    /// Also the most tasks in one array, since ours are numbered from 1.
    pub largest_task_id: usize,
    /// `MaxJobCount`, if the cluster says. The jobs of all users, tasks included, stay below it.
    job_count: Option<usize>,
}

impl Limits {
    /// The limits of the cluster that these options of sbatch choose.
    pub fn of_cluster(sbatch_options: &[String]) -> Self {
        let names_cluster =
            |option: &&String| option.starts_with("--clusters=") || option.starts_with("-M");
        let mut scontrol = Command::new("scontrol");
        scontrol.args(sbatch_options.iter().rfind(names_cluster)).args(["show", "config"]);
        // A dry run needs no Slurm, and a site may hide its settings.
        Self::in_config(&slurm::output(&mut scontrol).unwrap_or_default())
    }

    fn in_config(config: &str) -> Self {
        let number_after = |key| {
            let digits = config.split_once(key)?.1.trim_start_matches([' ', '=']);
            digits.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
        };
        let array_size = number_after("MaxArraySize").unwrap_or(DEFAULT_MAX_ARRAY_SIZE);
        let tasks = number_after("max_array_tasks").unwrap_or(usize::MAX);
        Self {
            largest_task_id: array_size.saturating_sub(1).min(tasks),
            job_count: number_after("MaxJobCount"),
        }
    }

    /// Refuses a run that would not fit even into an empty queue, with its merge. sbatch would try
    /// for minutes, and leave half of it submitted.
    pub fn check(&self, new_tasks: usize, queued_tasks: usize) -> Result<(), String> {
        if new_tasks > 0 && self.largest_task_id == 0 {
            return Err("this cluster's MaxArraySize allows no job arrays; run each --shard as a \
                        job of your own, and then merge"
                .into());
        }
        match self.job_count {
            Some(limit) if new_tasks + queued_tasks + 1 >= limit => Err(format!(
                "each task counts against this cluster's MaxJobCount of {limit}, which leaves room \
                 for at most {} shards and a merge; use fewer, in a new run folder",
                limit.saturating_sub(2)
            )),
            _ => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arrays_obey_both_limits() {
        let largest = |config| Limits::in_config(config).largest_task_id;
        assert_eq!(largest(""), 1000);
        assert_eq!(largest("MaxArraySize            = 40001\nMaxJobCount = 9"), 40_000);
        assert_eq!(
            largest("MaxArraySize = 40001\nSchedulerParameters = max_array_tasks=500,x"),
            500
        );
    }

    #[test]
    fn a_run_that_can_never_be_queued_is_refused() {
        let limits = Limits::in_config("MaxJobCount = 10");
        assert_eq!(limits.check(5, 3), Ok(()));
        assert!(limits.check(6, 3).unwrap_err().contains("at most 8 shards"));
        assert_eq!(Limits::in_config("").check(100_000, 0), Ok(()));

        let no_arrays = Limits::in_config("MaxArraySize = 0");
        assert!(no_arrays.check(1, 0).unwrap_err().contains("no job arrays"));
        assert_eq!(no_arrays.check(0, 0), Ok(()));
    }
}
