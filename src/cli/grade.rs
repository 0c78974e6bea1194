//! `nerode grade`: one row for each submitted file.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};
use serde_json::json;

use super::Status;
use super::output::{Output, Trouble};
use crate::automata::{Budget, quote};
use crate::explain::prose;
use crate::formats::printable::{pad, printable, width};
use crate::formats::{Commas, ReadOptions, composed};
use crate::lab::grade::{Grade, Verdict, grade_all, submissions};
use crate::language::Language;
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

const COLUMNS: [&str; 7] =
    ["file", "verdict", "witness", "wrongly", "deterministic", "minimal", "note"];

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
    warnings.iter().for_each(|warning| output.complain("warning", warning));
    // A small minimal DFA, once cached, makes every comparison cheaper. A large one is not needed.
    let _ = language.minimal(&budget.limited_to(5_000_000));
    Ok(language)
}

fn verdict(grade: &Grade) -> (&'static str, Option<(String, &'static str)>) {
    match &grade.verdict {
        Verdict::Correct => ("correct", None),
        Verdict::Unreadable => ("unreadable", None),
        Verdict::Wrong { witness, accepted } => {
            ("wrong", Some((witness.text(), prose::either(*accepted, "accepted", "rejected"))))
        }
    }
}

fn cells(grade: &Grade) -> [String; 7] {
    let (verdict, found) = verdict(grade);
    let (witness, wrongly) = found.map_or((String::new(), ""), |(word, wrongly)| {
        (if word.is_empty() { "ε".into() } else { word }, wrongly)
    });
    let [deterministic, minimal] = [grade.deterministic, grade.minimal]
        .map(|is| is.map_or("", |is| prose::either(is, "yes", "no")));
    let (file, note) = (grade.file.display().to_string(), grade.remarks.join("; "));
    [&file, verdict, &witness, wrongly, deterministic, minimal, &note]
        .map(|cell| printable(cell).into_owned())
}

fn csv(rows: &[[String; 7]]) -> Result<String, csv::Error> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        // A spreadsheet would run a cell that starts like a formula.
        writer.write_record(row.iter().map(|cell| {
            format!("{}{cell}", prose::either(cell.starts_with(['=', '+', '-', '@']), "'", ""))
        }))?;
    }
    Ok(String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned())
}

fn table(rows: &[[String; 7]]) -> String {
    // One very long witness or path must not push every row apart.
    let room = |column: usize| {
        rows.iter().map(|row| width(&row[column])).filter(|&cells| cells <= 60).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..COLUMNS.len()).map(room).collect();
    let line = |row: &[String; 7]| {
        row.iter()
            .zip(&widths)
            .map(|(cell, &room)| pad(cell, room) + "  ")
            .collect::<String>()
            .trim_end()
            .to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

pub(super) fn run(
    options: &Options,
    output: &mut Output,
    budget: &Budget,
) -> Result<Status, Trouble> {
    output.watch();
    let (reference, files) = (reference(options, output, budget)?, submissions(&options.paths));
    if files.is_empty() {
        return Err(Trouble::Error("there is no file to grade in the folders given".into()));
    }
    let commas = options
        .commas
        .map(|reading| if reading == CommaReading::List { Commas::List } else { Commas::Letters });
    let grades = grade_all(&reference, &files, &ReadOptions { commas, format: None }, budget);
    budget.renewed().checkpoint().map_err(|stop| Trouble::Error(stop.to_string()))?;
    let rows: Vec<[String; 7]> =
        std::iter::once(COLUMNS.map(String::from)).chain(grades.iter().map(cells)).collect();
    if options.json {
        for grade in &grades {
            let (verdict, found) = verdict(grade);
            let (witness, wrongly) = found.unzip();
            output.print_json(&json!({
                "file": grade.file.display().to_string(),
                "verdict": verdict,
                "witness": witness,
                "wrongly": wrongly,
                "deterministic": grade.deterministic,
                "minimal": grade.minimal,
                "note": (!grade.remarks.is_empty()).then(|| grade.remarks.join("; ")),
            }))?;
        }
    } else if options.csv {
        output.print(&csv(&rows).map_err(|error| Trouble::Error(error.to_string()))?)?;
    } else {
        output.print(&table(&rows))?;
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
