//! Takes an experiment's worst case into the workspace.

use super::formula::names;
use super::operations::Kind;
use super::{Formula, Value, Workspace};
use crate::budget::Budget;
use crate::syntax::{ExprKind, parse_alphabet};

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
        let ExprKind::Call { arguments, .. } = &experiment.expr().ok()?.kind else { return None };
        let operation = experiment.operation()?;
        let key = |at: usize| arguments[at].name.as_ref().map(|key| &*key.value);
        let at = (0..arguments.len())
            .find(|&at| operation.kind_of(at, key(at)) == Some(Kind::Formula))?;
        let expr = &arguments[at].value;
        let source = experiment.spanned_source();
        let constant = |name: &str| {
            let at = (0..arguments.len())
                .find(|&at| key(at) == Some(name) && operation.takes_variable(name))?;
            Some(format!("({})", &source[arguments[at].value.span.clone()]))
        };
        let mut uses = names(expr);
        uses.sort_by_key(|(_, span)| span.start);
        let mut text = String::new();
        let mut copied = expr.span.start;
        for (name, span) in uses {
            let varying = replacements.iter().find(|own| own.0 == name).map(|own| own.1.clone());
            if let Some(replacement) = varying.or_else(|| constant(name)) {
                text += &source[copied..span.start];
                text += &replacement;
                copied = span.end;
            }
        }
        text += &source[copied..expr.span.end];
        let mut member = Formula::parse(&text, experiment.alphabet.clone(), budget);
        member.folder = experiment.folder.clone();
        member.files = experiment.files.clone();
        Some(member)
    }
}
