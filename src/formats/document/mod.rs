//! A LaTeX, Markdown or HTML file as a list of parts: its pictures, tables, code blocks, five-tuples
//! and expressions. Each part goes to the reader of its own format, with the prose around it.

mod expressions;
mod headings;
mod outline;
mod pieces;
mod prose_ranges;

use std::path::Path;

use super::catalogue::{DESIGNER, Holds, LATEX, TABLE, TUPLE};
use super::error::{Excerpt, LineError, ReadFault};
use super::notices::Notices;
use super::prose::Surroundings;
use super::readings::{read_as, read_detected};
use super::{
    Content, Loaded, Part, Reading, Remedy, automaton, detect, html, markdown, tables, tuple,
};
use crate::budget::Budget;
use crate::language::Plan;
use crate::language::compare::{Relation, compare};

use headings::Heading;
use outline::{Outline, Role};
use pieces::{Piece, PieceKind};
use prose_ranges::Landmarks;

/// The work that it may take to see that two parts of a document have the same words.
const COMPARISON_WORK: u64 = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Markup {
    Latex,
    Markdown,
    Html,
}

pub(super) struct Document {
    markup: Markup,
    outline: Outline,
    headings: Vec<Heading>,
    /// In order.
    pieces: Vec<Piece>,
    /// See [`html::lines_with_lost_stars`].
    lost_stars: Vec<usize>,
}

/// Whether plain text is a document: it has a block with a signature, or several numbered problems
/// with a part each.
pub(super) fn recognizes(text: &str) -> bool {
    const LARGEST: usize = 1 << 20;
    if text.len() > LARGEST {
        return false;
    }
    let is_numbered = |line: &&str| {
        headings::problem(line.trim_start_matches(['#', '*', ' '])).is_some()
            || line.contains(' ') && headings::item(line).is_some()
    };
    let has_problems = text.lines().filter(is_numbered).nth(1).is_some();
    let has_html = html::has_content(text);
    let may_be_one = has_problems || has_html || text.lines().any(markdown::is_fence);
    may_be_one
        && Document::of(text, Markup::Markdown, &Budget::default()).is_ok_and(|document| {
            let pieces = &document.pieces;
            pieces.len() > 1
                || pieces.iter().any(|own| {
                    has_html || matches!(own.kind, PieceKind::Drawing(_) | PieceKind::Picture(_))
                })
        })
}

/// What came of reading one piece.
struct Attempt<'a> {
    content: Result<Content, LineError>,
    notices: Notices<'a>,
}

impl Document {
    pub(super) fn of(text: &str, markup: Markup, budget: &Budget) -> Result<Self, LineError> {
        let mut outline = Outline::of(text, markup, budget)?;
        let mut pieces = pieces::figures(text, markup, &mut outline, budget)?;
        let mut headings = headings::Headings::default();
        for (line, text) in outline.prose() {
            budget.spend(64 * text.len())?;
            headings.take(line, text);
        }
        pieces.extend(pieces::in_prose(&outline, markup, &headings.found, &pieces, budget)?);
        pieces.sort_by_key(|piece| *piece.lines.start());
        // Finding the prose of each part goes through the headings, and reading it through the lines.
        budget.spend(pieces.len().saturating_mul(outline.len() + 8 * headings.found.len()))?;
        let lost_stars = html::lines_with_lost_stars(text);
        Ok(Self { markup, outline, headings: headings.found, pieces, lost_stars })
    }

