//! The text of a file, chosen by its ending.

use std::path::Path;

use super::{EvalFault, Value, comparison};
use crate::budget::Budget;
use crate::explain::Trace;
use crate::explain::render::{self, Latex, Markdown, Notation, Plain};
use crate::formats::{self, Writing};
use crate::lab::marks;

const NOTATIONS: [(&str, &(dyn Notation + Sync)); 3] =
    [("md", &Markdown), ("tex", &Latex), ("txt", &Plain)];

pub(super) fn solution(
    trace: &Trace,
    title: &str,
    path: &Path,
    budget: &Budget,
) -> Result<String, EvalFault> {
    let ending = formats::ending(path);
    let Some(&(_, notation)) = NOTATIONS.iter().find(|notation| notation.0 == ending) else {
        return Err(EvalFault::Ending { subject: "a trace", endings: trace_endings().collect() });
    };
    Ok(render::solution(trace, title, notation, budget)?)
}

/// The endings of the files that a worked solution is written to.
pub(crate) fn trace_endings() -> impl Iterator<Item = &'static str> {
    NOTATIONS.into_iter().map(|(ending, _)| ending)
}

/// `name` is what the value is called in a format that has names.
pub(super) fn value(
    value: &Value,
    name: &str,
    path: &Path,
    budget: &Budget,
) -> Result<String, EvalFault> {
    match (value, &*formats::ending(path)) {
        (Value::Experiment(experiment), "csv") => Ok(experiment.csv()),
        (Value::Grades(grades), "csv") => Ok(marks::csv(grades, formats::OptionStyle::Grade)),
        (Value::Experiment(_) | Value::Grades(_), _) => {
            Err(EvalFault::Ending { subject: "a table of results", endings: vec!["csv"] })
        }
        _ => {
            let expected = "a language, words or an experiment";
            let language = &comparison::as_language(value)
                .ok_or(EvalFault::Mistyped { expected, found: value.kind() })?;
            let write = formats::writer_for(path).ok_or_else(|| EvalFault::Ending {
                subject: "a language",
                endings: formats::written_endings().collect(),
            })?;
            Ok(write(&Writing { language, name, path, budget })?)
        }
    }
}
