//! How many states an expression needs, over many operands.

mod bounds;
mod lists;
mod run;
mod source;

use std::collections::BTreeMap;

pub(crate) use bounds::{Caveat, KnownBound, OperandFacts, Operands, StatedBound, StatesOf};
pub(crate) use run::{Design, Measured, run};
pub(crate) use source::{Operand, Population, Source};

use crate::formats::csv_text;

/// The cases of one size.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Row {
    /// One for each variable.
    pub sizes: Vec<usize>,
    /// How many cases gave each value.
    pub histogram: BTreeMap<u64, u64>,
    /// The operands of the first case with the greatest value, or of the first that is false, as literals.
    pub worst: Vec<String>,
    pub bound: Option<u64>,
}

impl Row {
    pub(crate) fn cases(&self) -> u64 {
        self.histogram.values().fold(0, |sum, &cases| sum.saturating_add(cases))
    }

    pub(crate) fn max(&self) -> u64 {
        self.histogram.last_key_value().map_or(0, |(&value, _)| value)
    }

    pub(crate) fn mean(&self) -> f64 {
        let total: f64 =
            self.histogram.iter().map(|(&value, &cases)| value as f64 * cases as f64).sum();
        total / self.cases().max(1) as f64
    }

    /// `4`, or `2×3`.
    pub(crate) fn size_label(&self) -> String {
        self.sizes.iter().map(usize::to_string).collect::<Vec<_>>().join("×")
    }
}

/// The results of an experiment, one row for each combination of sizes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Experiment {
    pub variables: Vec<String>,
    /// The letters of each variable's operands, as they follow the word `alphabet`.
    pub alphabets: Vec<String>,
    pub rows: Vec<Row>,
    /// The formula behind the rows' bounds.
    pub bound: Option<StatedBound>,
    /// False if it was cancelled; the last row then has only some of its cases.
    pub complete: bool,
}

impl Experiment {
    pub(crate) fn bound_is_false(&self) -> bool {
        self.bound.as_ref().is_some_and(|bound| bound.caveat == Some(Caveat::Published))
    }

    /// The bound with its caveat, if it has one.
    pub(crate) fn bound_note(&self) -> Option<String> {
        self.bound.as_ref().filter(|bound| bound.caveat.is_some()).map(StatedBound::caption)
    }

    /// The bound in words, and where it fails.
    pub(crate) fn legend(&self) -> Option<String> {
        let mut legend = format!("bound {}", self.bound.as_ref()?.caption());
        let exceeds = |row: &&Row| row.bound.is_some_and(|bound| row.max() > bound);
        if let Some(row) = self.rows.iter().find(exceeds) {
            legend += &format!("; EXCEEDED at size {}", row.size_label());
        }
        Some(legend)
    }

    /// A bound with a caveat adds a column `bound_note`.
    /// One that was stopped has a last column `stopped`, which is `yes` in its last row.
    pub(crate) fn csv(&self) -> String {
        let each = |prefix: &str| -> Vec<String> {
            self.variables.iter().map(|name| format!("{prefix}_{name}")).collect()
        };
        let figures = ["cases", "max", "mean", "bound"].map(String::from).to_vec();
        let note = self.bound_note();
        let row = |row: &Row| {
            let sizes = row.sizes.iter().map(usize::to_string).collect();
            let bound = row.bound.map_or(String::new(), |bound| bound.to_string());
            let figures = vec![
                row.cases().to_string(),
                row.max().to_string(),
                format!("{:.4}", row.mean()),
                bound,
            ];
            [sizes, figures, row.worst.clone(), Vec::from_iter(note.clone())].concat()
        };
        let note_title = note.iter().map(|_| "bound_note".into()).collect();
        let header = [each("size"), figures, each("worst"), note_title].concat();
        let mut records: Vec<_> =
            std::iter::once(header).chain(self.rows.iter().map(row)).collect();
        if !self.complete {
            for (at, record) in records.iter_mut().enumerate() {
                record.push(match at {
                    0 => "stopped".into(),
                    _ if at == self.rows.len() => "yes".into(),
                    _ => "no".into(),
                });
            }
        }
        csv_text(records.into_iter())
    }
}
