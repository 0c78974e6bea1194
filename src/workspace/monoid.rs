//! A monoid in JSON and in files.

use serde_json::{Value as Json, json};

use super::EvalFault;
use crate::algorithms::algebra::green::Relation;
use crate::budget::Budget;
use crate::explain::render::{self, Latex, Markdown};
use crate::language::monoid::SyntacticMonoid;

/// The endings of the files that a monoid is written to.
pub(crate) const MONOID_ENDINGS: [&str; 3] = ["csv", "md", "tex"];

/// With more letters and states in all their words and maps, the elements are left out of JSON.
const JSON_WEIGHT: usize = 200_000;

pub(super) fn json(monoid: &SyntacticMonoid) -> Json {
    let dfa = monoid.dfa();
    let green = monoid.green();
    let by_relation = |number: &dyn Fn(Relation) -> usize| -> Json {
        Relation::ALL.into_iter().map(|relation| (relation.to_string(), number(relation))).collect()
    };
    // A name is derived afresh each time that it is asked for.
    let names: Vec<String> = dfa.states().map(|state| dfa.names().get(state)).collect();
    let element = |element| {
        json!({
            "word": dfa.alphabet().spell(&monoid.word(element)).text(),
            "map": monoid.map(element).iter().map(|&state| &*names[state]).collect::<Json>(),
            "accepted": monoid.is_accepting(element),
            "idempotent": monoid.is_idempotent(element),
            "classes": by_relation(&|relation| green.class(relation, element).index() + 1),
        })
    };
    let weight: usize = monoid.elements().map(|x| monoid.word_length(x) + dfa.len()).sum();
    let is_small = weight <= JSON_WEIGHT;
    json!({
        "size": monoid.len(),
        "idempotents": monoid.idempotent_count(),
        "classes": by_relation(&|relation| green.count(relation)),
        "states": names,
        "elements": is_small.then(|| monoid.elements().map(element).collect::<Json>()),
    })
}

pub(super) fn file(
    monoid: &SyntacticMonoid,
    ending: &str,
    budget: &Budget,
) -> Result<Vec<u8>, EvalFault> {
    const TITLE: &str = "The syntactic monoid";
    let text = match ending {
        "csv" => render::monoid::csv(monoid, budget)?,
        "md" => render::monoid::document(monoid, TITLE, &Markdown, budget)?,
        "tex" => render::monoid::document(monoid, TITLE, &Latex, budget)?,
        _ => return Err(EvalFault::Ending { subject: "a monoid", endings: MONOID_ENDINGS.into() }),
    };
    Ok(text.into())
}
