//! What is said of the cell under the cursor, in each of a monoid's tables.

use super::{class_name, name};
use crate::algorithms::algebra::green::Relation;
use crate::algorithms::algebra::monoid::Monoid;
use crate::automata::{ElementId, StateId};
use crate::explain::prose;
use crate::language::Side;
use crate::language::monoid::SyntacticMonoid;
use crate::text::counted;

/// Equations between longer words would bury what a cell's caption says.
const EQUATED_LETTERS: usize = 10;

/// `a stands for [a-z]`, if the element is that of a class or of several letters.
fn letters_of(monoid: &Monoid, element: ElementId) -> Option<String> {
    let alphabet = monoid.dfa().alphabet();
    let letters = alphabet.letters().filter(|&letter| monoid.element_of(&[letter]) == element);
    let letters: Vec<_> = letters.collect();
    let first = *letters.first()?;
    (letters.len() > 1 || alphabet.symbol(first).is_class()).then(|| {
        let shown = prose::and(letters.iter().map(|&letter| alphabet.shown(Some(letter))));
        format!("{} stands for {shown}", alphabet.spell(&[first]))
    })
}

/// A sentence on the first letters that stand for others too, if any do.
pub(crate) fn letters(monoid: &Monoid, most: usize) -> Option<String> {
    let elements = monoid.right_row(Monoid::IDENTITY).iter();
    let mut notes = elements.filter_map(|&element| letters_of(monoid, element));
    let named: Vec<String> = notes.by_ref().take(most).collect();
    let more = prose::either(notes.next().is_some(), "; and so on", "");
    (!named.is_empty())
        .then(|| format!("Of letters that act alike, one is used: {}{more}.", named.join("; ")))
}

/// `ab·a = a`.
fn equation(monoid: &Monoid, x: ElementId, y: ElementId) -> String {
    let [x, y, product] = [x, y, monoid.multiply(x, y)].map(|element| name(monoid, element));
    format!("{x}·{y} = {product}")
}

/// What `element` does to `state`; with no state, what it is.
pub(crate) fn element(
    monoid: &SyntacticMonoid,
    element: ElementId,
    state: Option<StateId>,
) -> String {
    let dfa = monoid.dfa();
    let word = name(monoid, element);
    let state_name = |state| prose::name(dfa.names(), state);
    let from = state.unwrap_or(dfa.start());
    let [source, target] = [from, monoid.map(element)[from]].map(state_name);
    let effect = if from == dfa.start() {
        let verdict = prose::either(
            monoid.is_accepting(element),
            "final, so they are",
            "not final, so none is",
        );
        format!("They take the start, {source}, to {target}, which is {verdict} accepted.")
    } else {
        format!("They take {source} to {target}.")
    };
    let square = equation(monoid, element, element);
    let role = match element {
        Monoid::IDENTITY => "It is the identity: it changes no product.".into(),
        _ if monoid.zero() == Some(element) => {
            format!("It is the zero: every product with it is {word}.")
        }
        _ if monoid.is_idempotent(element) => format!("It is idempotent: {square}."),
        _ => format!("Its square is {square}."),
    };
    let alike = letters_of(monoid, element).map(|note| format!(" The letter {note}."));
    let key = dfa.names().meaning(from).map(|meaning| format!(" {source} stands for {meaning}."));
    format!(
        "This element is all words that move the minimal DFA's states as {word} does. {effect} \
         {role}{}{}",
        alike.unwrap_or_default(),
        key.unwrap_or_default()
    )
}

pub(crate) fn product(monoid: &Monoid, x: ElementId, y: ElementId) -> String {
    let equation = equation(monoid, x, y);
    let product = monoid.multiply(x, y);
    if x == Monoid::IDENTITY || y == Monoid::IDENTITY {
        return format!("Row times column: {equation}, since the empty word moves no state.");
    }
    let is_spelled_so = monoid.letters(x).chain(monoid.letters(y)).eq(monoid.letters(product));
    let [x, y, product] = [x, y, product].map(|element| name(monoid, element));
    if is_spelled_so {
        format!("Row times column: {equation}. No earlier word moves the states as {product} does.")
    } else {
        format!(
            "Row times column: {equation}. Reading {x} and then {y} moves every state as \
             {product} does, so either may replace the other inside any word."
        )
    }
}

/// The H-class of `element`: whether it is a group, and why it has its row and its column.
pub(crate) fn cell(monoid: &SyntacticMonoid, element: ElementId) -> String {
    let green = monoid.green();
    let h_class = green.class(Relation::H, element);
    let members = green.members(h_class);
    let idempotent = monoid.idempotent_in(h_class);
    let chosen = idempotent.unwrap_or(members[0]);
    let is_short = monoid.word_length(chosen) <= EQUATED_LETTERS;
    let square = match idempotent {
        _ if is_short => equation(monoid, chosen, chosen),
        Some(_) => "it is its own square".into(),
        None => "the square of each member".into(),
    };
    let mut sentences = vec![match idempotent {
        Some(_) => format!(
            "* marks an idempotent: {square}. So this cell (H-class) is a group of {}.",
            counted(members.len(), "element")
        ),
        None => format!("This cell (H-class) is no group: {square} lies outside it."),
    }];
    sentences.extend(
        [Side::Right, Side::Left].into_iter().filter_map(|side| line(monoid, chosen, side)),
    );
    let own = green.class(Relation::D, chosen);
    let products = monoid.right_row(chosen).iter().chain(monoid.left_row(chosen));
    let mut below: Vec<_> = products.map(|&product| green.class(Relation::D, product)).collect();
    below.retain(|&class| class != own);
    below.sort_unstable();
    below.dedup();
    if !below.is_empty() {
        let classes = prose::and(below.into_iter().map(|class| class_name(Relation::D, class)));
        sentences.push(format!("A letter more can lead down to {classes}, with no way back."));
    } else if own.index() + 1 == green.count(Relation::D) {
        sentences.push("No product leads out of this box (D-class).".into());
    }
    sentences.join(" ")
}

/// Why `element` shares its row, or for the left side its column, with the cell beside it.
fn line(monoid: &SyntacticMonoid, element: ElementId, side: Side) -> Option<String> {
    let green = monoid.green();
    let egg_box = green.boxes()[green.class(Relation::D, element)];
    let (row, column) = green.place(element);
    let beside = |at: usize, count| (count > 1).then(|| at.checked_sub(1).unwrap_or(1));
    let (cell, line, end) = match side {
        Side::Right => {
            (egg_box.cell(row, beside(column, egg_box.columns)?), "row (R-class)", "right")
        }
        Side::Left => {
            (egg_box.cell(beside(row, egg_box.rows)?, column), "column (L-class)", "left")
        }
    };
    let other = monoid.idempotent_in(cell).unwrap_or(green.members(cell)[0]);
    let way = |from, to| {
        if monoid.word_length(from) > EQUATED_LETTERS {
            return None;
        }
        let factor = monoid.factor(from, to, side)?;
        Some(match side {
            Side::Right => equation(monoid, from, factor),
            Side::Left => equation(monoid, factor, from),
        })
    };
    let reason = match way(element, other).zip(way(other, element)) {
        Some((there, back)) => format!("{there} and {back}"),
        None => format!("letters on the {end} turn each into the other"),
    };
    Some(format!("Same {line} as {}: {reason}.", name(monoid, other)))
}
