//! As much of TeX as pictures need: comments, macros with plain arguments, and `\foreach`.
//!
//! What cannot be expanded stays in the text, and the picture that has it tells the user.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::source::Source;
use crate::budget::{Bounded, Budget, Limit};

/// Environments whose text is not typeset as LaTeX, and the way to switch text off.
const SKIPPED: [(&str, &str); 5] = [
    ("\\begin{comment}", "\\end{comment}"),
    ("\\begin{verbatim}", "\\end{verbatim}"),
    ("\\begin{lstlisting}", "\\end{lstlisting}"),
    ("\\begin{minted}", "\\end{minted}"),
    ("\\iffalse", "\\fi"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind<'t> {
    Command(&'t str),
    Char(char),
}
use Kind::{Char, Command};

#[derive(Clone, Copy)]
struct Token<'t> {
    kind: Kind<'t>,
    line: u32,
    /// The expansions that made it.
    depth: u32,
}

type Tokens<'t> = Vec<Token<'t>>;

struct Macro<'t> {
    arguments: usize,
    /// The value of the first argument, if that is optional.
    default: Option<Tokens<'t>>,
    body: Tokens<'t>,
    /// Whether it must be expanded outside pictures too.
    has_picture: bool,
}

struct Expander<'t, 'b> {
    /// The next token is the last.
    pending: Tokens<'t>,
    macros: FxHashMap<&'t str, Rc<Macro<'t>>>,
    made: usize,
    budget: &'b Budget,
}

pub(super) fn expand(text: &str, budget: &Budget) -> Bounded<Source> {
    let mut pending = tokens(text, budget)?;
    pending.reverse();
    let mut expander = Expander { pending, macros: FxHashMap::default(), made: 0, budget };
    let mut source = Source::default();
    let mut in_picture = !text.contains("\\begin{");
    let mut after_word = false;
    while let Some(token) = expander.pending.pop() {
        budget.spend(4)?;
        if let Command(name) = token.kind
            && expander.take(name, token, in_picture)?
        {
            continue;
        }
        if source.lines.last().map(|last| last.1) != Some(token.line as usize) {
            source.lines.push((source.text.len(), token.line as usize));
        }
        match token.kind {
            Command(name) => source.text.extend(["\\", name]),
            Char(c) if after_word && c.is_ascii_alphabetic() => source.text.extend([' ', c]),
            Char(c) => source.text.push(c),
        }
        after_word = matches!(token.kind, Command(name) if is_word(name));
        if source.text.ends_with("\\begin{tikzpicture}") || token.kind == Command("tikz") {
            in_picture = true;
        } else if source.text.ends_with("\\end{tikzpicture}") {
            in_picture = false;
        }
    }
    Ok(source)
}

fn is_word(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
}

fn tokens<'t>(text: &'t str, budget: &Budget) -> Bounded<Tokens<'t>> {
    let mut tokens = Vec::new();
    let mut rest = text;
    let mut line = 1;
    while let Some(c) = rest.chars().next() {
        budget.spend(8)?;
        budget.check(Limit::Latex, tokens.len())?;
        let mut after = &rest[c.len_utf8()..];
        let mut push = |kind| tokens.push(Token { kind, line, depth: 0 });
        if c == '%' {
            after = after.split_once('\n').map_or("", |(_, next)| next.trim_start());
        } else if c != '\\' {
            push(Char(if c.is_whitespace() { ' ' } else { c }));
        } else if let Some((_, end)) = SKIPPED.iter().find(|(start, _)| rest.starts_with(start)) {
            after = after.split_once(end).map_or("", |(_, next)| next);
        } else if rest.starts_with("\\end{document}") {
            break;
        } else {
            let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
            let length = letters.max(after.chars().next().map_or(0, char::len_utf8));
            let name;
            (name, after) = after.split_at(length);
            push(Command(if name == "\n" { " " } else { name }));
            after = if letters > 0 { after.trim_start() } else { after };
        }
        line += rest[..rest.len() - after.len()].matches('\n').count() as u32;
        rest = after;
    }
    Ok(tokens)
}

