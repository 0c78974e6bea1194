//! The quotients: the product, its new start states, and the moves that are dropped or redirected.
//! These three stages are the automata A, B and C of Knapik and Payet (1998).

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::product::ProductRun;
use super::{Traced, lists};
use crate::algorithms::operations::product::{Product, Rule};
use crate::algorithms::operations::quotient::{QuotientStep, from_joint_run};
use crate::algorithms::{Recorder, Silent};
use crate::automata::{Automaton, Move, StateId};
use crate::explain::{Frame, Ink, Named, Scene, Trace, prose};
use crate::language::derived::{Cut, Quotient};
use crate::language::{Method, Plan, Side};
use crate::text::counted;

/// A recorded quotient.
struct QuotientRun {
    pairing: Arc<ProductRun>,
    starts: Vec<StateId>,
    /// The product with its new start states.
    plain: Automaton,
    /// The same once the moves into those have changed.
    finished: Automaton,
    entering: Vec<Move>,
    place: FxHashMap<Move, usize>,
}

impl QuotientRun {
    /// The name of the first DFA's state in `pair`.
    fn first_of(&self, pair: StateId) -> String {
        self.pairing.operands[0].name(self.pairing.parts(pair)[0])
    }

    fn start(&self, step: usize) -> Frame<'_> {
        let state = self.starts[step];
        let growth = &self.pairing.growth;
        let letters: Vec<_> = growth.way_to(state).iter().filter_map(|m| m.label).collect();
        let caption = format!(
            "{0} is final in the first DFA, so a word that leads to {1}, such as {2}, may be cut \
             off. What is left is read from there, so {1} becomes a start state.",
            self.first_of(state),
            self.pairing.name(state),
            prose::spelled(growth.automaton.alphabet(), &letters)
        );
        let scene =
            Scene::new(&growth.automaton).states([state], Ink::Current).noting("new", move |row| {
                prose::either(self.starts[..=step].contains(&row), "start", "").into()
            });
        self.pairing.frame(caption, Some(state), None, scene)
    }

    fn plain_quotient(&self, cut: Cut) -> Frame<'_> {
        let next = match cut {
            Cut::Any => "",
            Cut::Longest => {
                " But only the longest prefix may be cut, so a run must never reach the end of a \
                 longer one."
            }
            Cut::NotLongest => {
                " But the longest prefix may not be cut, so a run must reach the end of a longer \
                 one. A copy q' of each state q will remember that it has."
            }
        };
        let caption = format!(
            "The product now has {}. It accepts what is left of a word when any prefix that is in \
             the first language is cut off.{next}",
            counted(self.starts.len(), "start state")
        );
        self.pairing.frame(caption, None, None, Scene::new(&self.plain))
    }

    fn cut(&self, step: usize, cut: Cut) -> Frame<'_> {
        let old = self.entering[step];
        let from = self.pairing.name(old.from);
        let to = self.pairing.name(old.to);
        let fate = match cut {
            Cut::Longest => "So drop this move.".into(),
            _ => format!("So lead this move to the copy {to}' instead; only copies are final."),
        };
        let caption = format!(
            "The move from {from} on {} enters {to}, where {} is final. If a run takes this move \
             after the cut, a longer prefix of the word is in the first language. {fate}",
            self.plain.alphabet().shown(old.label),
            self.first_of(old.to)
        );
        let scene = if cut == Cut::Longest {
            Scene::new(&self.plain)
                .only_moves(move |m| self.place.get(&m).is_none_or(|&at| at >= step))
                .following(old)
        } else {
            let states = self.plain.len();
            let unprimed = move |m: Move| Move { to: StateId::new(m.to.index() % states), ..m };
            Scene::new(&self.finished)
                .only_moves(move |m| self.place.get(&unprimed(m)).is_none_or(|&at| at <= step))
                .following(Move { to: StateId::new(old.to.index() + states), ..old })
        };
        self.pairing.frame(caption, None, Some(old), scene)
    }
}

