//! The operations that bring languages in: files, patterns and dice; experiments; grading.

use std::sync::Arc;

use num_traits::ToPrimitive;

use super::bounded::BoundedCall;
use super::{Kind, L, Operation, Parameter, optional, required};
use crate::automata::{Alphabet, Symbol};
use crate::budget::Budget;
use crate::formats::{self, Commas, Content, ReadOptions, Zero};
use crate::lab::experiment::{self, Design, Operand, Population, Source, StatesOf};
use crate::lab::grade::{GradeOptions, grade_all, submissions};
use crate::lab::random::Dice;
use crate::language::Listed;
use crate::syntax::{Expr, ExprKind, Span};
use crate::workspace::call::Call;
use crate::workspace::design;
use crate::workspace::error::{ArgumentFault, Evaluated};
use crate::workspace::evaluate::{Context, Evaluator, ResultUse};
use crate::workspace::formula::names;
use crate::workspace::{Answer, EvalFault, Value, resolve};

fn load(c: &Call) -> Evaluated<Answer> {
    let path = c.path(0)?;
    let format = c.choice(1, &formats::readable().collect::<Vec<_>>())?;
    let commas = c.choice(2, &[Commas::Letters, Commas::List])?;
    let encoding = c.optional(3).map(|_| c.text(3)).transpose()?;
    let start = c.optional(4).map(|_| c.state_name(4)).transpose()?;
    let zero = c.choice(5, &[Zero::Letter, Zero::Empty])?;
    c.budget().announce(&format!("reading {path}"));
    let loaded = {
        let file = c.evaluator.read(&path, encoding.as_deref())?;
        let alphabet = c.evaluator.context.alphabet.cloned();
        formats::read(
            &file.text,
            &path,
            &ReadOptions { commas, format, start, zero, alphabet },
            c.budget(),
        )?
    };
    for notice in loaded.notices {
        c.notice(notice.to_string());
    }
    let content = match loaded.content {
        Content::Words(list) => Content::Words(c.evaluator.declared(list)?),
        other => other,
    };
    Ok(content.into_language(c.budget())?.into())
}

pub(super) const INPUTS: &[Operation] = &[Operation::builds(
    "load",
    &[
        required("file", Kind::Path),
        optional("format", Kind::Choice),
        optional("commas", Kind::Choice),
        optional("encoding", Kind::Text),
        optional("start", Kind::Text),
        optional("zero", Kind::Choice),
    ],
    "An automaton, an expression or a word list from a file: JFLAP, a table, DOT, TikZ and more.",
    "load(\"words.txt\")",
    load,
)
.known_as("import, open file, jflap, jff, read file")];

const SIZE: Parameter = required("size", Kind::Number);
const SEED: Parameter = optional("seed", Kind::Number);
const LETTERS: Parameter = optional("letters", Kind::Number);
pub(super) const DEFAULT_SEED: u64 = 1;
const DEFAULT_SAMPLES: u64 = 100;

/// The sizes and the letters: `letters` of a, b, c, …, else the declared ones, else a and b.
fn source(c: &Call, population: Population) -> Evaluated<Source> {
    let least = u64::from(!matches!(population, Population::AllLists(_)));
    let sizes = c.numbers(0, least..=u32::MAX.into(), true)?.unwrap_or(1..=1);
    let place = c.operation.parameters.iter().position(|parameter| parameter.name == LETTERS.name);
    let letters = place.map_or(Ok(None), |place| c.number(place, 1..=26))?;
    let alphabet: Alphabet = match (letters, c.evaluator.context.alphabet) {
        (None, Some(declared)) if !declared.is_empty() => declared.clone(),
        _ => ('a'..='z').take(letters.unwrap_or(2) as usize).map(Symbol::Char).collect(),
    };
    Ok(Source { population, sizes: *sizes.start() as usize..=*sizes.end() as usize, alphabet })
}

/// One language, unless an experiment or a range of sizes calls for the source itself.
fn draw(c: &Call, source: Source) -> Evaluated<Answer> {
    let size = *source.sizes.start();
    let seed = c.number(1, 0..=u64::MAX)?;
    let is_single =
        size == *source.sizes.end() && (c.result_use != ResultUse::Source || seed.is_some());
    let drawn = is_single
        .then(|| source.draw(size, &mut Dice::new(seed.unwrap_or(DEFAULT_SEED), 0), c.budget()));
    Ok(drawn.transpose()?.flatten().map_or(Value::Source(source), Value::Language).into())
}

