//! Decides, once for each name, whether it is a variable, a definition or a choice.
//!
//! It also finds the parts of a loop that use none of the loop's variables. Those get a slot, in
//! which the evaluator keeps their value: `experiment(L & load("big.att"), …)` reads the file once.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::hidden_variables::{hidden_variables, name_lone_runs};
use super::operations::{self, Kind};
use super::own_variables::OwnVariables;
use crate::automata::Alphabet;
use crate::automata::description::Part;
use crate::syntax::Operator;
use crate::syntax::{Argument, Binding, Described, Expr, ExprKind, Slot};
use crate::syntax::{Claim, Clause, Domain, Located, Name, Pattern, Rule, RuleLetter};

/// The levels of the variables that an expression uses but does not bind.
type Free = BTreeSet<usize>;

enum Frame {
    Variable(Arc<str>),
    /// The variable of `every position i of w`.
    Position(Arc<str>),
    /// A description's own variable. After `in` it is masked, so that `{w | w in w}` works.
    Own {
        name: Arc<str>,
        is_masked: bool,
        /// Whether it stands only after the bar.
        is_hidden: bool,
    },
    Store {
        slots: usize,
    },
}

struct Resolver<'a> {
    frames: Vec<Frame>,
    declared: Option<&'a Alphabet>,
}

/// `variables` are the ones that `expr` will be evaluated inside, outermost first.
pub(super) fn resolve(expr: &mut Expr, variables: &[&str], declared: Option<&Alphabet>) {
    let frames = variables.iter().map(|&name| Frame::Variable(name.into())).collect();
    Resolver { frames, declared }.visit(expr);
}

/// Whether some term of the sum `expr` has a name and is not subtracted. `is_added` is its own sign.
fn adds_a_name(expr: &Expr, is_added: bool) -> bool {
    let ExprKind::Operator(sign, parts) = &expr.kind else {
        return is_added && expr.descendants().any(|own| own.name().is_some());
    };
    match sign.value {
        Operator::Negation => adds_a_name(&parts[0], !is_added),
        Operator::Minus => adds_a_name(&parts[0], is_added) || adds_a_name(&parts[1], !is_added),
        Operator::Times | Operator::Dot => {
            let is_negated = |own: &&Expr| match &own.kind {
                ExprKind::Operator(sign, _) => sign.value == Operator::Negation,
                _ => false,
            };
            let is_added = is_added == (parts.iter().filter(is_negated).count() % 2 == 0);
            is_added && expr.descendants().any(|own| own.name().is_some())
        }
        _ => parts.iter().any(|part| adds_a_name(part, is_added)),
    }
}