impl<'t> Expander<'t, '_> {
    /// Whether the command was a definition, or has been replaced by what it stands for.
    fn take(&mut self, name: &'t str, token: Token<'t>, in_picture: bool) -> Bounded<bool> {
        match name {
            "newcommand" | "renewcommand" | "providecommand" | "def" | "gdef" | "let" => {
                self.define(name);
            }
            "foreach" if in_picture => return self.repeat(token),
            _ => match self.macros.get(name).cloned() {
                Some(known) if in_picture || known.has_picture => self.call(&known, token)?,
                _ => return Ok(false),
            },
        }
        Ok(true)
    }

    fn peek(&mut self) -> Option<Kind<'t>> {
        while self.pending.pop_if(|token| token.kind == Char(' ')).is_some() {}
        self.pending.last().map(|token| token.kind)
    }

    fn eat(&mut self, c: char) -> bool {
        self.peek() == Some(Char(c)) && self.pending.pop().is_some()
    }

    /// The tokens before `end` outside braces, which is taken too.
    fn until(&mut self, end: char) -> Tokens<'t> {
        let mut taken = Vec::new();
        let mut depth = 0usize;
        while let Some(token) = self.pending.pop() {
            match token.kind {
                Char(c) if c == end && depth == 0 => break,
                Char('{') => depth += 1,
                Char('}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            taken.push(token);
        }
        taken
    }

    fn argument(&mut self) -> Tokens<'t> {
        if self.eat('{') { self.until('}') } else { self.pending.pop().into_iter().collect() }
    }

    fn optional(&mut self) -> Option<Tokens<'t>> {
        self.eat('[').then(|| self.until(']'))
    }

    fn define(&mut self, definer: &str) {
        self.eat('*');
        let name = self.argument();
        let mut arguments = 0;
        let mut default = None;
        let mut is_plain = true;
        let body = if definer.ends_with("def") {
            let parameters = spelt(&self.until('{'));
            arguments = parameters.matches('#').count();
            is_plain = parameters.len() == 2 * arguments;
            self.until('}')
        } else {
            if let Some(count) = self.optional() {
                arguments = spelt(&count).parse().unwrap_or(0);
                default = self.optional();
            }
            self.eat('=');
            self.argument()
        };
        // `\let\old\epsilon` before a new `\epsilon` would make each stand for the other.
        let is_circular = |token: &Token| match token.kind {
            Command(inner) => self.macros.get(inner).is_some_and(
                |inner| matches!((&inner.body[..], &name[..]), ([a], [b]) if a.kind == b.kind),
            ),
            Char(_) => false,
        };
        if let [Token { kind: Command(name), .. }] = name[..]
            && is_plain
            && arguments <= 9
            && !body.iter().any(is_circular)
        {
            let has_picture = spelt(&body).contains("tikz");
            self.macros.insert(name, Rc::new(Macro { arguments, default, body, has_picture }));
        }
    }

    fn call(&mut self, called: &Macro<'t>, at: Token<'t>) -> Bounded<()> {
        let mut arguments = Vec::new();
        if let Some(default) = &called.default {
            self.charge(default.len(), at)?;
            arguments.push(self.optional().unwrap_or_else(|| default.clone()));
        }
        while arguments.len() < called.arguments {
            arguments.push(self.argument());
        }
        let mut made = Vec::new();
        let mut body = called.body.iter().peekable();
        while let Some(token) = body.next() {
            let argument = match (token.kind, body.peek().map(|next| next.kind)) {
                (Char('#'), Some(Char(n @ '1'..='9'))) => arguments.get(n as usize - '1' as usize),
                _ => None,
            };
            self.charge(1 + argument.map_or(0, Vec::len), at)?;
            match argument {
                Some(argument) => {
                    made.extend(argument);
                    body.next();
                }
                None => made.push(Token { line: at.line, ..*token }),
            }
        }
        self.put_back(made, at);
        Ok(())
    }

    /// Accounts for `count` tokens more, made by the command `at`.
    fn charge(&mut self, count: usize, at: Token) -> Bounded<()> {
        self.made += count;
        self.budget.spend(8 * count)?;
        self.budget.check(Limit::Nesting, at.depth as usize)?;
        self.budget.check(Limit::Latex, self.made)
    }

    fn put_back(&mut self, tokens: Tokens<'t>, at: Token) {
        let deeper = |token| Token { depth: at.depth + 1, ..token };
        self.pending.extend(tokens.into_iter().rev().map(deeper));
    }

    /// Expands `\x/\y [count=\i] in {a/b, c/d} BODY`. Fails for any other loop.
    fn repeat(&mut self, at: Token<'t>) -> Bounded<bool> {
        let mut variables = Vec::new();
        let mut counter = None;
        loop {
            if let Some(options) = self.optional() {
                let names: Vec<_> =
                    options.iter().filter(|t| matches!(t.kind, Command(_))).collect();
                let options = spelt(&options).replace(' ', "");
                let first = options.split_once("from").map_or(Ok(1), |(_, n)| n.parse::<i32>());
                match (&names[..], first) {
                    ([name], Ok(first)) if options.starts_with("count=") => {
                        counter = Some((name.kind, i64::from(first)));
                    }
                    _ => return Ok(false),
                }
            } else if let Some(variable @ Command(_)) = self.peek() {
                variables.push(variable);
                self.pending.pop();
            } else if !self.eat('/') {
                break;
            }
        }
        if !(self.eat('i') && self.eat('n')) {
            return Ok(false);
        }
        let written = self.argument();
        let mut list = Vec::new();
        for token in written {
            let known = if let Command(name) = token.kind { self.macros.get(name) } else { None };
            let before = list.len();
            match known.filter(|known| known.arguments == 0) {
                Some(known) => list.extend(&known.body),
                None => list.push(token),
            }
            self.charge(list.len() - before, at)?;
        }
        let Some(items) = self.items(&list, at)? else { return Ok(false) };
        let body = self.loop_body();
        let mut made = Vec::new();
        for (nth, item) in (0..).zip(&items) {
            let parts = split(item, '/');
            let count = counter.map(|(name, first)| (name, chars(&(first + nth).to_string(), at)));
            for token in &body {
                self.budget.spend(variables.len())?;
                let variable = variables.iter().position(|&name| name == token.kind);
                let value = match (variable, &count) {
                    (Some(_), _) if variables.len() == 1 => unbraced(item),
                    (Some(index), _) => unbraced(parts[index.min(parts.len() - 1)]),
                    (None, Some((name, value))) if *name == token.kind => value,
                    _ => std::slice::from_ref(token),
                };
                self.charge(1 + value.len(), at)?;
                made.extend(value.iter().map(|value| Token { line: token.line, ..*value }));
            }
        }
        self.put_back(made, at);
        Ok(true)
    }

    /// A group, a statement, or another loop with its own body.
    fn loop_body(&mut self) -> Tokens<'t> {
        if self.eat('{') {
            return self.until('}');
        }
        let mut body = Vec::new();
        let mut depth = 0usize;
        // The lists and the body that are still to close, if this is a loop.
        let mut groups = usize::from(self.peek() == Some(Command("foreach")));
        let mut in_statement = groups == 0;
        while let Some(token) = self.pending.pop() {
            body.push(token);
            match token.kind {
                Char('{') => depth += 1,
                Char('}') => depth = depth.saturating_sub(1),
                Char(';') if depth == 0 => break,
                Command("foreach") if depth == 0 => groups += 1,
                Command("node" | "draw" | "path") if depth == 0 => in_statement = true,
                _ => {}
            }
            if token.kind == Char('}') && depth == 0 && !in_statement {
                groups -= 1;
                if groups == 0 {
                    break;
                }
            }
        }
        body
    }

    /// The items of `list`, with `1,...,5`, `0,2,...,8` and `a,...,e` filled in.
    fn items(&mut self, list: &[Token<'t>], at: Token<'t>) -> Bounded<Option<Vec<Tokens<'t>>>> {
        let written = split(list, ',');
        let mut items = Vec::new();
        for (index, item) in written.iter().enumerate().filter(|(_, item)| !item.is_empty()) {
            let text = spelt(item);
            if !text.contains("...") {
                items.push(item.to_vec());
                continue;
            }
            let text_at = |index: usize| written.get(index).map(|item| spelt(item));
            let is_number = text_at(index + 1).is_some_and(|last| last.parse::<i32>().is_ok());
            let value = |index: usize| match text_at(index)? {
                text if is_number => text.parse::<i32>().ok().map(i64::from),
                text => text.parse::<char>().ok().map(|c| i64::from(u32::from(c))),
            };
            let before = |steps| index.checked_sub(steps).and_then(value);
            let (Some(first), Some(last), "...") = (before(1), value(index + 1), &*text) else {
                return Ok(None);
            };
            let step = before(2).map_or(if last < first { -1 } else { 1 }, |other| first - other);
            let Some(count) = (last - first).checked_div(step) else { return Ok(None) };
            if first + count * step != last || count < 0 {
                return Ok(None);
            }
            if count == 0 {
                items.pop();
            }
            for value in (1..count).map(|nth| first + nth * step) {
                self.charge(8, at)?;
                let letter = char::from_u32(value as u32).filter(|_| !is_number);
                items.push(chars(&letter.map_or(value.to_string(), String::from), at));
            }
        }
        Ok(Some(items))
    }
}

