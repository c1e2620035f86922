//! Shell completions and man pages, generated from the arguments.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;

use super::args::Cli;
use super::console::print;
use super::failure::{Failure, Result};

pub fn completions(shell: Shell) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "swapscan", &mut script);
    print(script)
}

pub fn man(command: Option<&str>, folder: Option<&Path>) -> Result {
    let mut root = Cli::command().disable_help_subcommand(true);
    if let Some(folder) = folder {
        let written =
            std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(root, folder));
        return written.map_err(Failure::at(folder));
    }
    root.build();
    let unknown = |name| Failure::Usage(format!("there is no command {name:?}"));
    let command = command
        .map_or(Ok(&root), |name| root.find_subcommand(name).ok_or_else(|| unknown(name)))?;
    let mut page = Vec::new();
    clap_mangen::Man::new(command.clone()).render(&mut page).map_err(Failure::Stdout)?;
    print(page)
}