/// `titles` are those of the divisor and the dividend.
pub(crate) fn quotient(quotient: &Quotient, titles: [String; 2], plan: &Plan) -> Traced {
    if plan.method == Some(Method::Finals) {
        return super::closures::quotient_by_finals(quotient, titles, plan);
    }
    let mut trace = Trace::default();
    let budget = plan.budget;
    let cut = quotient.cut;
    if let Some((list, change)) = quotient.by_word(plan) {
        let caption = lists::rewrite(&mut trace, list, change, budget)?;
        return Ok(trace.ending_in(quotient.compute(plan)?, caption));
    }
    let mirrored = quotient.side == Side::Right;
    let operands = [
        Named { name: &titles[0], language: quotient.divisor },
        Named { name: &titles[1], language: quotient.dividend },
    ];
    let [divisor, dividend] = operands.map(|operand| operand.title());
    let shown = [&divisor, &dividend]
        .map(|title| if mirrored { format!("reverse({title})") } else { title.clone() });
    let [m, n] = quotient.operands(plan)?;
    let pairing = ProductRun::record(shown, [m.clone(), n], Rule::Second, budget)?;
    let opening = if mirrored {
        format!(
            "The task is to cut suffixes in {divisor} off the words of {dividend}. Read \
             backwards, a suffix is a prefix. So take the minimal DFAs of both reversed, cut \
             prefixes, and reverse the result."
        )
    } else {
        format!(
            "The task is to cut prefixes in {divisor} off the words of {dividend}. {}",
            pairing.origins(operands)
        )
    };
    pairing.introduce(&mut trace, opening);
    let purpose =
        "While the second DFA reads a word, the first can tell where a prefix to be cut ends.";
    pairing.append_to(&mut trace, purpose.into(), pairing.growth.cells.len());
    let names = pairing.growth.automaton.names();
    let joint = Product {
        dfa: pairing.product.dfa.clone().with_names(names.clone()),
        ..pairing.product.clone()
    };
    let plain =
        from_joint_run(&m, &joint, Cut::Any, budget, &mut Silent)?.with_names(names.clone());
    let (mut finished, steps) =
        Recorder::record(|steps| from_joint_run(&m, &joint, cut, budget, steps))?;
    if cut != Cut::NotLongest {
        finished = finished.with_names(names.clone());
    }
    let mut starts = Vec::new();
    let mut entering = Vec::new();
    for step in steps {
        match step {
            QuotientStep::Start(state) => starts.push(state),
            QuotientStep::Entering(old) => entering.push(old),
        }
    }
    let place = entering.iter().copied().zip(0..).collect();
    let run = Arc::new(QuotientRun {
        pairing,
        starts,
        plain: plain.into(),
        finished: finished.into(),
        entering,
        place,
    });
    trace.section("The new start states", run.starts.len(), &run, QuotientRun::start);
    trace.step("The quotient", &run, move |run| run.plain_quotient(cut));
    trace.section("The moves that change", run.entering.len(), &run, move |run, step| {
        run.cut(step, cut)
    });
    let meaning = match cut {
        Cut::Any => {
            "This is the left quotient: what is left of each word once any prefix in the first \
             language is cut off."
        }
        Cut::Longest => {
            "No run passes the end of a longer prefix now. This is the full quotient: what is left \
             of each word once its longest prefix in the first language is cut off."
        }
        Cut::NotLongest => {
            "A run accepts only after passing the end of a longer prefix. This is the non-full \
             quotient: what is left once a prefix in the first language is cut off that is not the \
             longest."
        }
    };
    if mirrored && cut != Cut::Any {
        trace.step("The left quotient", &run, move |run| {
            run.pairing.frame(meaning.into(), None, None, Scene::new(&run.finished))
        });
    }
    let caption = if mirrored {
        let kind = match cut {
            Cut::Any => "",
            Cut::Longest => "full ",
            Cut::NotLongest => "non-full ",
        };
        format!(
            "Reverse every move, and exchange start and final states. The prefixes are suffixes \
             again, so this is the right {kind}quotient of {dividend} by {divisor}."
        )
    } else {
        meaning.into()
    };
    // The plain quotient has a shorter route than B, which this trace does not show.
    let shown =
        Plan { method: plan.method.or((cut == Cut::Any).then_some(Method::General)), ..*plan };
    Ok(trace.ending_with_names(quotient.compute(&shown)?, run.finished.names(), caption))
}