fn chars<'t>(text: &str, at: Token<'t>) -> Tokens<'t> {
    text.chars().map(|c| Token { kind: Char(c), ..at }).collect()
}

fn spelt(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        match token.kind {
            Command(name) => text.extend(["\\", name]),
            Char(c) => text.push(c),
        }
    }
    text.trim().into()
}

/// The trimmed pieces between the separators that are outside braces. There is at least one.
fn split<'a, 't>(tokens: &'a [Token<'t>], separator: char) -> Vec<&'a [Token<'t>]> {
    let mut depth = 0usize;
    let separates = |token: &Token| {
        depth += usize::from(token.kind == Char('{'));
        depth = depth.saturating_sub(usize::from(token.kind == Char('}')));
        depth == 0 && token.kind == Char(separator)
    };
    let trimmed = |piece: &'a [Token<'t>]| {
        let is_text = |token: &Token| token.kind != Char(' ');
        let end = piece.iter().rposition(is_text).map_or(0, |last| last + 1);
        &piece[piece.iter().position(is_text).unwrap_or(0)..end]
    };
    tokens.split(separates).map(trimmed).collect()
}

fn unbraced<'a, 't>(tokens: &'a [Token<'t>]) -> &'a [Token<'t>] {
    match tokens {
        [first, inner @ .., last]
            if (first.kind, last.kind) == (Char('{'), Char('}'))
                && inner.iter().find(|t| matches!(t.kind, Char('{' | '}'))).map(|t| t.kind)
                    != Some(Char('}')) =>
        {
            inner
        }
        _ => tokens,
    }
}
