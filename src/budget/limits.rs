//! Every limit, in one place. docs/limits.md lists them, and a test keeps it true.

use std::fmt;

/// A bound past which nerode refuses instead of running out of time, memory or stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Work,
    States,
    Elements,
    Storage,
    Workspace,
    Cases,
    FileSize,
    Unpacked,
    RegexLength,
    Nesting,
    TraceStates,
    TraceElements,
    TraceSteps,
}

/// The largest `--budget`: it keeps every id and offset below 2³².
pub(crate) const MAX_BUDGET_FACTOR: u32 = 32;

impl Limit {
    /// The bound when the budget is not raised.
    pub(crate) const fn standard(self) -> u64 {
        match self {
            Self::Work => 600_000_000,
            Self::States => 12_000_000,
            Self::Elements => 5_000_000,
            Self::Storage => 100_000_000,
            Self::Workspace => 150_000_000,
            Self::Cases => 100_000_000,
            Self::FileSize => 128 << 20,
            Self::Unpacked => 512 << 20,
            Self::RegexLength => 1_000_000,
            Self::Nesting => 1_000,
            Self::TraceStates | Self::TraceElements => 2_000,
            Self::TraceSteps => 2_000_000,
        }
    }

    /// Whether `--budget` multiplies the bound. The others protect the stack or the reader.
    pub(crate) const fn is_raisable(self) -> bool {
        !matches!(self, Self::Nesting | Self::TraceStates | Self::TraceElements | Self::TraceSteps)
    }

    /// What the bound counts.
    pub(crate) const fn unit(self) -> &'static str {
        match self {
            Self::Work => "steps of work in one statement",
            Self::States => "states in one automaton",
            Self::Elements => "elements in one monoid",
            Self::Storage => "moves, subset members or letters in one construction",
            Self::Workspace => "states, moves or letters in all definitions together",
            Self::Cases => "cases in one experiment",
            Self::FileSize => "bytes in one file",
            Self::Unpacked => "bytes in all the zips of one grading",
            Self::RegexLength => "symbols in one regular expression",
            Self::Nesting => "levels of brackets, calls or operators",
            Self::TraceStates => "states in a traced automaton",
            Self::TraceElements => "elements in a traced monoid",
            Self::TraceSteps => "steps in a trace",
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Work => "work",
            Self::States => "state",
            Self::Elements => "monoid size",
            Self::Storage => "storage",
            Self::Workspace => "workspace",
            Self::Cases => "experiment size",
            Self::FileSize => "file size",
            Self::Unpacked => "unpacked size",
            Self::RegexLength => "regex length",
            Self::Nesting => "nesting",
            Self::TraceStates | Self::TraceElements | Self::TraceSteps => "trace size",
        })
    }
}

#[test]
fn the_manual_lists_every_limit() {
    use Limit::*;

    use crate::text::grouped;
    let page = include_str!("../../docs/limits.md");
    for limit in [
        Work,
        States,
        Elements,
        Storage,
        Workspace,
        Cases,
        FileSize,
        Unpacked,
        RegexLength,
        Nesting,
        TraceStates,
        TraceElements,
        TraceSteps,
    ] {
        let raisable = if limit.is_raisable() { "yes" } else { "no" };
        let row =
            format!("| {limit} | {} | {} | {raisable} |", grouped(limit.standard()), limit.unit());
        assert!(page.contains(&row), "docs/limits.md lacks {row}");
    }
}
