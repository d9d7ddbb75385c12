//! Parses the uses of saved queries, outside braces and inside.

use super::formulas::QueryParser;
use super::linking::Call;
use crate::kb::Kind;
use crate::kb::query::{Argument, Formula, FormulaId, Predicate, SavedId, Terms};
use crate::syntax::language::ast::NameRef;
use crate::syntax::language::cursor::Cursor;
use crate::syntax::{Flaw, Span, nearest_hint};

/// How many saved queries are offered for a name that none has.
const SUGGESTIONS: usize = 5;

const ATOMS_IN_BRACES: &str = "atoms go in braces, as in `q(?x) := { Patient(?x) }`";

/// Whether a name with arguments comes next, as opposed to an operator with a part in brackets.
/// So `first(?x)` is a saved query, and `first(true)` is not.
pub(super) fn at_call(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    if ahead.name().is_err() || !ahead.eat("(") || ahead.at_word("true") || ahead.at_word("false") {
        return false;
    }
    ahead.rest().starts_with(['?', ')'])
        || (ahead.name().is_ok() && ahead.rest().starts_with([',', ')']))
}

/// Those of `names` that are nearest to `name`, the nearest first.
pub fn nearest_names(names: impl Iterator<Item = String>, name: &str) -> Vec<String> {
    let mut names: Vec<String> = names.collect();
    names.sort_by_key(|known| strsim::osa_distance(known, name));
    names.truncate(SUGGESTIONS);
    names
}

impl QueryParser<'_, '_> {
    /// A saved query outside braces. Its body is filled in by linking.
    pub(super) fn call(&mut self, cursor: &mut Cursor<'_>) -> Result<Formula, Flaw> {
        let start = cursor.clone();
        let name = cursor.name().ok();
        let Some(target) = name.as_ref().and_then(|name| self.find_saved(name)) else {
            return Err(self.not_saved(&start, name));
        };

        let name = self.saved_names[target].clone();
        let hint = format!("a saved query is used with its arguments, as in `{name}(?x)`");
        cursor.expect("(").map_err(|flaw| flaw.hint(hint))?;
        let mut arguments = Vec::new();
        if !cursor.eat(")") {
            arguments = cursor.separated(|cursor| self.argument(cursor))?;
            cursor.expect(")")?;
        }

        self.calls.push(Call {
            target,
            argument_count: arguments.len(),
            span: cursor.since(start.position()),
        });
        Ok(Formula::Saved {
            name,
            arguments,
            body: FormulaId::default(),
        })
    }

    /// The atom `name(arguments)`, if that is a saved query. A class or a property of the same
    /// name comes first.
    pub(super) fn saved_atom(
        &mut self,
        name: &NameRef,
        arguments: &[Argument],
        span: &Span,
    ) -> Option<Predicate> {
        let target = self.find_saved(name)?;
        let (terms, rival) = match *arguments {
            [only] => (Terms::One(only), Kind::Class),
            [first, second] => (Terms::Two([first, second]), Kind::Property),
            _ => return None,
        };
        let resolver = &self.lowering.resolver;
        if resolver.could_be(self.lowering.kb, name, rival) {
            return None;
        }

        self.calls.push(Call {
            target,
            argument_count: arguments.len(),
            span: span.clone(),
        });
        Some(Predicate::Saved(SavedId::default(), terms))
    }

    fn find_saved(&self, name: &NameRef) -> Option<usize> {
        let name = name.written.to_string();
        self.saved_names.iter().position(|saved| *saved == name)
    }

    /// The flaw of an operand at `start` that is nothing else, and no saved query either.
    fn not_saved(&self, start: &Cursor<'_>, name: Option<NameRef>) -> Flaw {
        let is_entity = |name: &NameRef| {
            let resolver = &self.lowering.resolver;
            resolver.known(self.lowering.kb, name, None).is_ok()
        };
        match name {
            Some(name) if at_call(start) && !is_entity(&name) && !self.saved_names.is_empty() => {
                let written = name.written.to_string();
                let nearest = nearest_names(self.saved_names.iter().cloned(), &written);
                Flaw {
                    hint: nearest_hint(&nearest),
                    ..Flaw::new(name.span, format!("no saved query is named `{written}`"))
                }
            }
            _ => start
                .expected("`{`, or an operator such as `not` or `sometime`")
                .hint(ATOMS_IN_BRACES),
        }
    }
}
