//! The `grammar … end` literal.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use super::cursor::{Cursor, is_blank, is_name};
use super::error::{Parsed, fail};
use super::literal::block_lines;
use super::posix::{self, PosixError};
use super::{ExprKind, Located, Offsets, SyntaxFault};
use crate::automata::{
    BodyPart, Grammar, Linearity, NotLinear, Production, RuleShape, Symbol, Variable,
};
use crate::text::empty_word::{self, Spelling};
use crate::text::printable::clip;
use crate::text::scan::Scan;

const ARROWS: [&str; 4] = ["->", "→", "⟶", "::="];
/// The open e of phonetics, which some PDFs have for ε. No grammar has it as a letter.
const OPEN_E: &str = "ɛ";
const NO_RULE_SIGNS: [&str; 3] = ["∅", "ø", "\\0"];
/// Signs that mean something in an expression or between rules, but not here.
const DOUBTFUL_LETTERS: &str = ",;*+?()/{}!$&∈φϕ∪";

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum GrammarFault {
    #[error(
        "the rule {0} has more than one variable on its right, so the grammar is neither right- \
         nor left-linear"
    )]
    SeveralVariables(String),
    #[error(
        "the rule {0} has letters on both sides of its variable, so the grammar is neither right- \
         nor left-linear"
    )]
    LettersOnBothSides(String),
    #[error(
        "the rule {rule} is {own}-linear, but {earlier} is {}-linear; a grammar that mixes the two need not be regular",
        own.opposite()
    )]
    Mixed { rule: String, own: Linearity, earlier: String },
    #[error(
        "the rule {0} must have one variable alone on its left for the grammar to be right- or \
         left-linear"
    )]
    Head(String),
    #[error("the rule {0} has a second arrow; write each variable's rules on a line of their own")]
    SecondArrow(String),
}

impl GrammarFault {
    /// `text` gives a rule as it is written, by its place.
    pub(crate) fn not_linear(refusal: NotLinear, text: impl Fn(usize) -> String) -> Self {
        let short = |rule| clip(&text(rule), 60);
        let rule = short(refusal.rule);
        match refusal.shape {
            RuleShape::SeveralVariables => Self::SeveralVariables(rule),
            RuleShape::LettersOnBothSides => Self::LettersOnBothSides(rule),
            RuleShape::Against { own, earlier } => {
                Self::Mixed { rule, own, earlier: short(earlier) }
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum GrammarDoubt {
    #[error(
        "{0} was read as a variable with no rule, which derives nothing; if it is a letter, \
         declare it with alphabet"
    )]
    NoRule(String),
    #[error(
        "{0} was read as a letter; | parts the rules, ε is the empty word, and \"{0}\" is the \
         letter"
    )]
    Letter(char),
    #[error("{name} was read as one variable; write {short} {rest} for {short} and letters")]
    LongName { name: String, short: String, rest: String },
}

/// What stands before the line's first arrow, and the offset after that arrow.
fn split_rule(line: &str) -> Option<(&str, usize)> {
    let (at, arrow) = ARROWS.iter().filter_map(|arrow| Some((line.find(arrow)?, arrow))).min()?;
    Some((line[..at].trim_matches(is_blank), at + arrow.len()))
}

fn is_bracketed(name: &str) -> bool {
    let inner = name.strip_prefix('<').and_then(|name| name.strip_suffix('>'));
    inner.is_some_and(|inner| !inner.is_empty() && !inner.contains(['<', '>']))
}

fn is_skipped(line: &str) -> bool {
    line.trim_start_matches(is_blank).chars().next().is_none_or(|c| c == '#')
}

/// Whether a rule is the next line after the one that `rest` ends. No statement starts as a rule does,
/// so otherwise the word `grammar` is a name.
pub(super) fn follows(rest: &str) -> bool {
    let next = rest.lines().skip(1).find(|line| !is_skipped(line));
    next.and_then(split_rule).is_some_and(|(head, _)| {
        is_bracketed(head) || !head.contains(|c: char| is_blank(c) || "={(\"/#".contains(c))
    })
}

/// The text of a line after its arrow, or of a line that goes on with `|`.
struct Bodies {
    head: Variable,
    span: Offsets,
}

