//! The library's messages name the command's flags. Here they come to name keywords.

use std::fmt::Display;

use swapscan::bindings::Subcommand;

/// Advice about flags that have no keyword.
const PHRASES: [(&str, &str); 3] = [
    ("-f takes", "Scanner() takes"),
    ("goes after -f", "goes to Scanner()"),
    ("by file with --format tsv", "by file"),
];

pub fn keyword_of(option: &clap::Arg) -> String {
    option.get_long().unwrap_or_default().replace('-', "_")
}

/// A `message` that ends in `reason`. What comes before that is the user's own text.
pub fn located(message: &impl Display, reason: &str) -> String {
    let message = message.to_string();
    message.strip_suffix(reason).unwrap_or_default().to_owned() + &in_keywords(reason)
}

/// Turns `--max-swaps 0` into `max_swaps=0`, and `--alphabet protein` into `alphabet='protein'`.
pub fn in_keywords(text: &str) -> String {
    let text = PHRASES.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to));
    let options = Subcommand::Scan.options();
    let mut words = text.split(' ').peekable();
    let mut reworded = Vec::new();
    while let Some(word) = words.next() {
        let (flag, punctuation) = without_punctuation(word);
        let Some(option) = options.iter().find(|option| is_flag_of(option, flag)) else {
            reworded.push(word.to_owned());
            continue;
        };
        let value = words.next_if_map(|next| match punctuation {
            "" => value_of(option, next).ok_or(next),
            _ => Err(next),
        });
        reworded.push(keyword_of(option) + value.as_deref().unwrap_or(punctuation));
    }
    reworded.join(" ")
}

fn is_flag_of(option: &clap::Arg, word: &str) -> bool {
    option.get_long().is_some_and(|long| word.strip_prefix("--") == Some(long))
        || option.get_short().is_some_and(|short| word == format!("-{short}"))
}

/// `=` and the Python for `word`, if it is a value of `option`.
fn value_of(option: &clap::Arg, word: &str) -> Option<String> {
    let (value, punctuation) = without_punctuation(word);
    if option.get_possible_values().iter().any(|choice| choice.get_name() == value) {
        return Some(format!("='{value}'{punctuation}"));
    }
    value.parse::<usize>().is_ok().then(|| format!("={word}"))
}

fn without_punctuation(word: &str) -> (&str, &str) {
    word.split_at(word.trim_end_matches([',', ';', ':', '.', ')']).len())
}
