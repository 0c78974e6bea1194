//! The text of a file, chosen by its ending.

use std::path::Path;

use super::{Fault, Value, comparison};
use crate::budget::Budget;
use crate::explain::Trace;
use crate::explain::render::{self, Latex, Markdown, Notation, Plain};
use crate::formats::{att, dot, fado, jflap_writer, mata, read_text, svg, tables, tikz, words};
use crate::lab::marks;
use crate::language::measure::{self, Extent};
use crate::language::{Form, Language, Listed, Plan};
use crate::syntax::{is_name, write};

fn ending(path: &Path) -> String {
    path.extension().map_or(String::new(), |ending| ending.to_string_lossy().to_lowercase())
}

pub(super) fn solution(
    trace: &Trace,
    title: &str,
    path: &Path,
    budget: &Budget,
) -> Result<String, Fault> {
    let notation: &dyn Notation = match &*ending(path) {
        "md" => &Markdown,
        "tex" => &Latex,
        "txt" => &Plain,
        _ => return Err(Fault::Ending { subject: "a trace", endings: ".md, .tex or .txt" }),
    };
    Ok(render::solution(trace, title, notation, budget)?)
}

/// `source` is the text that gave the value.
pub(super) fn value(
    value: &Value,
    source: &str,
    path: &Path,
    budget: &Budget,
) -> Result<String, Fault> {
    match (value, &*ending(path)) {
        (Value::Experiment(experiment), "csv") => Ok(experiment.csv()),
        (Value::Grades(grades), "csv") => Ok(marks::csv(grades)),
        (Value::Experiment(_) | Value::Grades(_), _) => {
            Err(Fault::Ending { subject: "a table of results", endings: ".csv" })
        }
        _ => {
            let mistyped = Fault::Mistyped {
                expected: "a language, words or an experiment",
                found: value.kind(),
            };
            language(&comparison::as_language(value).ok_or(mistyped)?, source, path, budget)
        }
    }
}

fn language(
    language: &Language,
    source: &str,
    path: &Path,
    budget: &Budget,
) -> Result<String, Fault> {
    let automaton = || Plan::new(budget).operand(language);
    Ok(match &*ending(path) {
        "jff" => {
            let replaced = path.is_file().then(|| read_text(path, None, budget).ok()).flatten();
            jflap_writer::write(&automaton()?, replaced.as_ref().map(|old| &*old.text), budget)?
        }
        "att" => att::write(&automaton()?, budget)?,
        "mata" => mata::write(&automaton()?, budget)?,
        "fa" => fado::write(&automaton()?, budget)?,
        "dot" | "gv" => dot::write(&automaton()?, budget)?,
        "svg" => svg::write(&automaton()?)?,
        "tex" => tikz::write(&automaton()?)?,
        "csv" => tables::write_csv(&automaton()?, budget)?,
        "tsv" => tables::write_tsv(&automaton()?, budget)?,
        "md" => tables::write_markdown(&automaton()?, budget)?,
        "txt" if measure::extent(language, budget)? != Extent::Finite => {
            return Err(Fault::NotFinite);
        }
        "txt" => {
            words::write(&measure::first_words(language, Listed::Members, usize::MAX, budget)?)?
        }
        "nrd" => script(language, if is_name(source) { source } else { "L" }, budget)?,
        _ => {
            let endings = ".jff, .att, .mata, .fa, .dot, .svg, .tex, .csv, .tsv, .md, .txt or .nrd";
            return Err(Fault::Ending { subject: "a language", endings });
        }
    })
}

fn script(language: &Language, name: &str, budget: &Budget) -> Result<String, Fault> {
    let has_own_letters = match language.form() {
        Form::Automaton(automaton) => {
            render::charge_for_table(automaton, budget)?;
            !automaton.starts().is_empty()
        }
        _ => false,
    };
    let definition = format!("{name} = {}\n", write::literal(language));
    let alphabet = write::alphabet(Some(language.alphabet()));
    Ok(if has_own_letters {
        definition
    } else {
        format!("alphabet {alphabet}\n{definition}alphabet auto\n")
    })
}
