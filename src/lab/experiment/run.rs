//! Runs the cases of an experiment on every core, keeping only a histogram and a worst case.
//!
//! Cases come in numbered batches: one random draw, or one batch of the first enumerated language.
//! Ties go to the lowest batch, so the result does not depend on the threads.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::{Experiment, KnownBound, Operand, OperandFacts, Population, Row, Source};
use crate::budget::threads::on_every_core;
use crate::budget::{Bounded, Budget, Limit, Stop};
use crate::lab::random::Dice;
use crate::syntax::write;
use crate::text::grouped;

/// A row is kept and shown, so it counts as this many cases at least.
const ROW_CASES: f64 = 10_000.0;

/// What an experiment is to run.
pub(crate) struct Design {
    pub variables: Vec<(String, Source)>,
    pub samples: usize,
    pub seed: u64,
    /// The first that covers every row is shown.
    pub bounds: Vec<KnownBound>,
}

impl Design {
    pub(crate) fn is_sampled(&self) -> bool {
        self.variables.iter().any(|(_, source)| source.population.is_random())
    }

    /// Every combination of the variables' sizes. Refuses too many cases before any is run.
    fn rows(&self, budget: &Budget) -> Bounded<Vec<Vec<usize>>> {
        let admit = |cases: f64| budget.check(Limit::Cases, cases as usize);
        let mut rows = vec![Vec::new()];
        for (_, source) in &self.variables {
            admit(
                ROW_CASES
                    * rows.len() as f64
                    * (source.sizes.end() - source.sizes.start() + 1) as f64,
            )?;
            let longer = |row: &Vec<usize>| -> Vec<Vec<usize>> {
                source.sizes.clone().map(|size| [row, &[size][..]].concat()).collect()
            };
            rows = rows.iter().flat_map(longer).collect();
        }
        let cases = |sizes: &Vec<usize>| -> f64 {
            let each = self
                .variables
                .iter()
                .zip(sizes)
                .map(|((_, source), &size)| source.candidates(size));
            each.product::<f64>() * if self.is_sampled() { self.samples as f64 } else { 1.0 }
        };
        let mut total = 0.0;
        for sizes in &rows {
            total += cases(sizes);
            admit(total)?;
        }
        Ok(rows)
    }

    /// Fills in the bounds, given the `shapes` of each row's operands where they are known.
    fn add_bounds(&self, experiment: &mut Experiment, shapes: &[Option<Vec<OperandFacts>>]) {
        let known: Vec<_> = shapes.iter().flatten().collect();
        let covers = |bound: &&KnownBound| {
            !known.is_empty() && known.iter().all(|shapes| bound.sizes(shapes).is_some())
        };
        let Some(bound) = self.bounds.iter().find(covers) else { return };
        for (row, shapes) in experiment.rows.iter_mut().zip(shapes) {
            row.bound = shapes.as_ref().and_then(|shapes| bound.at(shapes));
        }
        let mut stated = bound.stated();
        // Its n is not a variable n.
        if self.variables.iter().any(|(_, source)| source.population == Population::Numbers) {
            stated.formula += ", in the operands' sizes";
        }
        experiment.bound = Some(stated);
    }
}

/// What a case comes to.
#[derive(Clone, Copy)]
pub(crate) enum Measured {
    Number(u64),
    Truth(bool),
}

/// The histogram and the worst case of the cases run so far.
#[derive(Default)]
struct Tally {
    histogram: BTreeMap<u64, u64>,
    /// How bad it is, its batch and its operands.
    worst: Option<(u64, usize, Vec<Operand>)>,
}

impl Tally {
    fn offer(&mut self, value: u64, batch: usize, operands: &[Operand]) {
        if self.worst.as_ref().is_none_or(|worst| (value, worst.1) > (worst.0, batch)) {
            self.worst = Some((value, batch, operands.to_vec()));
        }
    }
}

/// One row's work, shared by the threads.
struct Sweep<'a, M> {
    design: &'a Design,
    sizes: &'a [usize],
    measure: &'a M,
    done: AtomicU64,
    failed: AtomicBool,
}