/// `q` for `q12`; `None` for a name that does not end in a number.
fn stem(name: &str) -> Option<&str> {
    Some(name.trim_end_matches(char::is_numeric)).filter(|stem| stem.len() < name.len())
}

struct GrammarParser<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    /// The heads, and then the variables that have no rule.
    variables: IndexSet<&'a str>,
    /// The lengths of the heads, longest first.
    head_lengths: Vec<usize>,
    /// Of the heads that end in a number.
    stems: IndexSet<&'a str>,
    has_bracketed_head: bool,
    /// With the first place of each.
    letters: IndexMap<Symbol, Offsets>,
}

/// From the end of the word `grammar`, which starts at `keyword`.
pub(super) fn grammar(cursor: &mut Cursor, keyword: usize) -> Parsed<ExprKind> {
    let (variables, lines) = heads(cursor, keyword)?;
    let end = cursor.at;
    let mut head_lengths: Vec<usize> = variables.iter().map(|name| name.len()).collect();
    head_lengths.sort_unstable_by(|a, b| b.cmp(a));
    head_lengths.dedup();
    let mut parser = GrammarParser {
        cursor,
        head_lengths,
        stems: variables.iter().filter_map(|name| stem(name)).collect(),
        has_bracketed_head: variables.iter().any(|name| is_bracketed(name)),
        variables,
        letters: IndexMap::new(),
    };
    let mut rules = Vec::new();
    let mut spans = Vec::new();
    for line in lines {
        parser.cursor.at = line.span.start;
        loop {
            if let Some(Located { value, span }) = parser.body(&line)? {
                rules.push((line.head, value));
                spans.push(span.offsets);
            }
            if !parser.cursor.take("|") {
                break;
            }
        }
    }
    parser.cursor.at = end;
    let names = parser.variables.iter().map(|&name| name.into()).collect();
    let grammar = Grammar::linear(names, &rules).or_else(|refusal| {
        let text = |at: usize| {
            let head = parser.variables[rules[at].0.index()];
            format!("{head} → {}", &parser.cursor.source[spans[at].clone()])
        };
        fail(spans[refusal.rule].clone(), Box::new(GrammarFault::not_linear(refusal, text)))
    })?;
    let has_variable_last = |rule: &Production| rule.next.is_some() && !rule.letters.is_empty();
    if grammar.linearity == Linearity::Left || !grammar.rules.iter().any(has_variable_last) {
        parser.warn_of_long_names();
    }
    let located = |(value, offsets)| Located { value, span: parser.cursor.source.span(offsets) };
    let letters = parser.letters.into_iter().map(located).collect();
    Ok(ExprKind::Grammar(Arc::new(grammar), letters))
}

/// Reads up to `end`, since a body may name a variable whose rules come later.
fn heads<'a>(cursor: &mut Cursor<'a>, keyword: usize) -> Parsed<(IndexSet<&'a str>, Vec<Bodies>)> {
    let keyword = keyword..cursor.at;
    let mut texts = Vec::new();
    for (start, line) in block_lines(cursor, keyword.start, SyntaxFault::UnendedGrammar)? {
        if !is_skipped(line) {
            let text = line.trim_start_matches(is_blank);
            texts.push((start + line.len() - text.len(), text.trim_end_matches(is_blank)));
        }
    }
    let mut heads = IndexSet::new();
    let mut lines: Vec<Bodies> = Vec::new();
    for (start, text) in texts {
        let end = start + text.len();
        let (head, offset) = match (text.starts_with('|'), lines.last(), split_rule(text)) {
            (true, Some(last), _) => (last.head, 1),
            (_, _, Some((name, offset))) => {
                // `aB` is a letter and a variable, as a context-sensitive rule has them.
                let is_in_context = name.starts_with(char::is_lowercase)
                    && name.chars().count() == 2
                    && name.ends_with(char::is_uppercase);
                if is_in_context || !(is_name(name) || is_bracketed(name)) {
                    return fail(start..end, Box::new(GrammarFault::Head(clip(text, 60))));
                }
                (Variable::new(heads.insert_full(name).0), offset)
            }
            _ => {
                let expected = "a rule such as S -> aS | b, or end";
                return fail(start..end, SyntaxFault::Expected { expected, found: clip(text, 40) });
            }
        };
        lines.push(Bodies { head, span: start + offset..end });
    }
    Ok((heads, lines))
}

