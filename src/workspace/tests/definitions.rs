use super::*;

#[test]
fn a_redefinition_recomputes_its_dependents_in_order() {
    let workspace = &mut Workspace::default();
    run(
        workspace,
        "A = {a}\nB = {b}\nC = A . B\nD = {d}\nB = (D |\n A)\nA = {x}\nassert C == {xd, xx}",
    );
    assert_eq!(workspace.names().collect::<Vec<_>>(), ["A", "B", "C", "D"]);
}

#[test]
fn a_name_on_its_own_right_side_is_its_previous_value() {
    answer(
        "M = {a}\nL = M\nL = L . L\nL = L | {c}\nassert L == {aa, c}\nM = {b}\nassert L == {bb, \
         c}\nL = {z}\nM = {a}\nassert L == {z}",
    );
}

#[test]
fn a_definition_keeps_the_alphabet_it_was_written_under() {
    answer(
        "A = {a}\nalphabet a b\nC = ~/a*/ | A\nalphabet auto\nA = {aa}\nassert accepts(C, \"b\")",
    );
}

#[test]
fn a_dependent_that_fails_is_marked_and_mends_itself() {
    let workspace = &mut Workspace::default();
    let warning = run(workspace, "L = {a}\nI = image(map {a -> b}, L)\nJ = I*\nL = {c}");
    assert_eq!(warning, "I is broken: the map has no image for the letter c (also broken: J)");
    assert!(refusal(workspace, "states(J)").1.contains("its own definition is broken"));
    assert_eq!(run(workspace, "L = {aa}\nassert J == /(bb)*/"), "");
}

#[test]
fn cycles_and_losses_are_refused_and_change_nothing() {
    let workspace = &mut Workspace::default();
    run(workspace, "A = {a}\nB = A*\nC = B");
    assert!(refusal(workspace, "A = C").1.starts_with("C depends on A"));
    assert!(refusal(workspace, "delete A").1.starts_with("A is used by B"));
    assert!(refusal(workspace, "rename A C").1.starts_with("C is taken"));
    run(workspace, "assert C == /a*/\ndelete C\ndelete B\ndelete A");
    assert_eq!(workspace.len(), 0);
}

#[test]
fn renaming_rewrites_references_and_nothing_else() {
    let workspace = &mut Workspace::default();
    run(
        workspace,
        "table = {a}\nnote table \"kept\"\nM = minimize(table | {table} | table, method = \
         table)\nE = experiment(table, table = all_dfas(1))\nrename table T",
    );
    let source = |name| workspace.get(name).unwrap().formula().source().to_owned();
    assert_eq!(source("M"), "minimize(T | {table} | T, method = table)");
    assert_eq!(source("E"), "experiment(table, table = all_dfas(1))");
    assert_eq!(workspace.get("T").unwrap().note, "kept");
    run(workspace, "T = {b}\nassert M == {b, table}");
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let links: String = (1..20_000).map(|at| format!("L{at} = ~L{}\n", at - 1)).collect();
    answer(&format!("L0 = {{a}}\n{links}L0 = {{b}}\nassert L19999 == cofinite {{b}}"));
}
