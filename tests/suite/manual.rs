//! The manual says what the command does.

use crate::sandbox::{Sandbox, in_project};

const COMMANDS: [&str; 9] =
    ["scan", "count", "grep", "align", "merge", "submit", "report", "completions", "man"];

const REFERENCE: [&str; 4] =
    ["docs/reference.md", "docs/patterns.md", "docs/grep.md", "docs/cluster.md"];

fn page(name: &str) -> String {
    std::fs::read_to_string(in_project(name)).unwrap()
}

/// Runs each `$` line of a page's console blocks, and compares what it prints with the lines below.
fn replay(name: &str) -> usize {
    let (sandbox, page, mut replayed) = (Sandbox::new(), page(name), 0);
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    for block in page.split("```console").skip(1) {
        for step in block.split("```").next().unwrap().split("\n$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
            assert_eq!(words(&sandbox.shell(command).succeeded()), words(shown), "{command}");
            replayed += 1;
        }
    }
    replayed
}

#[test]
fn the_cookbook_prints_what_it_shows() {
    assert!(replay("docs/cookbook.md") > 10);
}

#[test]
fn the_reference_prints_what_it_shows() {
    assert!(replay("docs/reference.md") > 0);
}

#[test]
fn the_reference_has_every_option() {
    let (sandbox, reference) = (Sandbox::new(), REFERENCE.map(page).concat());
    for command in COMMANDS {
        let help = sandbox.ok(&format!("{command} -h"));
        let words = help.lines().flat_map(|line| line.split_whitespace().take(2));
        for option in words.filter(|word| word.starts_with("--") && *word != "--help") {
            let option = option.split('=').next().unwrap();
            assert!(reference.contains(option), "{command} {option} is not in the reference");
        }
    }
}

#[test]
fn completions_and_man_pages_are_generated() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish"] {
        assert!(sandbox.ok(&format!("completions {shell}")).contains("skip-masked"));
    }
    assert!(sandbox.ok("man scan").contains(r"skip\-masked"));
    sandbox.ok("man --dir pages");
    for command in COMMANDS {
        assert!(sandbox.text(&format!("pages/swapscan-{command}.1")).contains(".TH"));
    }
}
