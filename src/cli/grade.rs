//! `nerode grade`: one row for each submitted file.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};

use super::Status;
use super::output::{Output, Trouble};
use crate::budget::Budget;
use crate::formats::{Commas, ReadOptions};
use crate::lab::grade::{Verdict, grade_all, submissions};
use crate::lab::marks;
use crate::language::Language;
use crate::text::{composed, quote};
use crate::workspace::{Diagnostic, Workspace};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum CommaReading {
    Letters,
    List,
}

#[derive(Args)]
pub(super) struct Options {
    /// An expression such as '/(a+b)*ab/', or a file that `load` reads
    #[arg(value_hint = ValueHint::FilePath)]
    reference: String,
    /// The submissions; folders are searched to any depth
    #[arg(required = true, value_name = "FILE_OR_FOLDER", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print one JSON object for each file
    #[arg(long)]
    json: bool,
    /// How to read 0,1 on a JFLAP move: three letters in a row, as JFLAP does, or a choice
    #[arg(long, value_enum)]
    commas: Option<CommaReading>,
}

fn reference(options: &Options, output: &Output, budget: &Budget) -> Result<Language, Trouble> {
    let given = &options.reference;
    let has_ending = Path::new(given)
        .extension()
        .is_some_and(|ending| ending.to_string_lossy().chars().all(char::is_alphanumeric));
    let source = match options.commas {
        _ if !Path::new(given).is_file() && !has_ending => composed(given).into_owned(),
        Some(CommaReading::List) => format!("load({}, commas = list)", quote(given)),
        _ => format!("load({})", quote(given)),
    };
    let (language, warnings) = Workspace::default().language(&source, budget).map_err(|error| {
        Trouble::Error(format!(
            "the reference:{}",
            Diagnostic::new(&source, error.span.unwrap_or_default(), error.fault.to_string())
        ))
    })?;
    for warning in warnings.iter() {
        output.complain("warning", warning);
    }
    // A small minimal DFA, once cached, makes every comparison cheaper. A large one is not needed.
    let _ = language.minimal(&budget.limited_to(5_000_000));
    Ok(language)
}

pub(super) fn run(
    options: &Options,
    output: &mut Output,
    budget: &Budget,
) -> Result<Status, Trouble> {
    output.watch();
    let reference = reference(options, output, budget)?;
    let files = submissions(&options.paths);
    if files.is_empty() {
        return Err(Trouble::Error("there is no file to grade in the folders given".into()));
    }
    let commas = options
        .commas
        .map(|reading| if reading == CommaReading::List { Commas::List } else { Commas::Letters });
    let grades =
        grade_all(&reference, &files, &ReadOptions { commas, ..ReadOptions::default() }, budget);
    budget.renewed().checkpoint().map_err(|stop| Trouble::Error(stop.to_string()))?;
    match (options.json, options.csv) {
        (true, _) => grades.iter().try_for_each(|grade| output.print_json(&marks::json(grade)))?,
        (_, true) => output.print(&marks::csv(&grades))?,
        _ => output.print(&marks::table(&grades))?,
    }
    if let Some(missing) = options.paths.iter().find(|path| !path.exists()) {
        return Err(Trouble::Error(format!(
            "{}: there is no such file or folder",
            missing.display()
        )));
    }
    Ok(if grades.iter().all(|grade| grade.verdict == Verdict::Correct) {
        Status::Passed
    } else {
        Status::Failed
    })
}
