//! A monoid as a document, and its elements as CSV.

use super::{Notation, PRINTED_CELLS, panel};
use crate::algorithms::algebra::green::Relation;
use crate::automata::{Automaton, ClassId, ElementId};
use crate::budget::{Bounded, Budget, Limit};
use crate::explain::monoid::{self as tables, captions, class_name};
use crate::explain::{Cell, Panel, Scene, View, prose};
use crate::formats::{csv_text, inert};
use crate::language::monoid::SyntacticMonoid;

/// The minimal DFA, the elements, the multiplication table and the egg boxes.
pub(crate) fn document(
    monoid: &SyntacticMonoid,
    title: &str,
    notation: &dyn Notation,
    budget: &Budget,
) -> Bounded<String> {
    let remark = |text: &str| notation.lines("", &[Cell::plain(text)]);
    let shown = |view: View| panel(notation, &Panel { title: String::new(), view });
    let minimal = Automaton::from(monoid.dfa().clone());
    let mut out = notation.opening(title);
    out += &remark(&format!("It is {}.", tables::shape(monoid)));
    out += &notation.heading("The minimal DFA");
    out += &shown(Scene::new(&minimal).into());
    out += &notation.heading("Elements");
    out += &remark("Each by its first shortest word, with where it takes each state.");
    if let Some(note) = captions::letters(monoid, 100) {
        out += &remark(&note);
    }
    out += &shown(tables::elements(monoid).into());
    out += &notation.heading("Multiplication table");
    out += &remark("Row times column.");
    out += &shown(tables::products(monoid).into());
    out += &notation.heading("Egg boxes");
    if monoid.len() > PRINTED_CELLS {
        out +=
            &remark("(too many elements to print; a .csv file has them all, with their classes)");
    } else {
        out += &remark(
            "A box is a D-class, a row an R-class, a column an L-class and a cell an H-class. A \
             star marks an idempotent.",
        );
        let boxes = monoid.green().boxes();
        for (class, &egg_box) in ClassId::range(boxes.len()).zip(boxes) {
            budget.checkpoint()?;
            let shape = tables::box_shape(monoid, egg_box);
            let title = format!("{}, {shape}", class_name(Relation::D, class));
            out += &notation.table(&title, &tables::egg_box(monoid, egg_box, 400));
        }
    }
    Ok(out + &notation.closing())
}

/// A record for each element, with its whole word, its map and its classes. It starts with a
/// byte-order mark, without which Excel misreads `ε`.
pub(crate) fn csv(monoid: &SyntacticMonoid, budget: &Budget) -> Bounded<String> {
    const RECORDS_AT_ONCE: usize = 256;
    let names = monoid.dfa().names();
    let states: Vec<String> = (monoid.dfa().states())
        .map(|state| inert(names.meaning(state).unwrap_or_else(|| names.get(state))))
        .collect();
    let mut header = vec!["element".into()];
    header.extend(states.iter().map(|state| format!("from {state}")));
    header.extend(["accepted", "idempotent"].map(String::from));
    header.extend(Relation::ALL.map(|relation| format!("{relation}-class")));
    let record = |element: ElementId| {
        let mut record = vec![tables::whole_name(monoid, element)];
        record.extend(monoid.map(element).iter().map(|&state| states[state].clone()));
        let truths = [monoid.is_accepting(element), monoid.is_idempotent(element)];
        record.extend(truths.map(|holds| prose::either(holds, "yes", "no").into()));
        let number = |relation| monoid.green().class(relation, element).index() + 1;
        record.extend(Relation::ALL.map(|relation| number(relation).to_string()));
        record
    };
    let mut out = format!("\u{feff}{}", csv_text(std::iter::once(header)));
    let mut elements = monoid.elements();
    while elements.len() > 0 {
        let records = csv_text(elements.by_ref().take(RECORDS_AT_ONCE).map(record));
        budget.spend(records.len())?;
        out += &records;
        budget.check(Limit::FileSize, out.len())?;
    }
    Ok(out)
}
