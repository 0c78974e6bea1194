//! The tables of a regular language's Myhill-Nerode classes.

use super::render::grid_lines;
use super::{Cell, Grid, Ink, describe, prose};
use crate::language::Form;
use crate::language::states::NerodeClass;

/// `[ab]`, after its first word.
pub(crate) fn name(class: &NerodeClass) -> String {
    format!("[{}]", describe::member(&class.first))
}

pub(crate) fn expression(class: &NerodeClass) -> String {
    match class.words.form() {
        Form::Regex(regex) => regex.to_string(),
        _ => describe::language(&class.words),
    }
}

/// A row for each class, with its words.
pub(crate) fn class_grid(classes: &[NerodeClass]) -> Grid<'_> {
    Grid::titled(classes.len(), ["in L", "words"], |row, column| match column {
        0 => Cell::plain(prose::either(classes[row].is_inside, "yes", "no")),
        _ => Cell::plain(expression(&classes[row])),
    })
    .with_labels(|row| Cell::plain(name(&classes[row])))
}

/// The place of a pair of classes when they are taken row by row.
pub(crate) fn pair_place(later: usize, earlier: usize) -> usize {
    later * later.saturating_sub(1) / 2 + earlier
}

/// For each pair of classes the suffix that separates them, up to the pair at the place `last`.
pub(crate) fn suffix_grid(classes: &[NerodeClass], last: Option<usize>) -> Grid<'_> {
    let size = classes.len().saturating_sub(1);
    let cell = move |row: usize, column: usize| {
        let place = pair_place(row + 1, column);
        match classes[row + 1].suffixes.get(column) {
            None => Cell::blank(),
            Some(_) if last.is_some_and(|last| place > last) => Cell::new("·", Ink::Faint),
            // The brackets of a lit cell would make it look like a class.
            Some(suffix) if last == Some(place) => {
                Cell::new(describe::member(suffix), Ink::Related)
            }
            Some(suffix) => Cell::plain(describe::member(suffix)),
        }
    };
    Grid::new(size, size, cell)
        .with_header(|column| Cell::plain(name(&classes[column])))
        .with_labels(|row| Cell::plain(name(&classes[row + 1])))
}

/// Both tables, as text.
pub(crate) fn text(classes: &[NerodeClass]) -> String {
    let mut lines = grid_lines(&class_grid(classes));
    if classes.len() > 1 {
        lines.push("separating suffixes:".into());
        lines.extend(grid_lines(&suffix_grid(classes, None)));
    }
    lines.join("\n")
}
