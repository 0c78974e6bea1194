//! A monoid's elements by name, and its tables. A cell costs the same however large the monoid.

pub(crate) mod captions;

use super::{Cell, Grid, prose};
use crate::algorithms::algebra::green::{EggBox, Relation};
use crate::algorithms::algebra::monoid::Monoid;
use crate::automata::{ClassId, Dfa, ElementId, StateId};
use crate::language::monoid::SyntacticMonoid;
use crate::syntax::table;
use crate::text::{counted, grouped};

/// An element with a longer word is named by the word's start and its own number.
pub(super) const NAME_LETTERS: usize = 24;

/// The element's first shortest word, as a set literal holds it.
pub(crate) fn whole_name(monoid: &Monoid, element: ElementId) -> String {
    monoid.dfa().alphabet().spell(&monoid.word(element)).to_string()
}

/// [`whole_name`], or `aaaaaaaa…#31` for the 31st element if its word is long.
pub(crate) fn name(monoid: &Monoid, element: ElementId) -> String {
    if monoid.word_length(element) <= NAME_LETTERS {
        return whole_name(monoid, element);
    }
    let start: Vec<_> = monoid.letters(element).take(NAME_LETTERS / 3).collect();
    format!("{}…#{}", monoid.dfa().alphabet().spell(&start), element.index() + 1)
}

/// `{ε, a, b}`, or its first members.
fn set(monoid: &Monoid, elements: impl ExactSizeIterator<Item = ElementId>) -> String {
    format!("{{{}}}", prose::some(elements.map(|element| name(monoid, element)), ", "))
}

/// `D3`. Classes are counted from 1.
pub(crate) fn class_name(relation: Relation, class: ClassId) -> String {
    format!("{relation}{}", class.index() + 1)
}

/// `a monoid of 6 elements, with 4 idempotents and 3 D-classes`.
pub(crate) fn shape(monoid: &SyntacticMonoid) -> String {
    let boxes = monoid.green().count(Relation::D);
    format!(
        "a monoid of {}, with {} and {} {}",
        counted(monoid.len(), "element"),
        counted(monoid.idempotent_count(), "idempotent"),
        grouped(boxes),
        prose::either(boxes == 1, "D-class", "D-classes")
    )
}

/// One line, with the first elements.
pub(crate) fn describe(monoid: &SyntacticMonoid) -> String {
    format!("{}; {}", set(monoid, monoid.elements()), shape(monoid))
}

/// A state's name behind its start and final marks.
pub(super) fn state_heading(dfa: &Dfa, state: StateId) -> Cell {
    let marks = table::marks(state == dfa.start(), dfa.is_accepting(state));
    Cell::plain(format!("{marks}{}", dfa.names().get(state)))
}

/// A row for each element: where it takes each state, and what is special about it.
pub(crate) fn elements(monoid: &SyntacticMonoid) -> Grid<'_> {
    let dfa = monoid.dfa();
    let cell = move |row, column: usize| {
        let element = ElementId::new(row);
        Cell::plain(match monoid.map(element).get(column) {
            Some(&state) => dfa.names().get(state),
            None => remarks(monoid, element),
        })
    };
    let heading = move |column| match column {
        _ if column < dfa.len() => state_heading(dfa, StateId::new(column)),
        _ => Cell::blank(),
    };
    Grid::new(monoid.len(), dfa.len() + 1, cell)
        .with_header(heading)
        .with_labels(|row| Cell::plain(name(monoid, ElementId::new(row))))
}

fn remarks(monoid: &SyntacticMonoid, element: ElementId) -> String {
    let role = match element {
        Monoid::IDENTITY => Some("identity"),
        _ if monoid.zero() == Some(element) => Some("zero"),
        _ => monoid.is_idempotent(element).then_some("idempotent"),
    };
    let verdict = monoid.is_accepting(element).then_some("accepted");
    role.into_iter().chain(verdict).collect::<Vec<_>>().join(", ")
}

/// The multiplication table: a row's element, and then a column's.
pub(crate) fn products(monoid: &Monoid) -> Grid<'_> {
    let named = |at| Cell::plain(name(monoid, ElementId::new(at)));
    let product = move |row, column| {
        named(monoid.multiply(ElementId::new(row), ElementId::new(column)).index())
    };
    Grid::new(monoid.len(), monoid.len(), product).with_header(named).with_labels(named)
}

/// The members of an H-class, its idempotent first and starred. Past `cells` they are counted.
fn egg(monoid: &SyntacticMonoid, h_class: ClassId, cells: usize) -> String {
    let members = monoid.green().members(h_class);
    let idempotent = monoid.idempotent_in(h_class);
    let others = members.iter().copied().filter(|&member| Some(member) != idempotent);
    let mut text = String::from(prose::either(idempotent.is_some(), "*", ""));
    for (nth, member) in idempotent.into_iter().chain(others).enumerate() {
        let name = name(monoid, member);
        if nth > 0 && text.chars().count() + name.chars().count() > cells {
            return format!("{text} +{}", grouped(members.len() - nth));
        }
        text.extend([prose::either(nth > 0, " ", ""), &name]);
    }
    text
}

/// One D-class, with about `cells` characters in a cell at most.
pub(crate) fn egg_box(monoid: &SyntacticMonoid, egg_box: EggBox, cells: usize) -> Grid<'_> {
    let cell = move |row, column| Cell::plain(egg(monoid, egg_box.cell(row, column), cells));
    let class = move |relation, row, column| {
        let member = monoid.green().members(egg_box.cell(row, column))[0];
        Cell::plain(class_name(relation, monoid.green().class(relation, member)))
    };
    Grid::new(egg_box.rows, egg_box.columns, cell)
        .with_header(move |column| class(Relation::L, 0, column))
        .with_labels(move |row| class(Relation::R, row, 0))
}

/// `2 × 3 cells of 1 element`.
pub(crate) fn box_shape(monoid: &SyntacticMonoid, egg_box: EggBox) -> String {
    let each = counted(monoid.green().members(egg_box.cell(0, 0)).len(), "element");
    match (egg_box.rows, egg_box.columns) {
        (1, 1) => format!("1 cell of {each}"),
        (rows, columns) => format!("{} × {} cells of {each}", grouped(rows), grouped(columns)),
    }
}
