//! How an algorithm reports its steps.

use crate::budget::{Limit, Stop};

/// Receives an algorithm's steps. A step is built only if the observer listens.
pub(crate) trait Observer<Step> {
    /// False lets the compiler drop the code that only prepares steps.
    const LISTENS: bool;

    fn see(&mut self, step: impl FnOnce() -> Step);
}

/// Listens to nothing and costs nothing.
pub(crate) struct Silent;

impl<Step> Observer<Step> for Silent {
    const LISTENS: bool = false;

    #[inline]
    fn see(&mut self, _: impl FnOnce() -> Step) {}
}

/// Keeps the steps, up to the limit on a trace.
pub(crate) struct Recorder<Step>(Vec<Step>);

impl<Step> Recorder<Step> {
    /// Runs `algorithm`, and returns its result and its steps.
    pub(crate) fn record<T, Error: From<Stop>>(
        algorithm: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<(T, Vec<Step>), Error> {
        let mut recorder = Self(Vec::new());
        let result = algorithm(&mut recorder)?;
        if recorder.is_over_limit() {
            Err(Stop::at(Limit::TraceSteps).into())
        } else {
            Ok((result, recorder.0))
        }
    }

    fn is_over_limit(&self) -> bool {
        self.0.len() as u64 > Limit::TraceSteps.standard()
    }
}

impl<Step> Observer<Step> for Recorder<Step> {
    const LISTENS: bool = true;

    fn see(&mut self, step: impl FnOnce() -> Step) {
        if !self.is_over_limit() {
            self.0.push(step());
        }
    }
}
