//! The state complexities that the literature gives for single operations.

use super::Population;

pub(crate) struct KnownBound {
    pub formula: &'static str,
    value: fn(f64, f64) -> f64,
}

impl KnownBound {
    /// For `operation` on operands from these populations, which share one alphabet.
    pub(crate) fn of(operation: &str, operands: &[Population]) -> Option<Self> {
        #[derive(Clone, Copy)]
        enum Class {
            Dfa,
            Nfa,
            Cofinite,
            Other,
        }
        use Class::*;
        let class = |population: &Population| match population {
            Population::AllDfas | Population::Dfas { .. } => Dfa,
            Population::Nfas => Nfa,
            Population::Cofinite => Cofinite,
            Population::Regexes => Other,
        };
        let classes: Vec<Class> = operands.iter().map(class).collect();
        let (formula, value): (_, fn(f64, f64) -> f64) = match (operation, &classes[..]) {
            ("star", [Dfa]) => ("3/4 · 2^n, rounded up", |n, _| (0.75 * n.exp2()).ceil()),
            ("reverse", [Dfa]) | ("determinize" | "minimize" | "complement", [Nfa]) => {
                ("2^n", |n, _| n.exp2())
            }
            ("complement" | "minimize" | "prefixes", [Dfa]) => ("n", |n, _| n),
            ("union" | "intersect" | "difference" | "symmetric_difference", [Dfa, Dfa]) => {
                ("m·n", |m, n| m * n)
            }
            ("concat", [Dfa, Dfa]) => ("m·2^n - 2^(n-1)", |m, n| (m - 0.5) * n.exp2()),
            ("left_quotient", [_, Dfa]) => ("2^n - 1", |_, n| n.exp2() - 1.0),
            ("right_quotient", [Dfa, _]) => ("n", |n, _| n),
            ("star" | "reverse" | "minimize", [Cofinite]) => ("n + 2", |n, _| n + 2.0),
            ("union", [Cofinite, Cofinite]) => ("min(n₁, n₂) + 2", |m, n| m.min(n) + 2.0),
            ("union", [Cofinite, _]) => ("n + 2", |n, _| n + 2.0),
            ("union", [_, Cofinite]) => ("n + 2", |_, n| n + 2.0),
            ("intersect", [Cofinite, Cofinite]) => ("n₁ + n₂ + 2", |m, n| m + n + 2.0),
            ("concat", [Cofinite, Cofinite]) => {
                ("n₁ + n₂ + 3 (published; false in general)", |m, n| m + n + 3.0)
            }
            _ => return None,
        };
        Some(Self { formula, value })
    }

    /// The bound for operands of these sizes, while a float holds it exactly.
    pub(crate) fn at(&self, sizes: &[usize]) -> Option<u64> {
        let size = |at| sizes.get(at).map_or(0.0, |&size| size as f64);
        Some((self.value)(size(0), size(1)))
            .filter(|&value| value < 53f64.exp2())
            .map(|value| value as u64)
    }
}