impl<'a> GrammarParser<'_, 'a> {
    /// Up to a `|` or the end of the line. `None` for `∅`, which is no rule.
    fn body(&mut self, line: &Bodies) -> Parsed<Option<Located<Vec<BodyPart>>>> {
        self.cursor.take_while(is_blank);
        let start = self.cursor.at;
        let mut end = start;
        let mut parts = Vec::new();
        let mut is_rule = true;
        while self.cursor.peek().is_some_and(|c| !"|#\n".contains(c)) {
            let at = self.cursor.at;
            self.cursor
                .budget
                .spend(16 + self.head_lengths.len() + self.stems.len())
                .or_else(|stop| fail(at..at, stop))?;
            if ARROWS.iter().any(|arrow| self.cursor.take(arrow)) {
                let bodies = self.cursor.source[line.span.clone()].trim();
                let rule = format!("{} → {bodies}", self.variables[line.head.index()]);
                let fault = GrammarFault::SecondArrow(clip(&rule, 60));
                return fail(at..self.cursor.at, Box::new(fault));
            }
            if at == start && self.take_name_of_empty_word() {
                // It adds no part.
            } else if let Some(variable) = self.variable() {
                parts.push(BodyPart::Variable(variable));
            } else if NO_RULE_SIGNS.iter().any(|sign| self.cursor.take(sign)) {
                is_rule = false;
            } else if !self.cursor.take_empty_word() && !self.cursor.take(OPEN_E) {
                for letter in self.letters()? {
                    self.letters.entry(letter.clone()).or_insert(at..self.cursor.at);
                    parts.push(BodyPart::Letter(letter));
                }
            }
            end = self.cursor.at;
            self.cursor.take_while(is_blank);
        }
        if end == start {
            return self.cursor.expected("letters and at most one variable (ε for the empty word)");
        }
        Ok(is_rule.then_some(Located { value: parts, span: self.cursor.source.span(start..end) }))
    }

    /// Takes a body that is nothing but a word such as `epsilon`.
    fn take_name_of_empty_word(&mut self) -> bool {
        let rest = self.cursor.rest();
        let body = rest[..rest.find(['|', '#', '\n']).unwrap_or(rest.len())].trim_end();
        empty_word::spelling(body) == Some(Spelling::Name)
            && !self.variables.contains(body)
            && self.cursor.take(body)
    }

    fn is_declared(&self, letter: &Symbol) -> bool {
        self.cursor.alphabet.is_some_and(|alphabet| alphabet.letter(letter).is_some())
    }

    /// The length of the name that comes next: the longest head, or what looks like one.
    fn name_length(&self) -> Option<usize> {
        let rest = self.cursor.rest();
        let is_head =
            |&length: &usize| rest.get(..length).is_some_and(|n| self.variables.contains(n));
        if let Some(length) = self.head_lengths.iter().copied().find(is_head) {
            return Some(length);
        }
        let first = rest.chars().next()?;
        if first == '<' {
            let name = &rest[..=rest.find(['>', '\n'])?];
            let is_variable = self.has_bracketed_head
                && is_bracketed(name)
                && !self.is_declared(&Symbol::new(&name[1..name.len() - 1]));
            return is_variable.then_some(name.len());
        }
        if self.is_declared(&Symbol::Char(first)) || empty_word::is_sign_char(first) {
            return None;
        }
        let numbered = self.stems.iter().find_map(|stem| {
            let number = rest.strip_prefix(stem)?;
            let after = number.trim_start_matches(char::is_numeric);
            (after.len() < number.len()).then_some(rest.len() - after.len())
        });
        numbered.or(first.is_uppercase().then_some(first.len_utf8()))
    }

    fn variable(&mut self) -> Option<Variable> {
        let start = self.cursor.at;
        self.cursor.at += self.name_length()?;
        if !self.cursor.source[..self.cursor.at].ends_with('>') {
            self.cursor.take_while(|c| c == '\'');
        }
        let name = &self.cursor.source[start..self.cursor.at];
        let (place, is_new) = self.variables.insert_full(name);
        if is_new {
            self.cursor.warn(GrammarDoubt::NoRule(clip(name, 40)));
        }
        Some(Variable::new(place))
    }

    /// One letter or class, or the letters between quotes.
    fn letters(&mut self) -> Parsed<Vec<Symbol>> {
        let cursor = &mut *self.cursor;
        let rest = cursor.rest();
        // Only these look ahead.
        let line =
            if rest.starts_with(['\'', '[']) { rest.lines().next().unwrap_or(rest) } else { "" };
        cursor.spend(line.len())?;
        let alphabet = cursor.alphabet.cloned().unwrap_or_default();
        if cursor.at_quote() {
            return Ok(alphabet.split(&cursor.text("letters")?.value).symbols().to_vec());
        }
        if let Some((quoted, _)) = line.strip_prefix('\'').and_then(|rest| rest.split_once('\'')) {
            cursor.at += quoted.len() + 2;
            return Ok(alphabet.split(quoted).symbols().to_vec());
        }
        if line.starts_with('[') {
            return Ok(vec![class(cursor, line)?]);
        }
        Ok(vec![match cursor.bump() {
            Some('\\') => Symbol::Char(cursor.escaped()?),
            Some('<') => cursor.long_letter()?,
            Some(c) => {
                if DOUBTFUL_LETTERS.contains(c) && alphabet.letter(&Symbol::Char(c)).is_none() {
                    cursor.warn(GrammarDoubt::Letter(c));
                }
                Symbol::Char(c)
            }
            None => return cursor.expected("a letter"),
        }])
    }

    /// With heads `S` and `S1` and the letter 1, `S1` has two readings where letters may follow a variable.
    fn warn_of_long_names(&mut self) {
        for name in &self.variables {
            let Some(short) = stem(name).filter(|short| self.variables.contains(short)) else {
                continue;
            };
            let rest = &name[short.len()..];
            if rest.chars().all(|c| self.letters.contains_key(&Symbol::Char(c))) {
                let [name, short, rest] = [name, short, rest].map(|text| clip(text, 40));
                self.cursor.warn(GrammarDoubt::LongName { name, short, rest });
            }
        }
    }
}

