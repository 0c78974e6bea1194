//! The headings of a document, whether Markdown, LaTeX or plain words mark them.

use crate::formats::tuple::declaration::{declarations, part_named, plain_line};
use crate::formats::{latex, markdown, tuple};
use crate::syntax::vocabulary::{is_among, words_of};

/// The level of `Problem 2` where no markup gives it one. List items lie deeper.
const PROBLEM_LEVEL: usize = 7;
const ITEM_LEVEL: usize = 10;

const PROBLEM_WORDS: [&str; 20] = [
    "problem",
    "exercise",
    "question",
    "task",
    "example",
    "prob",
    "ex",
    "aufgabe",
    "übung",
    "ejercicio",
    "problema",
    "exercício",
    "questão",
    "exercice",
    "esercizio",
    "zadanie",
    "opgave",
    "oppgave",
    "задача",
    "задание",
];
/// Words of a heading that says what follows, but not which problem it is about.
const GENERIC_WORDS: [&str; 19] = [
    "solution",
    "answer",
    "diagram",
    "state",
    "states",
    "graph",
    "table",
    "transition",
    "formal",
    "definition",
    "the",
    "my",
    "picture",
    "figure",
    "description",
    "function",
    "lösung",
    "solución",
    "solução",
];

#[derive(Clone, Debug)]
pub(super) struct Heading {
    pub line: usize,
    /// A heading ends those of the same or a greater level.
    pub level: usize,
    /// It is empty at the end of a list, which only ends the last item.
    pub text: String,
}

impl Heading {
    pub(super) fn is_item(&self) -> bool {
        self.level >= ITEM_LEVEL
    }

    pub(super) fn is_generic(&self) -> bool {
        let words = words_of(&self.text);
        !self.is_item()
            && (part_named(&self.text).is_some()
                || words.iter().all(|word| GENERIC_WORDS.contains(&&**word)))
    }

    /// Whether it starts a numbered problem, so that nothing outside it is about its automata.
    pub(super) fn is_problem(&self) -> bool {
        problem(&self.text).is_some()
    }
}

/// The `Problem 2` or `P2` that `line` starts with.
pub(super) fn problem(line: &str) -> Option<&str> {
    let number = line.find(|c: char| c.is_ascii_digit()).filter(|&at| at < 24)?;
    let word = line[..number].trim_end_matches([' ', '#', '.']);
    let end = line[number..]
        .find(|c: char| !c.is_alphanumeric() && c != '.')
        .map_or(line.len(), |end| number + end);
    let is_short = word == "P"
        && (end == line.len()
            || line[end..].starts_with([':', ')', ' ']) && !line[end..].contains([',', '>']));
    (is_short || is_among(word, &PROBLEM_WORDS)).then(|| line[..end].trim_end_matches('.'))
}

/// The `(b)`, `b)` or `2.` that `line` starts with, and whether it is a number.
pub(super) fn item(line: &str) -> Option<(&str, bool)> {
    let marker = line.split(' ').next()?;
    let inner = marker.strip_suffix([')', '.'])?;
    let inner = inner.strip_prefix('(').unwrap_or(inner);
    let is_number =
        (1..=2).contains(&inner.len()) && inner.bytes().all(|byte| byte.is_ascii_digit());
    let is_letter = inner.len() == 1 && inner.bytes().all(|byte| byte.is_ascii_lowercase());
    (is_number || is_letter).then_some((marker, is_number))
}

/// The text in the brackets that `text` starts with, and what follows them.
fn argument(text: &str, open: char, close: char) -> Option<(&str, &str)> {
    let inner = text.trim_start().strip_prefix(open)?;
    let mut depth = 1;
    let end = inner.find(|c| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    })?;
    Some((&inner[..end], &inner[end + 1..]))
}

/// Finds the headings in the lines of prose, which it is given in order.
#[derive(Default)]
pub(super) struct Headings {
    pub found: Vec<Heading>,
    /// For each open LaTeX list, the items so far if it is numbered.
    lists: Vec<Option<usize>>,
    problems: usize,
}

impl Headings {
    fn add(&mut self, line: usize, level: usize, text: &str) {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        self.found.push(Heading { line, level, text: text.chars().take(120).collect() });
    }

    pub(super) fn take(&mut self, line: usize, text: &str) {
        const LONGEST: usize = 2_000;
        let text = text.char_indices().nth(LONGEST).map_or(text, |(end, _)| &text[..end]);
        let before = self.found.len();
        for (at, _) in text.match_indices('\\') {
            self.take_command(line, &text[at + 1..]);
        }
        if self.found.len() > before {
            return;
        }
        if let Some((level, title)) = markdown::heading(text.trim_start()) {
            return self.add(line, level, &plain(title));
        }
        let shown = plain(text.trim_start().trim_start_matches("\\noindent"));
        let shown = shown.trim_start_matches(['-', '*', '_', ' ']);
        // The parts of a five-tuple may be numbered too.
        let states_something = || {
            let line = plain_line(text);
            !declarations(&line).is_empty() || tuple::has_move(&line)
        };
        if let Some(name) = problem(shown).filter(|name| name.len() > 3 || !states_something()) {
            self.add(line, PROBLEM_LEVEL, name);
        } else if is_bold(text) && !states_something() && !shown.contains(['*', '+']) {
            self.add(line, PROBLEM_LEVEL + 1, shown.trim_end_matches(':'));
        } else if let Some((marker, is_number)) = item(shown).filter(|_| !states_something()) {
            self.add(line, ITEM_LEVEL + usize::from(!is_number), marker);
        }
    }

