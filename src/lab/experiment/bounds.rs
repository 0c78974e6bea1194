//! The state complexities that the literature gives for single operations.

use super::Population;

/// The operands that a bound speaks of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operands {
    Dfas,
    Nfas,
    Cofinite,
    Any,
}

impl Operands {
    fn include(self, population: Population) -> bool {
        match population {
            _ if self == Self::Any => true,
            Population::AllDfas | Population::Dfas { .. } => self == Self::Dfas,
            Population::Nfas => self == Self::Nfas,
            Population::Cofinite => self == Self::Cofinite,
            Population::Regexes => false,
        }
    }
}

/// A bound on the state complexity of an operation's result. Its row in the table of operations
/// holds it.
#[derive(Clone, Copy)]
pub(crate) struct KnownBound {
    pub operands: &'static [Operands],
    pub formula: &'static str,
    /// Of the sizes of the first and the second operand.
    pub value: fn(f64, f64) -> f64,
}

impl KnownBound {
    /// Whether it holds of operands from these populations, which share one alphabet.
    pub(crate) fn covers(&self, populations: &[Population]) -> bool {
        self.operands.len() == populations.len()
            && self.operands.iter().zip(populations).all(|(kind, &drawn)| kind.include(drawn))
    }

    /// The bound for operands of these sizes, while a float holds it exactly.
    pub(crate) fn at(&self, sizes: &[usize]) -> Option<u64> {
        let size = |at| sizes.get(at).map_or(0.0, |&size| size as f64);
        Some((self.value)(size(0), size(1)))
            .filter(|&value| value < 53f64.exp2())
            .map(|value| value as u64)
    }
}