fn random_dfa(c: &Call) -> Evaluated<Answer> {
    let plain = source(c, Population::Dfas { merges: None })?;
    let smallest = *plain.sizes.start();
    let merges = match c.optional(3).map(|expr| c.evaluator.evaluate(expr, ResultUse::Words)) {
        Some(Ok(Answer { value: Value::Truth(true), .. })) => Some((smallest + 1) / 3),
        Some(Ok(Answer { value: Value::Truth(false), .. })) => Some(0),
        _ => c.number(3, 0..=smallest as u64 - 1)?.map(|merges| merges as usize),
    };
    draw(c, Source { population: Population::Dfas { merges }, ..plain })
}

/// Evaluates once the parts of `expr` that mention none of the `variables`.
fn fix_constants(
    c: &Call,
    expr: &Expr,
    variables: &[&str],
    known: &mut Vec<(Span, Value)>,
) -> Evaluated<()> {
    if names(expr).iter().any(|name| variables.contains(&name.0)) {
        return expr
            .kind
            .children()
            .into_iter()
            .try_for_each(|child| fix_constants(c, child, variables, known));
    }
    // A bare name may be a method, and a range has no value of its own.
    if !matches!(expr.kind, ExprKind::Name(_) | ExprKind::Range(..)) {
        known.push((expr.span.clone(), c.evaluator.evaluate(expr, ResultUse::States)?.value));
    }
    Ok(())
}

/// What a variable ranges over, or its one value.
fn binding(c: &Call, expr: &Expr) -> Evaluated<Value> {
    let ExprKind::Range(low, high) = &expr.kind else {
        return Ok(c.evaluator.evaluate(expr, ResultUse::Source)?.value);
    };
    let Some((low, high)) = low.to_u32().zip(high.to_u32()) else {
        let most = u32::MAX.into();
        return Err(EvalFault::OutOfRange { name: "a variable", least: 0, most }.at(&expr.span));
    };
    Ok(Value::Source(Source {
        population: Population::Numbers,
        sizes: low as usize..=high as usize,
        alphabet: std::iter::empty::<Symbol>().collect(),
    }))
}

fn run_experiment(c: &Call) -> Evaluated<Answer> {
    let expr = c.expression(0);
    let mut variables = Vec::new();
    let mut fixed = c.evaluator.context.locals.to_vec();
    for &(name, bound_to) in &c.variables {
        match binding(c, bound_to)? {
            Value::Source(source) => variables.push((name.to_owned(), source)),
            constant => fixed.insert(0, (name, constant)),
        }
    }
    if variables.is_empty() {
        let problem = ArgumentFault::NoSource;
        return Err(EvalFault::Arguments { problem, signature: c.operation.signature() }.into());
    }
    let samples = c.number(1, 1..=u32::MAX.into())?;
    let seed = c.number(2, 0..=u64::MAX)?.unwrap_or(DEFAULT_SEED);
    let bounded = BoundedCall::of(expr, StatesOf::MinimalDfa);
    let bounds = bounded.as_ref().map_or(Vec::new(), |call| call.bounds.clone());
    let design =
        Design { variables, samples: samples.unwrap_or(DEFAULT_SAMPLES) as usize, seed, bounds };
    if samples.is_some() && !design.is_sampled() {
        c.notice("every case is tried, so samples has no effect; random_dfa draws samples".into());
    }
    let mut known = Vec::new();
    fix_constants(
        c,
        expr,
        &c.variables.iter().map(|variable| variable.0).collect::<Vec<_>>(),
        &mut known,
    )?;
    let context = Context { known: &known, ..c.evaluator.context };
    let measure = |operands: &[Operand], budget: &Budget| -> Evaluated<u64> {
        let drawn =
            design.variables.iter().zip(operands).map(|((name, _), operand)| match operand {
                Operand::Language(language) => (&**name, Value::Language(language.clone())),
                &Operand::Number(number) => (&**name, Value::Number(number.into())),
            });
        let locals: Vec<(&str, Value)> = drawn.chain(fixed.iter().cloned()).collect();
        match Evaluator::new(Context { locals: &locals, ..context }, budget)
            .evaluate(expr, ResultUse::Words)?
            .value
        {
            Value::Language(language) => Ok(language.complexity(budget)? as u64),
            Value::Truth(holds) => Ok(holds.into()),
            Value::Number(number) => number.to_u64().ok_or(
                EvalFault::OutOfRange { name: "a case's value", least: 0, most: u64::MAX }
                    .at(&expr.span),
            ),
            other => {
                let found = if matches!(other, Value::Infinite) {
                    "infinite in one case"
                } else {
                    other.kind()
                };
                Err(EvalFault::Mistyped {
                    expected: "a language, a number or a truth value",
                    found,
                }
                .at(&expr.span))
            }
        }
    };
    let shapes = |sizes: &[usize]| {
        let context = Context { locals: &fixed, ..context };
        bounded.as_ref()?.shapes(&design.variables, sizes, context, c.budget())
    };
    Ok(Value::Experiment(Arc::new(experiment::run(&design, &measure, shapes, c.budget())?)).into())
}

