//! The programmer's notation, through regex-syntax. A pattern matches whole words.

use regex_syntax::ast::{self, Ast, ClassPerl, ClassPerlKind, ClassSetItem};
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use crate::automata::{Alphabet, Regex, RegexKind, Symbol};
use crate::budget::{Budget, Limit, Stop};

/// A class with more characters than this is open-ended, like `.` or `[^a]`.
const LARGEST_CLASS: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum PosixError {
    #[error("{cause}, at character {place} of the pattern")]
    Syntax { cause: String, place: usize },
    #[error(
        "a dot, a negated class or a Unicode class has no finite alphabet; declare one first, as in alphabet a b"
    )]
    OpenClass,
    #[error(
        "word boundaries and line anchors are not supported; ^ and $ may stand only at the ends, since the pattern matches whole words"
    )]
    Assertion,
    #[error("byte patterns are not supported")]
    Bytes,
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// Collects `\d`, `\w`, `\s` and their negations.
struct PerlClasses(Vec<ClassPerl>);

impl ast::Visitor for PerlClasses {
    type Output = Vec<ClassPerl>;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self::Output, Self::Err> {
        Ok(self.0)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        self.0.extend(if let Ast::ClassPerl(class) = ast { Some((**class).clone()) } else { None });
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Self::Err> {
        self.0.extend(if let ClassSetItem::Perl(class) = item {
            Some(class.clone())
        } else {
            None
        });
        Ok(())
    }
}

/// `pattern` with `\d`, `\w` and `\s` as their ASCII classes, which is what people mean by them.
fn with_ascii_classes(pattern: &str) -> Result<String, PosixError> {
    let tree = ast::parse::Parser::new().parse(pattern).map_err(|error| match error.kind() {
        ast::ErrorKind::NestLimitExceeded(bound) => {
            Stop::Exceeded { limit: Limit::Nesting, bound: (*bound).into() }.into()
        }
        cause => PosixError::Syntax { cause: cause.to_string(), place: error.span().start.column },
    })?;
    let Ok(classes) = ast::visit(&tree, PerlClasses(Vec::new()));
    let mut rewritten = String::new();
    let mut copied = 0;
    for class in classes {
        let name = match class.kind {
            ClassPerlKind::Digit => "digit",
            ClassPerlKind::Space => "space",
            ClassPerlKind::Word => "word",
        };
        let negation = if class.negated { "^" } else { "" };
        rewritten +=
            &format!("{}[[:{negation}{name}:]]", &pattern[copied..class.span.start.offset]);
        copied = class.span.end.offset;
    }
    Ok(rewritten + &pattern[copied..])
}

/// An open-ended class stands for the letters of `declared` that it holds.
pub(crate) fn parse(
    pattern: &str,
    declared: Option<&Alphabet>,
    budget: &Budget,
) -> Result<Regex, PosixError> {
    budget.check(Limit::RegexLength, pattern.len())?;
    let hir = regex_syntax::parse(&with_ascii_classes(pattern)?).map_err(|error| match error {
        regex_syntax::Error::Translate(error) => {
            PosixError::Syntax { cause: error.kind().to_string(), place: error.span().start.column }
        }
        _ => Stop::at(Limit::Nesting).into(),
    })?;
    translate(&hir, [true, true], declared, budget)
}

/// `at_ends` says whether nothing can come before, and after, this part.
fn translate(
    hir: &Hir,
    at_ends: [bool; 2],
    declared: Option<&Alphabet>,
    budget: &Budget,
) -> Result<Regex, PosixError> {
    let part = |hir: &Hir, at_ends| translate(hir, at_ends, declared, budget);
    let regex = match hir.kind() {
        HirKind::Empty => Regex::epsilon(),
        HirKind::Look(Look::Start) if at_ends[0] => Regex::epsilon(),
        HirKind::Look(Look::End) if at_ends[1] => Regex::epsilon(),
        HirKind::Look(_) => return Err(PosixError::Assertion),
        HirKind::Literal(bytes) => {
            let text = std::str::from_utf8(&bytes.0).map_err(|_| PosixError::Bytes)?;
            Regex::concat(text.chars().map(|c| Regex::letter(Symbol::Char(c))).collect())
        }
        HirKind::Class(class) => Regex::new(RegexKind::Class(class_letters(class, declared)?)),
        HirKind::Capture(capture) => part(&capture.sub, at_ends)?,
        HirKind::Alternation(options) => Regex::union(
            options.iter().map(|option| part(option, at_ends)).collect::<Result<_, _>>()?,
        ),
        HirKind::Concat(factors) => {
            let mut parts = Vec::new();
            let mut length = 0;
            for (at, factor) in factors.iter().enumerate() {
                let regex =
                    part(factor, [at_ends[0] && at == 0, at_ends[1] && at + 1 == factors.len()])?;
                length += regex.length();
                budget.check(Limit::RegexLength, length)?;
                parts.extend((!regex.is_epsilon()).then_some(regex));
            }
            Regex::concat(parts)
        }
        HirKind::Repetition(repetition) => {
            let inner = part(&repetition.sub, [false, false])?;
            Regex::new(match (repetition.min, repetition.max) {
                (0, None) => RegexKind::Star(inner),
                (1, None) => RegexKind::Plus(inner),
                (0, Some(1)) => RegexKind::Optional(inner),
                (min, max) => {
                    RegexKind::Repeat { inner, min: min.into(), max: max.map(Into::into) }
                }
            })
        }
    };
    budget.spend(regex.length().min(LARGEST_CLASS))?;
    budget.check(Limit::RegexLength, regex.length())?;
    Ok(regex.shallow()?)
}

fn class_letters(class: &Class, declared: Option<&Alphabet>) -> Result<Alphabet, PosixError> {
    let class = match class {
        Class::Unicode(class) => class.clone(),
        Class::Bytes(class) => class.to_unicode_class().ok_or(PosixError::Bytes)?,
    };
    let ranges = class.ranges().iter().map(|range| range.start()..=range.end());
    if class.ranges().iter().map(|range| range.len()).sum::<usize>() <= LARGEST_CLASS {
        return Ok(ranges.flatten().map(Symbol::Char).collect());
    }
    let holds = |symbol: &&Symbol| matches!(symbol, Symbol::Char(c) if ranges.clone().any(|range| range.contains(c)));
    Ok(declared.ok_or(PosixError::OpenClass)?.symbols().iter().filter(holds).cloned().collect())
}