impl Resolver<'_> {
    fn level_of(&self, wanted: &str) -> Option<usize> {
        self.frames.iter().rposition(|frame| match frame {
            Frame::Variable(name)
            | Frame::Position(name)
            | Frame::Own { name, is_masked: false, .. } => **name == *wanted,
            _ => false,
        })
    }

    fn visit_all<'e>(&mut self, parts: impl IntoIterator<Item = &'e mut Expr>) -> Free {
        parts.into_iter().flat_map(|part| self.visit(part)).collect()
    }

    fn visit(&mut self, expr: &mut Expr) -> Free {
        let outer = self.frames.len();
        let mut free = match &mut expr.kind {
            ExprKind::Name(name) => self.name(name),
            ExprKind::Call { function, arguments } => {
                let mut free = self.name(&mut function.value);
                free.extend(self.call(&function.value.text, arguments));
                free
            }
            ExprKind::Function(function) => {
                self.frames.extend(function.parameters.iter().cloned().map(Frame::Variable));
                self.visit(&mut function.body)
            }
            ExprKind::Comprehension(item, clauses) => {
                self.frames.push(Frame::Store { slots: 0 });
                self.inside_clauses(clauses, Some(item))
            }
            ExprKind::Claim(claim) => self.claim(claim),
            ExprKind::Rules(block) => {
                let mut free = self.visit_all(&mut block.over);
                self.frames.push(Frame::Store { slots: 0 });
                free.extend(block.rules.iter_mut().flat_map(|rule| self.rule(rule)));
                free
            }
            ExprKind::Described(described) => self.description(described),
            ExprKind::Word(parts) => {
                let is_outer = |name: &str| self.level_of(name).is_some();
                OwnVariables::none(&is_outer, self.declared).cut_runs(parts);
                self.visit_all(parts)
            }
            ExprKind::In(sides) => {
                let [item, whole] = &mut **sides;
                let mut free = self.visit(item);
                free.extend(self.masking_own_variables(|resolver| resolver.visit(whole)));
                free
            }
            other => self.visit_all(other.children_mut()),
        };
        if let Some(Frame::Store { slots }) = self.frames.get(outer) {
            expr.scoping.slots = *slots;
        }
        self.frames.truncate(outer);
        free.retain(|&level| level < outer);
        expr.scoping.depth = outer;
        expr.scoping.reach = free.last().map_or(0, |level| level + 1);
        self.give_slot(expr);
        free
    }

    fn name(&self, name: &mut Name) -> Free {
        let level = self.level_of(&name.text);
        name.binding = level.map_or(Binding::Definition, |level| match self.frames[level] {
            Frame::Own { is_hidden: true, .. } => Binding::Hidden(level),
            _ => Binding::Variable(level),
        });
        level.into_iter().collect()
    }

    /// Binds the names of `pattern`. One that is bound from the level `first` on must match again.
    fn bind(&mut self, pattern: &mut Pattern, first: usize) -> Free {
        match pattern {
            Pattern::Name(name) => {
                match self.level_of(name).filter(|&level| level >= first && &**name != "_") {
                    Some(level) => {
                        *pattern = Pattern::Again(level);
                        return [level].into();
                    }
                    None => self.frames.push(Frame::Variable(name.clone())),
                }
            }
            Pattern::Tuple(parts) => {
                return parts.iter_mut().flat_map(|part| self.bind(part, first)).collect();
            }
            Pattern::Again(_) | Pattern::Constant(_) => {}
        }
        Free::new()
    }

    fn inside_clauses(&mut self, clauses: &mut [Clause], inner: Option<&mut Expr>) -> Free {
        let mut free = Free::new();
        for Clause { pattern, expr } in clauses {
            free.extend(self.visit(expr));
            free.extend(pattern.iter_mut().flat_map(|own| self.bind(own, self.frames.len())));
        }
        free.extend(self.visit_all(inner));
        free
    }

    /// Its letter comes first, and then a store for what depends on nothing else.
    fn rule(&mut self, rule: &mut Rule) -> Free {
        let first = self.frames.len();
        let letter = match &rule.letter {
            Some(Located { value: RuleLetter::Each(name), .. }) => Some(name),
            _ => None,
        };
        let names = rule.source.iter().flat_map(Pattern::names).chain(letter);
        rule.hiding = names.filter(|name| self.level_of(name).is_some()).cloned().collect();
        self.frames.extend(letter.cloned().map(Frame::Variable));
        let store = self.frames.len();
        self.frames.push(Frame::Store { slots: 0 });
        let mut free: Free = rule.source.iter_mut().flat_map(|own| self.bind(own, first)).collect();
        free.extend(self.inside_clauses(&mut rule.clauses, rule.target.as_mut()));
        rule.uses_letter = free.contains(&first);
        if let Frame::Store { slots } = self.frames[store] {
            rule.slots = slots;
        }
        self.frames.truncate(first);
        free
    }

    fn claim(&mut self, claim: &mut Claim) -> Free {
        let mut free = Free::new();
        self.frames.push(Frame::Store { slots: 0 });
        for (name, domain) in &mut claim.variables {
            let frame = match domain {
                Domain::Parts(Part::Position, _) => Frame::Position,
                _ => Frame::Variable,
            };
            match domain {
                Domain::Members(whole) => {
                    free.extend(self.masking_own_variables(|own| own.visit(whole)))
                }
                Domain::Parts(_, whole) => free.extend(self.visit(whole)),
                Domain::Words => {}
            }
            self.frames.push(frame(name.value.clone()));
        }
        free.extend(self.visit(&mut claim.condition));
        free
    }

    /// In the outermost loop whose variables it does not use. Its parts then need none there.
    fn give_slot(&mut self, expr: &mut Expr) {
        if matches!(expr.kind, ExprKind::Name(_) | ExprKind::Number(_) | ExprKind::Text(_)) {
            return;
        }
        for (level, frame) in self.frames.iter_mut().enumerate().skip(expr.scoping.reach) {
            if let Frame::Store { slots } = frame {
                expr.scoping.kept = Some(Slot { level, index: *slots });
                *slots += 1;
                for part in expr.kind.children_mut() {
                    part.scoping.kept.take_if(|slot| slot.level == level);
                }
                return;
            }
        }
    }

    fn masking_own_variables(&mut self, inner: impl FnOnce(&mut Self) -> Free) -> Free {
        let mut hide = |frame: &mut Frame| match frame {
            Frame::Own { is_masked, .. } => std::mem::replace(is_masked, true),
            _ => false,
        };
        let before: Vec<bool> = self.frames.iter_mut().map(&mut hide).collect();
        let free = inner(self);
        for (frame, was_masked) in self.frames.iter_mut().zip(before) {
            if let Frame::Own { is_masked, .. } = frame {
                *is_masked = was_masked;
            }
        }
        free
    }

    /// An argument that is a formula stands inside a store and the call's variables, in order.
    fn call(&mut self, function: &str, arguments: &mut [Argument]) -> Free {
        let operation = operations::find(function);
        let mut free = Free::new();
        let mut formulas = Vec::new();
        let mut variables = Vec::new();
        let is_own_bound = |own: &Argument| {
            let (key, measured) =
                (own.name.as_ref().map_or("", |name| &name.value), &arguments[0].value);
            operation.is_some_and(|operation| operation.is_own_bound(key, &own.value, measured))
        };
        let bounds: Vec<bool> = arguments.iter().map(is_own_bound).collect();
        if let ("letter", [_, Argument { value: place, .. }]) = (function, &mut *arguments) {
            let mut levels = place.descendants().filter_map(|own| self.level_of(own.name()?));
            // `letter(w, i - 2)` may fall off the front, but `letter(w, -i)` counts from the end.
            if levels.any(|level| matches!(self.frames[level], Frame::Position(_)))
                && adds_a_name(place, true)
            {
                drop(levels);
                *place = Expr::new(ExprKind::Position(Box::new(place.clone())), place.span.clone());
            }
        }
        for (at, Argument { name, value }) in arguments.iter_mut().enumerate() {
            if bounds[at] {
                formulas.push(value);
                continue;
            }
            let key = name.as_ref().map(|name| &*name.value);
            match (operation.and_then(|operation| operation.kind_of(at, key)), &mut value.kind) {
                (Some(Kind::Choice), ExprKind::Name(name))
                    if self.level_of(&name.text).is_none() =>
                {
                    name.binding = Binding::Choice
                }
                (Some(Kind::Formula), _) => formulas.push(value),
                _ => free.extend(self.visit(value)),
            }
            let is_variable = |key: &&str| operation.is_some_and(|own| own.takes_variable(key));
            variables.extend(key.filter(is_variable).map(|key| Frame::Variable(key.into())));
        }
        if !formulas.is_empty() {
            self.frames.push(Frame::Store { slots: 0 });
            self.frames.append(&mut variables);
            free.extend(self.visit_all(formulas));
        }
        free
    }

    fn description(&mut self, described: &mut Described) -> Free {
        let is_outer = |name: &str| self.level_of(name).is_some();
        name_lone_runs(described, &is_outer, self.declared);
        OwnVariables::find(described, &is_outer, self.declared);
        let own = |name: &Arc<str>, is_hidden| Frame::Own {
            name: name.clone(),
            is_masked: false,
            is_hidden,
        };
        self.frames
            .extend(described.words.iter().chain(&described.numbers).map(|name| own(name, false)));
        described.hidden = hidden_variables(
            &described.condition,
            &|name| self.level_of(name).is_some(),
            self.declared,
        );
        self.frames.extend(described.hidden.iter().map(|(name, _)| own(name, true)));
        self.visit_all([&mut described.word, &mut described.condition])
    }
}