    /// Reads the pieces that `is_wanted` picks by their places.
    fn attempts<'a>(
        &self,
        is_wanted: impl Fn(usize) -> bool,
        reading: &Reading<'a>,
    ) -> Result<Vec<Attempt<'a>>, LineError> {
        let prose = &self.outline.prose();
        let lines_of = |keeps: &dyn Fn(&Piece) -> bool| {
            Vec::from_iter(self.pieces.iter().filter(|own| keeps(own)).map(|own| own.lines.clone()))
        };
        let takes_marks = |own: &Piece| !matches!(own.kind, PieceKind::Expression(_));
        let all = lines_of(&takes_marks);
        reading.budget.spend(prose.iter().map(|line| 16 * line.1.len()).sum())?;
        let landmarks = Landmarks::new(prose, &self.headings, &all);
        let kinds =
            [all, lines_of(&Piece::is_table), lines_of(&|own| takes_marks(own) && !own.is_table())];
        let ranges = kinds.each_ref().map(|parts| landmarks.ranges(parts));
        let mut attempts = Vec::new();
        for (_, piece) in self.pieces.iter().enumerate().filter(|own| is_wanted(own.0)) {
            let among = |kind: usize| {
                kinds[kind]
                    .iter()
                    .position(|own| *own == piece.lines)
                    .map_or(piece.lines.clone(), |at| ranges[kind][at].clone())
            };
            let surroundings = &Surroundings {
                prose,
                place: piece.lines.clone(),
                own: among(0),
                shared: among(if piece.is_table() { 1 } else { 2 }),
            };
            let mut own = Reading {
                notices: reading.notices.fresh(),
                surroundings: Some(surroundings),
                ..*reading
            };
            let content = self.read_piece(piece, &mut own);
            let mut notices = reading.notices.fresh();
            notices.extend(own.notices);
            attempts.push(self.in_file(Attempt { content, notices }, Some(piece.anchor))?);
        }
        Ok(attempts)
    }

    fn read_piece(&self, piece: &Piece, reading: &mut Reading) -> Result<Content, LineError> {
        let named =
            reading.options.format.filter(|format| matches!(format.holds, Holds::Language(_)));
        let (format, text) = match &piece.kind {
            PieceKind::Picture(picture) => {
                let format = if picture.is_from_designer() { &DESIGNER } else { &LATEX };
                return automaton::checked(
                    Content::Automaton(picture.automaton(reading)?),
                    format,
                    reading,
                );
            }
            PieceKind::Expression(own) => {
                if own.unread.is_some() {
                    reading.notices.add(
                        own.unread,
                        "this line may hold the answer or a part of it, and it was not read",
                    );
                }
                (&super::catalogue::EXPRESSION, "\n".repeat(piece.lines.start() - 1) + &own.text)
            }
            PieceKind::Drawing(format) | PieceKind::Listing(format) => {
                (*format, self.outline.text(&piece.lines, |_| true))
            }
            PieceKind::Prose(format) => {
                (*format, self.outline.text(&piece.lines, |role| role == Role::Prose))
            }
        };
        if matches!(piece.kind, PieceKind::Expression(_)) && text.contains(['Σ', '∑'])
            || text.contains("\\Sigma") && format.is_expression()
        {
            let letters = super::prose::alphabet(reading)?;
            let options = &super::ReadOptions {
                alphabet: (!letters.is_empty()).then(|| letters.into_iter().collect()),
                ..reading.options.clone()
            };
            let mut own = Reading { options, notices: reading.notices.fresh(), ..*reading };
            let content = read_as(named.unwrap_or(format), &text, &mut own);
            reading.notices.extend(own.notices);
            return content;
        }
        read_as(named.unwrap_or(format), &text, reading)
    }

    /// `attempt` with the file's own line numbers, and with `anchor` where it names no line. A limit or a cancellation ends all reading.
    fn in_file<'a>(
        &self,
        mut attempt: Attempt<'a>,
        anchor: Option<usize>,
    ) -> Result<Attempt<'a>, LineError> {
        let line_in_file =
            |line: Option<usize>| line.or(anchor).map(|line| self.outline.line_in_file(line));
        attempt.notices.renumber(line_in_file);
        let is_own = |&&line: &&usize| line_in_file(None).is_none_or(|own| own == line);
        if let Ok(Content::Regex(_) | Content::Words(_)) = attempt.content
            && let Some(&line) = self.lost_stars.iter().find(is_own)
        {
            attempt.notices.add(
                Some(line),
                "italics begin inside a word here, so two stars may have been lost",
            );
        }
        if let Err(error) = &mut attempt.content {
            error.line = line_in_file(error.line);
            error.clone().unless_stopped()?;
        }
        Ok(attempt)
    }

    fn line(&self, piece: &Piece) -> usize {
        self.outline.line_in_file(piece.anchor)
    }

    fn headings(&self, piece: &Piece) -> Vec<&Heading> {
        headings::above(&self.headings, piece.anchor)
    }

    pub(super) fn parts(&self, file: &str, reading: &Reading) -> Result<Vec<Part>, LineError> {
        let part = |(piece, Attempt { content, notices }): (&Piece, Attempt)| {
            let path = self.headings(piece);
            Part {
                heading: headings::title(&path),
                headings: path.iter().map(|own| own.text.clone()).collect(),
                line: self.line(piece),
                loaded: content
                    .map(|content| Loaded { content, notices: notices.finish() })
                    .map_err(|error| error.in_file(file)),
            }
        };
        Ok(self.pieces.iter().zip(self.attempts(|_| true, reading)?).map(part).collect())
    }

    /// The part that the options name, or else the first automaton.
    pub(super) fn read(&self, reading: &mut Reading) -> Result<Content, LineError> {
        let found = self.pieces.len();
        let Attempt { content, notices } = match reading.options.part {
            Some(asked) if asked > found.max(1) => {
                return Err(ReadFault::NoPart { asked, found: found.max(1) }.into());
            }
            _ if found == 0 => self.read_as_one(reading)?,
            Some(asked) => self
                .attempts(|at| at + 1 == asked, reading)?
                .pop()
                .ok_or(ReadFault::NoPart { asked, found })?,
            None => self.first(reading)?,
        };
        reading.notices.extend(notices);
        content
    }

    /// For a document in which no part stands out. A five-tuple may be spread all over it.
    fn read_as_one<'a>(&self, reading: &Reading<'a>) -> Result<Attempt<'a>, LineError> {
        let text = &self.outline.text(&(1..=self.outline.len()), |role| role != Role::Hidden);
        let mut own = Reading { notices: reading.notices.fresh(), ..*reading };
        let named =
            reading.options.format.filter(|format| matches!(format.holds, Holds::Language(_)));
        let detected = || detect::identify(text, Path::new("")).0;
        let has_markup = self.markup == Markup::Markdown && !self.outline.blocks.is_empty();
        let content = match named {
            Some(format) => read_as(format, text, &mut own),
            None if self.markup != Markup::Latex
                && !has_markup
                && !matches!(detected().holds, Holds::Document(_))
                && (self.markup == Markup::Html || detected().name != "words") =>
            {
                read_detected(text, text, Path::new(""), &mut own)
            }
            None if !tables::recognizes(text) && tuple::recognizes(text) => {
                read_as(&TUPLE, text, &mut own)
            }
            None if self.markup == Markup::Latex && !tables::recognizes(text) => {
                Err(ReadFault::syntax(
                    "a tikzpicture with `\\node[state]`, a transition table or a five-tuple",
                    "",
                )
                .into())
            }
            None => read_as(&TABLE, text, &mut own),
        };
        self.in_file(Attempt { content, notices: own.notices }, None)
    }

    /// The first part of the most telling kind, with a notice if another part says something else.
    fn first<'a>(&self, reading: &Reading<'a>) -> Result<Attempt<'a>, LineError> {
        let mut attempts = self.attempts(|_| true, reading)?;
        let rank = |at: usize| {
            let piece = &self.pieces[at];
            let completeness = match &attempts[at].content {
                Ok(Content::Automaton(automaton)) => {
                    1 + u8::from(automaton.finals().next().is_some())
                }
                _ => 0,
            };
            match &piece.kind {
                PieceKind::Picture(picture)
                    if self.markup == Markup::Latex
                        && picture.likeness() == super::tikz::Likeness::Automaton =>
                {
                    (3, 0, false)
                }
                PieceKind::Picture(_) if self.markup == Markup::Latex => (1, 0, false),
                PieceKind::Expression(own) => (0, 0, own.is_announced),
                _ => (2, completeness, piece.is_table()),
            }
        };
        let chosen =
            (0..attempts.len()).rev().max_by_key(|&at| rank(at)).ok_or(ReadFault::Empty)?;
        let Attempt { mut content, mut notices } = attempts.remove(chosen);
        let others = (0..self.pieces.len()).filter(|&at| at != chosen);
        let differing = others
            .clone()
            .zip(&attempts)
            .find(|(_, other)| !has_same_words(&content, &other.content, reading.budget));
        others.for_each(|at| notices.offer(Remedy::Part(at + 1)));
        match (differing, &mut content) {
            (Some((other, _)), Ok(_)) => {
                let title = headings::title(&self.headings(&self.pieces[chosen]));
                let title =
                    if title.is_empty() { title } else { format!(" ({})", Excerpt::from(&*title)) };
                let text = format!(
                    "part {} of {}{title} was read; the one at line {} is different",
                    chosen + 1,
                    self.pieces.len(),
                    self.line(&self.pieces[other])
                );
                notices
                    .add(Some(self.line(&self.pieces[chosen])), &text)
                    .advise(Remedy::Part(other + 1), "reads that one");
            }
            (Some((other, _)), Err(error)) if error.advice.is_none() => {
                *error = error
                    .clone()
                    .advising(Remedy::Part(other + 1), "reads another part of the document")
            }
            _ => {}
        }
        Ok(Attempt { content, notices })
    }
}

fn has_same_words(
    first: &Result<Content, LineError>,
    second: &Result<Content, LineError>,
    budget: &Budget,
) -> bool {
    let budget = &budget.limited_to(COMPARISON_WORK);
    let language = |content: &Result<Content, LineError>| {
        content.as_ref().ok()?.clone().into_language(budget).ok()
    };
    language(first).zip(language(second)).is_some_and(|(first, second)| {
        matches!(compare(&first, &second, Relation::Equal, &Plan::new(budget)), Ok(None))
    })
}
