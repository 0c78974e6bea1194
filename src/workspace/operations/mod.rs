//! The one table of operations. The evaluator, palette, completion, help and reference read it.

mod constructions;
mod forms;
mod inputs;
mod questions;

use super::Answer;
use super::call::Call;
use super::error::Evaluated;
use crate::explain::Trace;
use crate::language::Method;

/// What a parameter takes, so that the palette can ask for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Language,
    Map,
    Word,
    Number,
    Text,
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
pub(crate) enum Needs {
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
    pub methods: &'static [Method],
    pub gives_language: bool,
    pub(super) needs: Needs,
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
            methods: &[],
            gives_language: true,
            needs: Needs::SameAsResult,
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
            needs: Needs::Words,
            ..Self::builds(name, parameters, meaning, example, run)
        }
    }

    /// Its answer depends on the form of its operands, not only on their words.
    const fn on_states(self) -> Self {
        Self { needs: Needs::States, ..self }
    }

    const fn by(self, methods: &'static [Method]) -> Self {
        Self { methods, ..self }
    }

    const fn traced(self, trace: RunTraced) -> Self {
        Self { trace: Some(trace), ..self }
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

    /// Whether the argument at this place, or with this key, is a bare choice.
    pub(super) fn takes_choice(&self, at: usize, key: Option<&str>) -> bool {
        let parameter = key
            .map_or(self.parameters.get(at), |key| self.parameters.iter().find(|p| p.name == key));
        key == Some("method") || parameter.is_some_and(|parameter| parameter.kind == Kind::Choice)
    }

    /// Whether an argument with this key binds a variable.
    pub(super) fn takes_variable(&self, key: &str) -> bool {
        self.parameters.iter().any(|p| p.kind == Kind::Formula)
            && self.parameters.iter().all(|p| p.name != key)
    }
}

pub(crate) const GROUPS: &[(&str, &[Operation])] = &[
    ("Same words, another form", forms::FORMS),
    ("Questions", questions::QUESTIONS),
    ("Boolean", constructions::BOOLEAN),
    ("Rational", constructions::RATIONAL),
    ("Morphisms", constructions::MORPHISMS),
    ("Quotients", constructions::QUOTIENTS),
    ("Orders", constructions::ORDERS),
    ("Measures", questions::MEASURES),
    ("Input", inputs::INPUTS),
    ("Exercises, experiments and grading", inputs::LAB),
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
