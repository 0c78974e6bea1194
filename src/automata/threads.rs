//! Threads whose stacks are deep enough for anything within the nesting limit.

use std::thread::{self, Builder};

use super::Budget;

/// Only the pages that are touched take memory.
const STACK_BYTES: usize = 64 << 20;

pub fn deep_stack() -> Builder {
    Builder::new().stack_size(STACK_BYTES)
}

/// Calls `work` on each core with its number, the number of cores and a budget of its own. A share
/// whose thread cannot start runs on this one.
pub fn on_every_core<T: Send>(
    budget: &Budget,
    work: impl Fn(usize, usize, &Budget) -> T + Sync,
) -> Vec<T> {
    let (cores, work) = (thread::available_parallelism().map_or(1, usize::from), &work);
    thread::scope(|scope| {
        let spawn = |core| {
            let budget = budget.renewed();
            deep_stack().spawn_scoped(scope, move || work(core, cores, &budget)).map_err(|_| core)
        };
        let others: Vec<_> = (1..cores).map(spawn).collect();
        let own = work(0, cores, &budget.renewed());
        let others = others.into_iter().map(|thread| match thread {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(core) => work(core, cores, &budget.renewed()),
        });
        std::iter::once(own).chain(others).collect()
    })
}
