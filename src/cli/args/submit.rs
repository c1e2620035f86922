//! The options of `submit`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

#[derive(Args)]
pub struct SubmitArgs {
    /// The number of array tasks
    #[arg(short = 'n', long, value_name = "N")]
    pub shards: usize,

    /// A folder for scripts, logs and parts, which all nodes can reach
    #[arg(short = 'd', long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub run_dir: PathBuf,

    /// Print the scripts and the sbatch commands, and change nothing
    #[arg(long)]
    pub dry_run: bool,

    /// The partition of the tasks and the merge
    #[arg(long, help_heading = SBATCH)]
    pub partition: Option<String>,

    /// The account to charge
    #[arg(long, help_heading = SBATCH)]
    pub account: Option<String>,

    /// The time limit of each task, and of the merge
    #[arg(long, help_heading = SBATCH)]
    pub time: Option<String>,

    /// The memory of each task, and of the merge
    #[arg(long, help_heading = SBATCH)]
    pub mem: Option<String>,

    /// The CPUs of each task, which is then its number of threads
    #[arg(long, value_name = "N", help_heading = SBATCH)]
    pub cpus_per_task: Option<String>,

    /// Any other option, such as --sbatch=--qos=long; repeatable
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true, help_heading = SBATCH)]
    pub sbatch: Vec<String>,

    /// A scan or count command, as it would be run alone
    #[arg(value_name = "COMMAND", required = true, trailing_var_arg = true)]
    pub command: Vec<String>,
}

const SBATCH: &str = "Passed to sbatch";
