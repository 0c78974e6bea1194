//! Which argument of a call is for which parameter. Operations and the user's functions share this.

use super::error::ArgumentFault;
use crate::syntax::{Expr, Located, Span};

/// An argument, with its key if it has one.
pub(super) type Keyed<'e> = (Option<&'e Located<String>>, &'e Expr);

/// The argument for each of the `parameters`, which are names with whether they are required. Each
/// argument comes with its position in the call. A missing one is blamed on `call`.
pub(super) fn matched<'e, 'p, T: From<&'e Expr>>(
    callee: &str,
    parameters: impl Iterator<Item = (&'p str, bool)> + Clone,
    arguments: impl IntoIterator<Item = (usize, Keyed<'e>)>,
    call: &'e Span,
) -> Result<Vec<Option<T>>, (ArgumentFault, &'e Span)> {
    let mut matched: Vec<Option<T>> = parameters.clone().map(|_| None).collect();
    for (position, (key, argument)) in arguments {
        let span = key.map_or(&argument.span, |key| &key.span);
        let is_meant = |&(place, (name, _)): &(usize, (&str, bool))| {
            key.map_or(place == position, |key| key.value == name)
        };
        let fault = match (parameters.clone().enumerate().find(is_meant), key) {
            (Some((place, (name, _))), _) => match matched[place].replace(argument.into()) {
                Some(_) => ArgumentFault::Repeated(name.into()),
                None => continue,
            },
            (None, None) => ArgumentFault::TooMany(callee.into()),
            (None, Some(key)) => {
                ArgumentFault::UnknownKey { operation: callee.into(), key: key.value.clone() }
            }
        };
        return Err((fault, span));
    }
    match parameters.zip(&matched).find(|((_, is_required), own)| *is_required && own.is_none()) {
        Some(((name, _), _)) => {
            Err((ArgumentFault::Missing { operation: callee.into(), parameter: name.into() }, call))
        }
        None => Ok(matched),
    }
}
