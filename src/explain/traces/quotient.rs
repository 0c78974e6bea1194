//! The quotients: the product A, the start states of B, and the moves that C drops.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::product::ProductRun;
use super::{Traced, lists};
use crate::algorithms::operations::product::Rule;
use crate::algorithms::operations::quotient::{QuotientStep, from_joint_run};
use crate::algorithms::{Recorder, Silent};
use crate::automata::{Automaton, Move, StateId};
use crate::explain::{Frame, Ink, Scene, Trace, prose};
use crate::language::derived::{Cut, Quotient};
use crate::language::{Method, Plan, Side};
use crate::text::counted;

/// A recorded quotient, with the automata B and C of Knapik and Payet (1998).
struct QuotientRun {
    pairing: Arc<ProductRun>,
    divisor: String,
    starts: Vec<StateId>,
    b: Automaton,
    c: Automaton,
    entering: Vec<Move>,
    place: FxHashMap<Move, usize>,
}

impl QuotientRun {
    fn start(&self, step: usize) -> Frame<'_> {
        let state = self.starts[step];
        let caption = format!(
            "The first state of {} is final: a word of {} ends here and may be cut off. So it is a start state of B.",
            self.pairing.name(state),
            self.divisor
        );
        let scene = Scene::new(&self.pairing.growth.automaton)
            .states([state], Ink::Current)
            .noting("in B", move |row| {
                prose::either(self.starts[..=step].contains(&row), "start", "").into()
            });
        self.pairing.frame(caption, Some(state), None, scene)
    }

    fn plain_quotient(&self) -> Frame<'_> {
        let starts = counted(self.starts.len(), "start state");
        let caption = format!(
            "B is A with {starts}. It accepts what is left once any prefix in {} is cut off.",
            self.divisor
        );
        self.pairing.frame(caption, None, None, Scene::new(&self.b))
    }

    fn cut(&self, step: usize, cut: Cut) -> Frame<'_> {
        let old = self.entering[step];
        let from = self.pairing.name(old.from);
        let to = self.pairing.name(old.to);
        let fate = prose::either(
            cut == Cut::Longest,
            "C drops the move",
            "C leads the move into a primed copy of A, which alone has final states",
        );
        let on = self.b.alphabet().shown(old.label);
        let caption = format!(
            "On {on}, {from} enters {to}, where a longer word of {} ends. {fate}.",
            self.divisor
        );
        let scene = if cut == Cut::Longest {
            Scene::new(&self.b)
                .only_moves(move |m| self.place.get(&m).is_none_or(|&at| at >= step))
                .following(old)
        } else {
            let states = self.b.len();
            let unprimed = move |m: Move| Move { to: StateId::new(m.to.index() % states), ..m };
            Scene::new(&self.c)
                .only_moves(move |m| self.place.get(&unprimed(m)).is_none_or(|&at| at <= step))
                .following(Move { to: StateId::new(old.to.index() + states), ..old })
        };
        self.pairing.frame(caption, None, Some(old), scene)
    }
}

/// `titles` are those of the divisor and the dividend.
pub(crate) fn quotient(quotient: &Quotient, titles: [String; 2], plan: &Plan) -> Traced {
    let mut trace = Trace::default();
    let budget = plan.budget;
    let cut = quotient.cut;
    if let Some((list, change)) = quotient.by_word(plan) {
        let caption = lists::rewrite(&mut trace, list, change, budget)?;
        return Ok(trace.ending_in(quotient.compute(plan)?, caption));
    }
    let mirrored = quotient.side == Side::Right;
    let titles = titles.map(|title| if mirrored { format!("reverse({title})") } else { title });
    let [m, n] = quotient.operands(plan)?;
    let pairing = ProductRun::record(titles.clone(), [m.clone(), n], Rule::Second, budget)?;
    if mirrored {
        trace.step("Mirror images", &pairing, |pairing| {
            let rule = "A right quotient is the mirror image of a left one. So reverse both operands, take the left quotient, and reverse that.";
            pairing.frame(rule.into(), None, None, pairing.growth.unlit(0))
        });
    }
    pairing.append_to(&mut trace, "The product A");
    let b = from_joint_run(&m, &pairing.product, Cut::Any, budget, &mut Silent)?;
    let (c, steps) =
        Recorder::record(|steps| from_joint_run(&m, &pairing.product, cut, budget, steps))?;
    let mut starts = Vec::new();
    let mut entering = Vec::new();
    for step in steps {
        match step {
            QuotientStep::Start(state) => starts.push(state),
            QuotientStep::Entering(old) => entering.push(old),
        }
    }
    let [divisor, _] = titles;
    let place = entering.iter().copied().zip(0..).collect();
    let run = Arc::new(QuotientRun {
        pairing,
        divisor,
        starts,
        b: b.into(),
        c: c.into(),
        entering,
        place,
    });
    trace.section("The start states of B", run.starts.len(), &run, QuotientRun::start);
    trace.step("B", &run, QuotientRun::plain_quotient);
    trace.section("The moves that C changes", run.entering.len(), &run, move |run, step| {
        run.cut(step, cut)
    });
    let meaning = match cut {
        Cut::Any => "B accepts the quotient.",
        Cut::Longest => {
            "C passes no longer word of the divisor, so it accepts the full quotient: what is left once the longest one is cut off."
        }
        Cut::NotLongest => {
            "C accepts only after passing a longer word of the divisor: the non-full quotient."
        }
    };
    if mirrored {
        trace.step("The left quotient", &run, move |run| {
            run.pairing.frame(meaning.into(), None, None, Scene::new(&run.c))
        });
    }
    let caption = prose::either(mirrored, "Reversed, it accepts the right quotient.", meaning);
    // The plain quotient has a shorter route than B, which this trace does not show.
    let shown =
        Plan { method: plan.method.or((cut == Cut::Any).then_some(Method::General)), ..*plan };
    Ok(trace.ending_in(quotient.compute(&shown)?, caption.into()))
}
