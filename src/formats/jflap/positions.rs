//! Where a JFLAP 7 file has put its states, so that writing over it can keep the picture.

use rustc_hash::{FxHashMap, FxHashSet};

use super::xml::{self, Element};
use crate::automata::{Automaton, Move};
use crate::budget::Budget;

/// The place of each state of `automaton` in the file `text`, if that has the same state names and
/// nearly the same arrows.
pub(crate) fn positions(
    text: &str,
    automaton: &Automaton,
    budget: &Budget,
) -> Option<Vec<(f64, f64)>> {
    let root = xml::parse(text, budget).ok()?;
    let body = root.child("automaton").unwrap_or(&root);
    let field = |element: &Element, name| Some(element.child(name)?.text.trim().to_owned());
    let by_name: FxHashMap<&str, &Element> =
        body.all("state").filter_map(|state| Some((state.attribute("name")?, state))).collect();
    let drawn = |state| {
        by_name.get(&*automaton.name(state)).copied().filter(|_| by_name.len() == automaton.len())
    };
    let states: Vec<&Element> = automaton.states().map(drawn).collect::<Option<_>>()?;
    let arrows: FxHashSet<_> =
        body.all("transition").map(|arrow| (field(arrow, "from"), field(arrow, "to"))).collect();
    let id = |state: &Element| state.attribute("id").map(String::from);
    let is_new = |step: &Move| !arrows.contains(&(id(states[step.from]), id(states[step.to])));
    let is_alike = automaton.all_moves().filter(is_new).count() <= 1 + arrows.len() / 3;
    let coordinate = |state, name| {
        field(state, name)?.parse().ok().filter(|value: &f64| value.is_finite() && is_alike)
    };
    states.iter().map(|state| coordinate(state, "x").zip(coordinate(state, "y"))).collect()
}