fn grade(c: &Call) -> Evaluated<Answer> {
    let reference = c.language(0)?;
    let path = resolve(c.evaluator.context.folder, &c.path(1)?);
    let read = ReadOptions {
        format: c.choice(2, &formats::readable().collect::<Vec<_>>())?,
        commas: c.choice(3, &[Commas::Letters, Commas::List])?,
        start: c.optional(5).map(|_| c.state_name(5)).transpose()?,
        zero: c.choice(6, &[Zero::Letter, Zero::Empty])?,
        alphabet: None,
    };
    let options = GradeOptions { read, encoding: c.optional(4).map(|_| c.text(4)).transpose()? };
    let grades = grade_all(&reference, &submissions(&[path], c.budget()), &options, c.budget());
    c.budget().checkpoint()?;
    Ok(Value::Grades(grades.into()).into())
}

pub(super) const LAB: &[Operation] = &[
    Operation::builds(
        "random_dfa",
        &[SIZE, SEED, LETTERS, optional("merges", Kind::Number)],
        "A random DFA to practise on, uniform among the accessible ones; with merges, that many states too large.",
        "random_dfa(6, seed = 1, merges = 2)",
        random_dfa,
    )
    .known_as("generate dfa"),
    Operation::builds(
        "random_nfa",
        &[SIZE, SEED, LETTERS],
        "A random NFA with that many states.",
        "random_nfa(4, seed = 1)",
        |c| draw(c, source(c, Population::Nfas)?),
    )
    .known_as("generate nfa"),
    Operation::builds(
        "random_regex",
        &[SIZE, SEED, LETTERS],
        "A random expression with that many letters in it.",
        "random_regex(5, seed = 1)",
        |c| draw(c, source(c, Population::Regexes)?),
    ),
    Operation::builds(
        "random_cofinite",
        &[SIZE, SEED, LETTERS],
        "A random cofinite language whose missing words have that total length.",
        "random_cofinite(10, seed = 1)",
        |c| draw(c, source(c, Population::Lists(Listed::Missing))?),
    ),
    Operation::builds(
        "random_finite",
        &[SIZE, SEED, LETTERS],
        "A random finite language whose words have that total length.",
        "random_finite(10, seed = 1)",
        |c| draw(c, source(c, Population::Lists(Listed::Members))?),
    ),
    Operation::asks(
        design::OPERATION,
        &[required("form", Kind::Choice), SEED, optional("size", Kind::Number)],
        "A random exercise for practice: give a dfa, an nfa or a regex for a language with up to three conditions.",
        "design(dfa, seed = 2)",
        design::draw,
    )
    .known_as("random description, design a dfa, construction exercise"),
    Operation::asks(
        "all_dfas",
        &[SIZE, LETTERS],
        "For an experiment: each language of exactly that state complexity, once.",
        "experiment(reverse(L), L = all_dfas(1..3, letters = 2))",
        |c| Ok(Value::Source(source(c, Population::AllDfas)?).into()),
    ),
    Operation::asks(
        "all_cofinite",
        &[SIZE, LETTERS],
        "For an experiment: each cofinite language whose missing words have that total length.",
        "experiment(trie(X), X = all_cofinite(1..4, letters = 2))",
        |c| Ok(Value::Source(source(c, Population::AllLists(Listed::Missing))?).into()),
    ),
    Operation::asks(
        "all_finite",
        &[SIZE, LETTERS],
        "For an experiment: each finite language whose words have that total length.",
        "experiment(star(F), F = all_finite(1..4, letters = 2))",
        |c| Ok(Value::Source(source(c, Population::AllLists(Listed::Members))?).into()),
    ),
    Operation::asks(
        "experiment",
        &[required("EXPR", Kind::Formula), optional("samples", Kind::Number), SEED],
        "The state complexity of EXPR over many operands, or over numbers such as n = 1..8: cases, maximum and mean for each size.",
        "experiment(star(L), L = all_dfas(2..4, letters = 2))",
        run_experiment,
    ),
    Operation::asks(
        "grade",
        &[
            L,
            required("folder", Kind::Folder),
            optional("format", Kind::Choice),
            optional("commas", Kind::Choice),
            optional("encoding", Kind::Text),
            optional("start", Kind::Text),
            optional("zero", Kind::Choice),
        ],
        "Grades each submitted file in a folder or a zip against L, as nerode grade does.",
        "grade(/(a+b)*ab/, \"submissions\")",
        grade,
    )
    .known_as("mark homework, autograde, submissions"),
];
