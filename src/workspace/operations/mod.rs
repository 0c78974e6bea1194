//! The one table of operations. The evaluator, palette, completion, help and reference read it.

mod bounded;
mod bounds;
mod constructions;
mod course;
mod forms;
mod inputs;
mod methods;
mod monoid;
mod open;
mod patterns;
mod questions;
mod subregular;

use super::Answer;
use super::call::Call;
use super::error::Evaluated;
use crate::explain::Trace;
use crate::lab::experiment::{KnownBound, StatesOf};
use crate::language::Method;

/// What a parameter takes, so that the palette can ask for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Language,
    Map,
    Word,
    Number,
    Text,
    /// The names of some states of an operand.
    States,
    Path,
    /// A folder or a file.
    Folder,
    /// A bare word that is no definition's name.
    Choice,
    /// An expression over variables, which further named arguments bind.
    Formula,
}

pub(crate) struct Parameter {
    pub name: &'static str,
    pub kind: Kind,
    pub is_required: bool,
}

const fn required(name: &'static str, kind: Kind) -> Parameter {
    Parameter { name, kind, is_required: true }
}

const fn optional(name: &'static str, kind: Kind) -> Parameter {
    Parameter { name, kind, is_required: false }
}

const L: Parameter = required("L", Kind::Language);
const M: Parameter = required("M", Kind::Language);

/// What an operation looks at in its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OperandUse {
    Words,
    States,
    SameAsResult,
}

type Run = fn(&Call) -> Evaluated<Answer>;
type RunTraced = fn(&Call) -> Evaluated<Trace>;

pub(crate) struct Operation {
    pub name: &'static str,
    pub parameters: &'static [Parameter],
    pub meaning: &'static str,
    pub example: &'static str,
    /// What students may call it, between commas.
    pub synonyms: &'static str,
    pub methods: &'static [Method],
    pub gives_language: bool,
    /// What the explorer offers as a name for its result.
    pub result_name: &'static str,
    /// An experiment shows the first that covers its operands.
    pub(super) bounds: &'static [KnownBound],
    /// Its value is a number of its operand's states, so that operand's bound is its own.
    pub(super) counts: Option<StatesOf>,
    /// Its result is printed alone, so that it can be pasted into a statement.
    pub(super) is_printed_bare: bool,
    pub(super) operand_use: OperandUse,
    pub(super) run: Run,
    pub(super) trace: Option<RunTraced>,
}

impl Operation {
    /// An operation whose value is a language.
    const fn builds(
        name: &'static str,
        parameters: &'static [Parameter],
        meaning: &'static str,
        example: &'static str,
        run: Run,
    ) -> Self {
        Self {
            name,
            parameters,
            meaning,
            example,
            synonyms: "",
            methods: &[],
            gives_language: true,
            result_name: "R",
            bounds: &[],
            counts: None,
            is_printed_bare: false,
            operand_use: OperandUse::SameAsResult,
            run,
            trace: None,
        }
    }

    /// A question about the words of its operands.
    const fn asks(
        name: &'static str,
        parameters: &'static [Parameter],
        meaning: &'static str,
        example: &'static str,
        run: Run,
    ) -> Self {
        Self {
            gives_language: false,
            operand_use: OperandUse::Words,
            ..Self::builds(name, parameters, meaning, example, run)
        }
    }

    /// Its answer depends on the form of its operands, not only on their words.
    const fn on_states(self) -> Self {
        Self { operand_use: OperandUse::States, ..self }
    }

    const fn known_as(self, synonyms: &'static str) -> Self {
        Self { synonyms, ..self }
    }

    const fn by(self, methods: &'static [Method]) -> Self {
        Self { methods, ..self }
    }

    const fn traced(self, trace: RunTraced) -> Self {
        Self { trace: Some(trace), ..self }
    }

    const fn bounded_by(self, bounds: &'static [KnownBound]) -> Self {
        Self { bounds, ..self }
    }

    const fn counting(self, counted: StatesOf) -> Self {
        Self { counts: Some(counted), ..self }
    }

    const fn printed_bare(self) -> Self {
        Self { is_printed_bare: true, ..self }
    }

    const fn result_named(self, result_name: &'static str) -> Self {
        Self { result_name, ..self }
    }

    /// Whether one of its parameters is of this kind.
    pub(crate) fn takes(&self, kind: Kind) -> bool {
        self.parameters.iter().any(|parameter| parameter.kind == kind)
    }

    pub(crate) fn has_trace(&self) -> bool {
        self.trace.is_some()
    }

    /// `count(L, [n])`.
    pub(crate) fn signature(&self) -> String {
        let shown = |parameter: &Parameter| match (parameter.is_required, parameter.kind) {
            (true, Kind::Word | Kind::Text | Kind::Path | Kind::Folder) => {
                format!("\"{}\"", parameter.name)
            }
            (true, Kind::Formula) => format!("{}, NAME = SOURCE...", parameter.name),
            (true, _) => parameter.name.into(),
            (false, _) => format!("[{}]", parameter.name),
        };
        format!(
            "{}({})",
            self.name,
            self.parameters.iter().map(shown).collect::<Vec<_>>().join(", ")
        )
    }

    /// What the argument at this place, or with this key, is taken as.
    pub(super) fn kind_of(&self, at: usize, key: Option<&str>) -> Option<Kind> {
        let parameter = match key {
            Some(METHOD) => return Some(Kind::Choice),
            Some(key) => self.parameters.iter().find(|parameter| parameter.name == key),
            None => self.parameters.get(at),
        };
        parameter.map(|parameter| parameter.kind)
    }

    /// Whether an argument with this key binds a variable.
    pub(super) fn takes_variable(&self, key: &str) -> bool {
        self.takes(Kind::Formula) && self.parameters.iter().all(|p| p.name != key)
    }
}

/// The key by which a call chooses among an operation's methods.
pub(crate) const METHOD: &str = "method";

pub(crate) const GROUPS: &[(&str, &[Operation])] = &[
    ("Conversions", forms::FORMS),
    ("Questions", questions::QUESTIONS),
    ("Grammars", course::GRAMMARS),
    ("States and classes", course::STATES),
    ("Boolean", constructions::BOOLEAN),
    ("Rational", constructions::RATIONAL),
    ("Morphisms", constructions::MORPHISMS),
    ("Quotients", constructions::QUOTIENTS),
    ("Orders", constructions::ORDERS),
    ("Measures", questions::MEASURES),
    ("Algebra", &[monoid::MONOID]),
    ("Classes of languages", subregular::CLASSES),
    ("Input", inputs::INPUTS),
    ("Patterns", patterns::PATTERNS),
    ("Practice and grading", inputs::LAB),
];

pub(crate) fn all() -> impl Iterator<Item = &'static Operation> + Clone {
    GROUPS.iter().flat_map(|group| group.1)
}

/// Takes British spellings too.
pub(crate) fn find(name: &str) -> Option<&'static Operation> {
    let name = match name {
        "minimise" => "minimize",
        "determinise" => "determinize",
        other => other,
    };
    all().find(|operation| operation.name == name)
}

/// The names of those that have a trace.
pub(crate) fn traced() -> Vec<&'static str> {
    all().filter(|operation| operation.has_trace()).map(|operation| operation.name).collect()
}
