//! The bundled session on the cofinite paper's bounds.

use std::path::Path;

use crate::budget::Budget;
use crate::lab::experiment::Experiment;
use crate::session::{Session, examples};
use crate::workspace::Value;

fn opened() -> Session {
    examples::find("bounds").unwrap().open(&Budget::default()).unwrap()
}

fn result<'a>(session: &'a Session, name: &str) -> &'a Experiment {
    match &session.workspace.get(name).unwrap().value.as_ref().unwrap().value {
        Value::Experiment(experiment) => experiment,
        _ => panic!("{name} is no experiment"),
    }
}

#[test]
fn each_family_attains_its_bound_and_the_star_does_not() {
    let session = opened();
    for (name, formula) in [
        ("Trie", "n + 2"),
        ("Union", "min(n₁, n₂) + 2"),
        ("Regular", "n + 2"),
        ("Reverse", "n + 2"),
        ("Left", "n + 2"),
        ("Right", "n + 2"),
        ("First", "n₁ + 2"),
        ("Second", "n₂ + 2"),
    ] {
        let family = result(&session, name);
        assert!(family.bound.as_ref().unwrap().formula.starts_with(formula), "{name}");
        let found: Vec<_> = family.rows.iter().map(|row| (row.max(), row.bound)).collect();
        assert_eq!(found, Vec::from_iter((1..=8).map(|n| (n + 2, Some(n + 2)))), "{name}");
    }
    for row in &result(&session, "Star").rows {
        assert_eq!(row.max() == row.bound.unwrap(), row.sizes == [1]);
    }
}

#[test]
fn a_saved_result_keeps_its_caveat() {
    let session = opened();
    let text = session.text();
    assert!(text.contains("bound: \"n₁ + n₂ + 3 (published; false in general)\""));
    let again = Session::from_text(&text, Path::new("again.ron"), &Budget::default()).unwrap();
    assert!(result(&again, "Concat").bound_is_false());
    assert_eq!(result(&again, "First"), result(&session, "First"));
}
