//! Text to values and back: statements, regular expressions and tables.

mod ast;
mod cursor;
mod error;
mod expression;
mod literal;
pub mod posix;
mod regex;
mod statement;
#[cfg(test)]
mod tests;
pub mod write;

pub use ast::{Argument, Comparison, Expr, ExprKind, Located, Span, Statement, StatementKind};
pub use cursor::{is_name, is_name_char};
pub use error::{SyntaxError, SyntaxFault};
pub use statement::{KEYWORDS, parse_expression, parse_statement};
