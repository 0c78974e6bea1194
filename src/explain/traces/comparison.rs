//! Comparing two languages: a search of their product, or one table of pairs for both.

use std::sync::Arc;

use super::minimize::NamedDfa;
use super::product::ProductRun;
use super::{PairFilling, Traced, answer, dfa_origin};
use crate::automata::{Dfa, StateId};
use crate::budget::{Bounded, Budget};
use crate::explain::trace::{MEMBER_CELLS, readable, shortened_dfa};
use crate::explain::{Cell, Frame, Ink, Named, Scene, Trace, describe, prose};
use crate::language::compare::{self, Counterexample, Holder, Relation};
use crate::language::law::Law;
use crate::language::{Form, Language, Method, Plan};

pub(crate) fn compare(operands: [Named; 2], relation: Relation, plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    append_comparison(&mut trace, operands, relation, plan)?;
    Ok(trace)
}

fn append_comparison(
    trace: &mut Trace,
    operands @ [left, right]: [Named; 2],
    relation: Relation,
    plan: &Plan,
) -> Bounded<()> {
    let dfas = plan.paired_dfas(left.language, right.language)?;
    if plan.method == Some(Method::Table) {
        return by_table(trace, operands, dfas, plan.budget);
    }
    let titles = [left.title(), right.title()];
    let pairing = ProductRun::record(titles, dfas, relation.refuted_by(), plan.budget)?;
    let (claim, witness) = match relation {
        Relation::Equal => ("The languages are equal", "just one of them"),
        Relation::Subset => ("The first is a subset of the second", "the first only"),
        Relation::Disjoint => ("The languages are disjoint", "both"),
    };
    // Pairs are numbered breadth first, so the first final one has the first shortest witness.
    let end = pairing.growth.automaton.finals().next();
    let cells = end.map_or(pairing.growth.cells.len(), |end| pairing.growth.found_at(end));
    pairing.introduce(trace, pairing.origins(operands));
    pairing.append_to(trace, format!("{claim} unless some word is in {witness}."), cells);
    trace.step("Answer", &pairing, move |pairing| match end {
        Some(end) => refutation(pairing, relation, end),
        None => {
            let caption = format!(
                "{} Every row is filled and no pair is final, so no word is in {witness}. {claim}.",
                answer(true)
            );
            pairing.frame(caption, None, None, Scene::new(&pairing.growth.automaton))
        }
    });
    Ok(())
}

/// The product as far as its first final pair, `end`, with the way there lit.
fn refutation(pairing: &ProductRun, relation: Relation, end: StateId) -> Frame<'_> {
    let growth = &pairing.growth;
    let way = growth.way_to(end);
    let letters: Vec<_> = way.iter().filter_map(|m| m.label).collect();
    let holder = match relation {
        Relation::Disjoint => Holder::Both,
        _ if pairing.operands[0].is_accepting(pairing.parts(end)[0]) => Holder::First,
        _ => Holder::Second,
    };
    let found = Counterexample {
        word: growth.automaton.alphabet().spell(&letters),
        holder,
        is_first: true,
    };
    let caption = format!(
        "{} {} is final, and one such pair is enough, so the search stops. The shortest path to \
         it reads {}, so {}.",
        answer(false),
        pairing.name(end),
        prose::word(&found.word),
        describe::counterexample(&found)
    );
    let scene =
        growth.unlit(growth.found_at(end)).states([end], Ink::Current).moves(way, Ink::Related);
    pairing.frame(caption, Some(end), None, scene)
}

fn by_table(
    trace: &mut Trace,
    operands: [Named; 2],
    [first, second]: [Dfa; 2],
    budget: &Budget,
) -> Bounded<()> {
    // A prime may be added to a name.
    let dfas = [(first, 'p'), (second, 'q')]
        .map(|(dfa, stem)| shortened_dfa(dfa, MEMBER_CELLS - 1, Some(stem)));
    let [first, second] = [0, 1].map(|side| dfa_origin(operands[side], dfas[side].len()));
    let titles = operands.map(|operand| operand.title());
    let shown = Arc::new([readable(dfas[0].clone())?, readable(dfas[1].clone())?]);
    trace.step("The two DFAs", &shown, move |shown| {
        Frame::new(format!("This needs two complete DFAs. {first} {second}"))
            .work(&titles[0], Scene::new(&shown[0]))
            .work(&titles[1], Scene::new(&shown[1]))
    });
    let (both, [p, q]) = compare::side_by_side(&dfas[0], &dfas[1], budget)?;
    let both = shortened_dfa(both, MEMBER_CELLS, None);
    let preparation = format!(
        "Put both in one table, and see whether some word distinguishes their start states, {} \
         and {}.",
        both.names().get(p),
        both.names().get(q)
    );
    let filling = PairFilling::record(NamedDfa::new("both".into(), both, preparation)?, budget)?;
    let Some(letters) = filling.table.word(p, q) else {
        filling.append_to(trace);
        trace.step("Answer", &filling, move |filling| {
            let caption = format!(
                "{} The pair of start states {} stays unmarked, so both DFAs accept the same \
                 words.",
                answer(true),
                filling.pair((p, q))
            );
            filling.frame(caption, filling.marks.len(), Some((p, q)))
        });
        return Ok(());
    };
    let marks = filling.marks_up_to((p, q));
    filling.append_marks(trace, marks);
    trace.step("Answer", &filling, move |filling| {
        let dfa = filling.dfa();
        let holder = if dfa.accepts(&letters) { Holder::First } else { Holder::Second };
        let found = Counterexample { word: dfa.alphabet().spell(&letters), holder, is_first: true };
        let caption = format!(
            "{} The pair of start states {} is marked, so the rest of the table is not needed: {}.",
            answer(false),
            filling.pair((p, q)),
            describe::counterexample(&found)
        );
        filling.frame(caption, marks, Some((p, q)))
    });
    Ok(())
}

pub(crate) fn law(law: &Law, plan: &Plan) -> Traced {
    let text = |language: &Language| match language.form() {
        Form::Regex(regex) => prose::regex(regex),
        _ => String::new(),
    };
    let [left, right] = law.concrete.each_ref().map(text);
    let lines = vec![
        Cell::plain(format!(
            "law       {} = {}",
            prose::regex(&law.sides[0]),
            prose::regex(&law.sides[1])
        )),
        Cell::plain(format!("put       {}", law.instance())),
        Cell::lit(format!("concrete  {left} = {right}"), true),
    ];
    let mut trace = Trace::default();
    trace.step("Substitution", &Arc::new(lines), |lines| {
        let rule = "To test a law, put a letter of its own for each variable. The law holds for \
                    all languages exactly if the two concrete expressions are equivalent, so \
                    compare those.";
        Frame::new(rule).work("", lines.clone())
    });
    let sides = [
        Named { name: &left, language: &law.concrete[0] },
        Named { name: &right, language: &law.concrete[1] },
    ];
    append_comparison(&mut trace, sides, Relation::Equal, plan)?;
    Ok(trace)
}
