//! `report`: a page of plots and tables from a table of hits.

use std::io::{self, IsTerminal};

use super::args::ReportArgs;
use super::console::warn;
use super::failure::{Failure, Result};

pub fn run(args: ReportArgs) -> Result {
    if args.output.is_none() && io::stdout().is_terminal() {
        return Err(Failure::Usage("a report is a web page; give -o report.html".into()));
    }
    let mut report = swapscan::Report::new(args.hits);
    report.lengths = args.lengths;
    report.title = args.title;
    report.output = args.output;
    report.write()?.iter().for_each(warn);
    Ok(())
}
