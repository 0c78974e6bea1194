//! The bytes of a file, chosen by its ending.

use std::path::Path;

use super::{EvalFault, Value, comparison};
use crate::budget::{Bounded, Budget};
use crate::explain::Trace;
use crate::explain::render::{self, Latex, Markdown, Plain};
use crate::formats::{self, Writing};
use crate::lab::marks;

/// Takes the trace and its title.
type SolutionWriter = fn(&Trace, &str, &Budget) -> Bounded<String>;

const NOTATIONS: [(&str, SolutionWriter); 4] = [
    ("html", render::page),
    ("md", |trace, title, budget| render::solution(trace, title, &Markdown, budget)),
    ("tex", |trace, title, budget| render::solution(trace, title, &Latex, budget)),
    ("txt", |trace, title, budget| render::solution(trace, title, &Plain, budget)),
];

pub(super) fn solution(
    trace: &Trace,
    title: &str,
    path: &Path,
    budget: &Budget,
) -> Result<Vec<u8>, EvalFault> {
    let ending = formats::ending(path);
    let Some(&(_, write)) = NOTATIONS.iter().find(|notation| notation.0 == ending) else {
        return Err(EvalFault::Ending { subject: "a trace", endings: trace_endings().collect() });
    };
    Ok(write(trace, title, budget)?.into())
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
) -> Result<Vec<u8>, EvalFault> {
    match (value, &*formats::ending(path)) {
        (Value::Monoid(monoid), ending) => super::monoid::file(monoid, ending, budget),
        (Value::Experiment(experiment), "csv") => Ok(experiment.csv().into()),
        (Value::Grades(grades), "csv") => {
            Ok(marks::csv(grades, formats::OptionStyle::Grade).into())
        }
        (Value::Experiment(_) | Value::Grades(_), _) => {
            Err(EvalFault::Ending { subject: "a table of results", endings: vec!["csv"] })
        }
        _ => {
            let expected = "a language, words, a monoid or an experiment";
            let language = &comparison::as_language(value)
                .ok_or(EvalFault::Mistyped { expected, found: value.kind() })?;
            let writer = formats::writer_for(path).ok_or_else(|| EvalFault::Ending {
                subject: "a language",
                endings: formats::written_endings().collect(),
            })?;
            Ok(writer.write(&Writing { language, name, path, budget })?)
        }
    }
}
