//! Keywords are the command's own options: each is spelled as a flag, and the command's parser
//! reads it. So names, defaults, choices and help have one definition.

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyList, PyTuple};
use swapscan::bindings::{Settings, Subcommand};

use crate::errors::{BadTypeError, BadValueError, wrong_type};
use crate::letters::Letters;
use crate::wording::{in_keywords, keyword_of};

pub fn settings(command: Subcommand, keywords: &Bound<PyDict>) -> PyResult<Settings> {
    let options = command.options();
    let mut words = Vec::new();
    for (keyword, value) in keywords {
        let keyword = keyword.to_string();
        let Some(option) = options.iter().find(|option| keyword_of(option) == keyword) else {
            let known = options.iter().map(keyword_of).collect::<Vec<_>>().join(", ");
            let message = format!("there is no keyword {keyword}; there are {known}");
            return Err(BadTypeError::new_err(message));
        };
        words.extend(spelled(option, &value)?);
    }
    command.settings(words).map_err(|error| BadValueError::new_err(refusal(&error)))
}

/// Each keyword with its help.
pub fn described(command: Subcommand) -> Vec<(String, String)> {
    let describe = |option: &Arg| {
        let mut help = in_keywords(&option.get_help().unwrap_or_default().to_string());
        if option.get_action().takes_values() {
            let choices = option.get_possible_values();
            let choices: Vec<_> = choices.iter().map(|choice| choice.get_name()).collect();
            if !choices.is_empty() {
                help += &format!(" [{}]", choices.join(", "));
            }
            if let [default] = option.get_default_values() {
                help += &format!(" [default: {}]", default.display());
            }
        }
        (keyword_of(option), help)
    };
    command.options().iter().map(describe).collect()
}

/// The words of a command line that give `option` this value.
fn spelled(option: &Arg, value: &Bound<PyAny>) -> PyResult<Vec<String>> {
    let flag = format!("--{}", option.get_long().unwrap_or_default());
    let with = |value: &Bound<PyAny>| Ok(format!("{flag}={}", text_of(option, value)?));
    let is_list = value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>();
    match option.get_action() {
        ArgAction::SetTrue => match value.extract::<bool>() {
            Ok(is_set) => Ok(Vec::from_iter(is_set.then_some(flag))),
            Err(_) => Err(wrong_type(&format!("{} takes a bool", keyword_of(option)), value)),
        },
        _ if value.is_none() && option.get_id() == "max_swaps" => Ok(vec![flag + "=any"]),
        _ if value.is_none() && option.get_default_values().is_empty() => Ok(Vec::new()),
        ArgAction::Append if is_list => value.try_iter()?.map(|item| with(&item?)).collect(),
        _ => Ok(vec![with(value)?]),
    }
}

fn text_of(option: &Arg, value: &Bound<PyAny>) -> PyResult<String> {
    if !value.is_instance_of::<PyBool>() {
        // Unlike `int()`, this takes numpy's integers and refuses floats.
        if let Ok(number) = value.call_method0("__index__") {
            return Ok(number.to_string());
        }
        if let Ok(text) = value.extract::<Letters>() {
            return Ok(text.as_text().into_owned());
        }
    }
    Err(wrong_type(&format!("{} takes an int or a str", keyword_of(option)), value))
}

/// What the command's parser objects to, without its advice on usage.
fn refusal(error: &clap::Error) -> String {
    let said = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let flag = said(ContextKind::InvalidArg);
    let keyword = in_keywords(flag.split(' ').next().unwrap_or_default());
    let (value, choices) = (said(ContextKind::InvalidValue), said(ContextKind::ValidValue));
    match error.kind() {
        ErrorKind::InvalidValue => format!("{keyword} must be one of {choices}, not '{value}'"),
        ErrorKind::ValueValidation if !flag.is_empty() => {
            format!("{keyword} must be a whole number within its limits, not '{value}'")
        }
        _ => in_keywords(error.to_string().trim_start_matches("error: ").trim_end()),
    }
}