impl<E: From<Stop>, M: Fn(&[Operand], &Budget) -> Result<Measured, E>> Sweep<'_, M> {
    fn share(
        &self,
        is_mine: impl Fn(usize) -> bool,
        tally: &mut Tally,
        budget: &Budget,
    ) -> Result<(), E> {
        let goes_on = |_: &usize| !self.failed.load(Relaxed);
        let mut operands = Vec::new();
        if self.design.is_sampled() {
            for batch in
                (0..self.design.samples).take_while(goes_on).filter(|&batch| is_mine(batch))
            {
                // The stream depends on the sizes, so a row is the same in any range that holds it.
                let row = self
                    .sizes
                    .iter()
                    .fold(0u64, |row, &size| row.wrapping_mul(1_000_003).wrapping_add(size as u64));
                let mut dice = Dice::new(self.design.seed, row.rotate_left(32) ^ batch as u64);
                self.extend(&mut operands, batch, &mut dice, tally, budget)?;
            }
            return Ok(());
        }
        // A number is fixed within a row, so the threads share out the first language.
        let variables = &self.design.variables;
        let is_language = |(_, source): &(_, Source)| source.population != Population::Numbers;
        let first = variables.iter().position(is_language).unwrap_or(0);
        let mut dice = Dice::new(0, 0);
        let batches =
            (0..).take_while(goes_on).zip(variables[first].1.batches(self.sizes[first], budget));
        for (batch, members) in batches.filter(|(batch, _)| is_mine(*batch)) {
            for member in members {
                operands = self.sizes[..first].iter().copied().map(Operand::Number).collect();
                operands.push(member?);
                self.extend(&mut operands, batch, &mut dice, tally, budget)?;
            }
        }
        Ok(())
    }

    /// Runs every case that begins with `operands`.
    fn extend(
        &self,
        operands: &mut Vec<Operand>,
        batch: usize,
        dice: &mut Dice,
        tally: &mut Tally,
        budget: &Budget,
    ) -> Result<(), E> {
        let Some((_, source)) = self.design.variables.get(operands.len()) else {
            let allowance = budget.renewed();
            let (value, badness) = match (self.measure)(operands, &allowance)? {
                Measured::Number(number) => (number, number),
                Measured::Truth(holds) => (holds.into(), (!holds).into()),
            };
            *tally.histogram.entry(value).or_default() += 1;
            tally.offer(badness, batch, operands);
            let done = self.done.fetch_add(1, Relaxed);
            if done < 1024 || done.is_multiple_of(1024) {
                let row = Row { sizes: self.sizes.to_vec(), ..Row::default() };
                budget.announce(&format!("size {}: {} cases", row.size_label(), grouped(done + 1)));
            }
            return Ok(allowance.checkpoint()?);
        };
        let size = self.sizes[operands.len()];
        let drawn = source.draw(size, dice, &budget.renewed())?;
        let mut with = |operand| {
            operands.push(operand);
            let outcome = self.extend(operands, batch, dice, tally, budget);
            operands.pop();
            outcome
        };
        match drawn {
            Some(language) => with(Operand::Language(language)),
            None => source.batches(size, budget).flatten().try_for_each(|operand| with(operand?)),
        }
    }
}

/// `measure` gives a case's value, and `shapes` the operands that a bound would speak of in the row
/// of some sizes. `own_bound` gives the user's bound in a row's worst case, if there is one. A
/// cancelled run returns the cases that it has.
pub(crate) fn run<E: From<Stop> + Send>(
    design: &Design,
    measure: &(impl Fn(&[Operand], &Budget) -> Result<Measured, E> + Sync),
    shapes: impl Fn(&[usize]) -> Option<Vec<OperandFacts>>,
    own_bound: impl Fn(&[Operand]) -> Result<Option<u64>, E>,
    budget: &Budget,
) -> Result<Experiment, E> {
    let mut experiment = Experiment {
        variables: design.variables.iter().map(|(name, _)| name.clone()).collect(),
        alphabets: design
            .variables
            .iter()
            .map(|(_, source)| write::alphabet(Some(&source.alphabet)))
            .collect(),
        rows: Vec::new(),
        bound: None,
        complete: true,
    };
    let mut row_shapes = Vec::new();
    for sizes in design.rows(budget)? {
        let sweep = Sweep {
            design,
            sizes: &sizes,
            measure,
            done: AtomicU64::new(0),
            failed: AtomicBool::new(false),
        };
        let shares = on_every_core(budget, |thread, threads, budget| {
            let mut tally = Tally::default();
            let outcome = sweep.share(|batch| batch % threads == thread, &mut tally, budget);
            sweep.failed.fetch_or(outcome.is_err(), Relaxed);
            (tally, outcome)
        });
        let mut total = Tally::default();
        for (tally, outcome) in shares {
            match outcome {
                Err(_) if budget.checkpoint() == Err(Stop::Cancelled) => {
                    experiment.complete = false
                }
                other => other?,
            }
            for (&value, cases) in &tally.histogram {
                *total.histogram.entry(value).or_default() += cases;
            }
            if let Some((value, batch, operands)) = &tally.worst {
                total.offer(*value, *batch, operands);
            }
        }
        if let Some((_, _, operands)) = total.worst {
            row_shapes.push(shapes(&sizes));
            let worst = operands.iter().map(Operand::literal).collect();
            let bound = own_bound(&operands)
                .or_else(|error| if experiment.complete { Err(error) } else { Ok(None) })?;
            experiment.rows.push(Row { sizes, histogram: total.histogram, worst, bound });
        }
        if !experiment.complete {
            break;
        }
    }
    design.add_bounds(&mut experiment, &row_shapes);
    Ok(experiment)
}
