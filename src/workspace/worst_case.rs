//! Takes an experiment's worst case into the workspace.

use super::call::Application;
use super::operations::Kind;
use super::{Formula, Value, Workspace};
use crate::budget::Budget;
use crate::syntax::{Binding, ExprKind, parse_alphabet};

impl Workspace {
    /// The statements that keep, under new names, the languages of the worst case in a row of the
    /// experiment `name`. Where a number varies, they keep that member of the family too.
    pub(crate) fn keeping_worst_case(
        &self,
        name: &str,
        row: usize,
        budget: &Budget,
    ) -> Option<String> {
        let definition = self.get(name)?;
        let Value::Experiment(experiment) = &definition.value.as_ref().ok()?.value else {
            return None;
        };
        let worst = &experiment.rows.get(row)?.worst;
        let mut kept = Vec::new();
        let mut replacements = Vec::new();
        for ((variable, letters), literal) in
            experiment.variables.iter().zip(&experiment.alphabets).zip(worst)
        {
            let alphabet = parse_alphabet(letters, budget).unwrap_or_default();
            let formula = Formula::parse(literal, alphabet, budget);
            if formula.expr().is_ok_and(|expr| matches!(expr.kind, ExprKind::Number(_))) {
                replacements.push((&**variable, literal.clone()));
            } else {
                let fresh = self.fresh_name(&format!("Worst{variable}"));
                replacements.push((&**variable, fresh.clone()));
                kept.push((fresh, formula));
            }
        }
        if kept.len() < replacements.len() {
            let member = self.measured(definition.formula(), &replacements, budget)?;
            kept.push((self.fresh_name("Worst"), member));
        }
        Some(self.retyped(kept.iter().map(|(name, formula)| (&**name, formula))))
    }

    /// The expression that `experiment` measures, with `replacements` for the names that vary, and
    /// with its constants written out.
    fn measured<'a>(
        &'a self,
        mut experiment: &'a Formula,
        replacements: &[(&str, String)],
        budget: &Budget,
    ) -> Option<Formula> {
        while let Some(name) = experiment.name() {
            experiment = self.get(name)?.formula();
        }
        let call = Application::of(experiment.expr().ok()?)?;
        let expr = call.arguments_of(Kind::Formula).next()?;
        let operation = call.operation()?;
        let keyed = call.arguments.iter().filter_map(|&(key, value)| Some((&*key?.value, value)));
        let keyed = keyed.filter(|&(key, value)| !operation.is_own_bound(key, value, expr));
        let variables: Vec<_> = keyed.filter(|(key, _)| operation.takes_variable(key)).collect();
        // The store is at level 0, and the variables follow it.
        let replacement = |name: &crate::syntax::Name| {
            let Binding::Variable(level) = name.binding else { return None };
            let (name, constant) = variables.get(level.checked_sub(1)?)?;
            let varying = replacements.iter().find(|own| own.0 == *name);
            Some(varying.map_or_else(|| format!("({})", constant.span.text()), |own| own.1.clone()))
        };
        Some(experiment.rewritten(&expr.span, replacement, budget))
    }
}