    /// `text` follows a backslash.
    fn take_command(&mut self, line: usize, text: &str) {
        const SECTIONS: [&str; 5] =
            ["chapter", "section", "subsection", "subsubsection", "paragraph"];
        let (command, rest) =
            text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count());
        let (environment, rest) = match argument(rest, '{', '}') {
            Some((name, rest)) if command == "begin" || command == "end" => {
                (name.trim_end_matches('*'), rest)
            }
            _ => ("", rest.trim_start_matches('*')),
        };
        let (optional, rest) = argument(rest, '[', ']').unwrap_or(("", rest));
        let given = argument(rest, '{', '}').map_or("", |own| own.0);
        let is_list =
            ["enumerate", "itemize", "description", "parts", "subparts"].contains(&environment);
        let problem_word = if command == "begin" { environment } else { command };
        if let Some(level) = SECTIONS.iter().position(|own| *own == command) {
            self.add(line, level, &latex::shown(given));
        } else if command == "begin" && is_list {
            self.lists.push((environment != "itemize").then_some(0));
        } else if command == "end" && is_list {
            if let Some(Some(_)) = self.lists.pop() {
                self.add(line, ITEM_LEVEL + self.lists.len(), "");
            }
        } else if words_of(problem_word)
            .last()
            .is_some_and(|word| word != "ex" && PROBLEM_WORDS.contains(&&**word))
        {
            self.problems += 1;
            // In the exam class, the optional argument gives the points.
            let title = latex::shown(if given.is_empty() && command != "question" {
                optional
            } else {
                given
            });
            let text = match title.split(' ').next() {
                Some(first)
                    if first.starts_with(|c: char| c.is_ascii_digit()) && !title.contains("p") =>
                {
                    format!("Problem {title}")
                }
                _ if problem(&title).is_some() => title,
                _ => format!("Problem {} {title}", self.problems),
            };
            self.add(line, PROBLEM_LEVEL, &text);
        } else if ["item", "part", "subpart"].contains(&command) {
            let depth = self.lists.len().saturating_sub(1);
            let is_lettered = command != "item" || self.lists.iter().flatten().count() > 1;
            let Some(Some(items)) = self.lists.last_mut() else { return };
            *items += 1;
            let marker = match ('a'..='z').nth(*items - 1) {
                _ if command == "item" && !optional.is_empty() => latex::shown(optional),
                Some(letter) if is_lettered => format!("({letter})"),
                _ => format!("{items}."),
            };
            let shown = plain_line(rest);
            if declarations(&shown).is_empty() && !tuple::has_move(&shown) {
                self.add(
                    line,
                    ITEM_LEVEL + depth,
                    problem(&plain(rest)).filter(|_| depth == 0).unwrap_or(&marker),
                );
            }
        }
    }
}

/// Whether a short line is all in Markdown's bold type.
fn is_bold(line: &str) -> bool {
    let inner = line.trim().strip_prefix("**").and_then(|rest| rest.strip_suffix("**"));
    inner.is_some_and(|inner| inner.len() < 60 && !inner.contains("**"))
}

fn plain(text: &str) -> String {
    crate::syntax::vocabulary::plain_tex(&markdown::without_emphasis(text)).trim().into()
}

/// The headings that `line` stands under, the outermost first.
pub(super) fn above(headings: &[Heading], line: usize) -> Vec<&Heading> {
    let mut level = usize::MAX;
    let earlier = headings[..headings.partition_point(|own| own.line <= line)].iter().rev();
    let mut path: Vec<&Heading> = earlier
        .filter(|own| {
            own.level < level && {
                level = own.level;
                true
            }
        })
        .collect();
    path.retain(|own| !own.text.is_empty());
    path.reverse();
    path
}

/// What to call a part under `path`: its problem, or else its nearest real heading, and what lies below that.
pub(super) fn title(path: &[&Heading]) -> String {
    let telling: Vec<&&Heading> = path.iter().filter(|own| !own.is_generic()).collect();
    let first = telling
        .iter()
        .rposition(|own| own.is_problem())
        .or_else(|| telling.iter().rposition(|own| !own.is_item()));
    let texts: Vec<&str> = telling[first.unwrap_or(0)..].iter().map(|own| &*own.text).collect();
    if texts.is_empty() {
        path.last().map_or(String::new(), |own| own.text.clone())
    } else {
        texts.join(" ")
    }
}