/// The class in brackets that `line` starts with.
fn class(cursor: &mut Cursor, line: &str) -> Parsed<Symbol> {
    /// A class may hold a closing bracket, but hardly more of them.
    const ENDS_TRIED: usize = 4;
    for (end, _) in line.match_indices(']').take(ENDS_TRIED) {
        match posix::parse_class(&line[..=end], cursor.budget) {
            Ok(Some(class)) if !class.is_empty() => {
                cursor.at += end + 1;
                return Ok(Symbol::of_set(class));
            }
            Err(PosixError::Stopped(stop)) => return fail(cursor.here(), stop),
            _ => {}
        }
    }
    cursor.expected("a class such as [a-z] (write \\[ for the letter)")
}

/// A literal that reads back.
pub(crate) fn literal(grammar: &Grammar) -> String {
    let lines: String = grammar.notation().lines("->").map(|line| format!("  {line}\n")).collect();
    format!("grammar\n{lines}end")
}

#[cfg(test)]
mod tests {
    use crate::automata::Linearity;
    use crate::automata::testing::{for_seeds, letters};
    use crate::budget::Budget;
    use crate::language::grammar::grammar;
    use crate::language::tests::random_language_over;
    use crate::syntax::{ExprKind, parse_written};

    #[test]
    fn a_written_grammar_reads_back_with_no_warning() {
        let budget = &Budget::default();
        for_seeds(60, |rng| {
            let language = random_language_over(rng, &letters(2));
            for side in [Linearity::Right, Linearity::Left] {
                let written = grammar(&language, side, budget).unwrap();
                let text = super::literal(&written);
                let (read, warnings) = parse_written(&text.as_str().into(), None, budget).unwrap();
                let ExprKind::Grammar(again, _) = read.value.kind else { panic!("{text}") };
                assert_eq!((&again.rules, warnings), (&written.rules, Vec::new()), "{text}");
            }
        });
    }
}
