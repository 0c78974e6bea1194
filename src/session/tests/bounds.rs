//! The bundled sessions that make claims: the cofinite paper's bounds, and the constructions.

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

fn truth(session: &Session, name: &str) -> Option<bool> {
    session.workspace.get(name).unwrap().value.as_ref().unwrap().truth()
}

#[test]
fn each_true_bound_is_a_true_claim() {
    let session = opened();
    let claims: Vec<&str> =
        session.workspace.names().filter(|name| name.ends_with("Holds")).collect();
    assert_eq!(claims.len(), 10);
    assert!(claims.iter().all(|name| truth(&session, name) == Some(true)));
}

#[test]
fn the_full_quotient_by_rules_is_right_and_lemma_12_and_the_slip_are_wrong() {
    let [rules, slip] = ["rules", "slip"]
        .map(|name| examples::find(name).unwrap().open(&Budget::default()).unwrap());
    assert_eq!(
        ["Agrees", "Fails", "Computes"].map(|name| truth(&rules, name)),
        [true, false, true].map(Some)
    );
    assert_eq!(truth(&slip, "Check"), Some(false));
    let mended = slip.text().replace(r#"(q, phase), "0""#, r#"(q, "before"), "0""#);
    let mended = Session::from_text(&mended, Path::new("mended.ron"), &Budget::default()).unwrap();
    assert_eq!(truth(&mended, "Check"), Some(true));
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
