//! Parses what stands in the braces of a query, and checks that it can be answered.

use super::calls::at_call;
use super::formulas::QueryParser;
use crate::kb::query::{
    Argument, Comparison, Condition, Length, Operand, Predicate, Query, Variable,
};
use crate::kb::{Id, Kb, Kind, Name};
use crate::syntax::language::ast::{NameRef, ParsedValue};
use crate::syntax::language::cursor::Cursor;
use crate::syntax::language::{Purpose, parser};
use crate::syntax::{Flaw, MAX_DEPTH, Span};
use crate::time::{Clock, Time, Unit};

/// Matching recurses over the variables, and planning over the atoms of a pattern.
const MAX_ITEMS: usize = MAX_DEPTH;

const ARITHMETIC: [char; 4] = ['+', '-', '*', '/'];
const ONLY_CONSTANTS: &str = "one value is compared with a constant or with `now`; give what is computed a column of its own";

impl QueryParser<'_, '_> {
    /// What follows the opening brace.
    pub(super) fn pattern(&mut self, cursor: &mut Cursor<'_>) -> Result<Vec<Condition>, Flaw> {
        let mut pattern = Vec::new();
        let mut spans = Vec::new();
        while pattern.is_empty() || cursor.eat(",") || cursor.eat_word("and") {
            let start = cursor.position();
            let negated = cursor.eat_operator("not", "¬");
            let predicate = self.predicate(cursor)?;
            if pattern.len() == MAX_ITEMS {
                let message = format!("braces may hold at most {MAX_ITEMS} atoms");
                return Err(Flaw::new(cursor.since(start), message));
            }
            pattern.push(Condition { negated, predicate });
            spans.push(cursor.since(start));
        }
        if !cursor.eat("}") {
            return Err(cursor.expected("`,` or `}`"));
        }

        for (condition, span) in pattern.iter().zip(&spans) {
            if !condition.is_guarded_in(&pattern) {
                return Err(self.unguarded(condition, span.clone()));
            }
        }
        self.condition_spans.push(spans);
        Ok(pattern)
    }

    fn unguarded(&self, condition: &Condition, span: Span) -> Flaw {
        let names = &self.lowering.kb.names;
        let quote = |argument: &Argument| match *argument {
            Argument::Variable(variable) => {
                format!("`?{}`", self.query.variables[variable.index()])
            }
            Argument::Individual(name) => format!("`{}`", names.local_name(name)),
        };
        let terms: Vec<String> = condition.arguments().iter().map(quote).collect();

        let message = format!(
            "this negation is not guarded: no positive atom in the same braces has {}",
            terms.join(" together with ")
        );
        let hint = "add such an atom, or negate whole braces, as in `not { Juvenile(?x) }`";
        Flaw::new(span, message).hint(hint)
    }

    /// The number of arguments, and whether a comparison follows, tell the kind of the name.
    fn predicate(&mut self, cursor: &mut Cursor<'_>) -> Result<Predicate, Flaw> {
        let start = cursor.position();
        let name = cursor.name()?;
        cursor.expect("(").map_err(|flaw| {
            flaw.hint("an atom is written `Patient(?x)` or `'has part'(?x, ?y)`")
        })?;
        let arguments = cursor.separated(|cursor| self.argument(cursor))?;
        cursor.expect(")")?;
        let span = cursor.since(start);

        if cursor.rest().starts_with(ARITHMETIC) {
            return Err(no_arithmetic(cursor));
        }
        let comparison = cursor.eat_comparison();
        if comparison.is_none()
            && let Some(saved) = self.saved_atom(&name, &arguments, &span)
        {
            return Ok(saved);
        }

        match (arguments.as_slice(), comparison) {
            (&[subject], None) => {
                let class = self.entity(&name, Kind::Class)?;
                Ok(Predicate::Class(self.lowering.kb.class(class), subject))
            }
            (&[subject, object], None) => {
                let property = self.entity(&name, Kind::Property)?;
                let role = self.lowering.kb.property(property);
                Ok(Predicate::Property(role, [subject, object]))
            }
            (&[subject], Some(comparison)) => {
                let property = self.entity(&name, Kind::DataProperty)?;
                let operand = self.compared_with(cursor, comparison)?;
                if cursor.rest().starts_with(ARITHMETIC) {
                    return Err(no_arithmetic(cursor));
                }
                Ok(Predicate::Value(property, subject, comparison, operand))
            }
            _ => {
                let flaw = Flaw::new(span, "this atom has too many terms");
                Err(flaw.hint("in braces an atom takes one, or two if it relates them"))
            }
        }
    }

    pub(super) fn argument(&mut self, cursor: &mut Cursor<'_>) -> Result<Argument, Flaw> {
        if cursor.rest().starts_with('?') {
            return self.variable(cursor).map(Argument::Variable);
        }
        let name = cursor.name()?;
        self.entity(&name, Kind::Individual)
            .map(Argument::Individual)
    }

    /// Variables are numbered in the order in which they are first met.
    pub(super) fn variable(&mut self, cursor: &mut Cursor<'_>) -> Result<Variable, Flaw> {
        let start = cursor.position();
        let follows_mark_directly = cursor.eat("?") && cursor.position() == start + 1;
        let word = cursor.word();
        if !follows_mark_directly || word.is_empty() {
            return Err(cursor.expected("a variable such as ?x"));
        }
        cursor.advance(word.len());

        let variables = &mut self.query.variables;
        if let Some(position) = variables.iter().position(|known| known == word) {
            return Ok(Variable::new(position));
        }
        if variables.len() == MAX_ITEMS {
            let message = format!("a query may have at most {MAX_ITEMS} variables");
            return Err(Flaw::new(cursor.since(start), message));
        }
        variables.push(word.into());
        Ok(Variable::new(variables.len() - 1))
    }

    /// In a file an unknown name is a new entity. Nothing is known of it, which earns a warning.
    fn entity(&mut self, name: &NameRef, kind: Kind) -> Result<Name, Flaw> {
        let resolver = &self.lowering.resolver;
        match resolver.known(self.lowering.kb, name, Some(kind)) {
            Err(flaw) if resolver.purpose == Purpose::Addition => {
                let message = format!("{}, so nothing is known of it", flaw.message);
                self.warnings.push(Flaw { message, ..flaw });
                self.lowering.name(name, kind)
            }
            known => known,
        }
    }

    /// What follows the symbol of a comparison.
    fn compared_with(
        &mut self,
        cursor: &mut Cursor<'_>,
        comparison: Comparison,
    ) -> Result<Operand, Flaw> {
        if at_call(cursor) {
            let name = cursor.name()?;
            let flaw = Flaw::new(name.span, "two values cannot be compared with each other");
            return Err(flaw.hint(ONLY_CONSTANTS));
        }
        if cursor.eat("now") {
            return self.offset_from_now(cursor).map(Operand::Now);
        }

        let start = cursor.position();
        let value = parser::value(cursor)?;
        let is_text = matches!(value, ParsedValue::Quoted { datatype: None, .. });
        if is_text && !matches!(comparison, Comparison::Equal | Comparison::Unequal) {
            let flaw = Flaw::new(cursor.since(start), "text is compared only by `=` and `!=`");
            return Err(flaw.hint("a number or a date takes no quotes"));
        }

        let literal = self.lowering.literal(&value)?;
        Ok(Operand::Literal(self.lowering.kb.literal(literal)))
    }

    /// What follows `now`: nothing, or a sign and a length.
    fn offset_from_now(&mut self, cursor: &mut Cursor<'_>) -> Result<Length, Flaw> {
        if self.lowering.kb.clock == Clock::Unset {
            self.lowering.kb.clock = Clock::Calendar(Unit::Day);
        }
        let Some(sign) = ["-", "+"].into_iter().find(|sign| cursor.eat(sign)) else {
            return Ok(Length {
                points: Time::ZERO,
                written: None,
            });
        };

        let mut length = cursor.scalar("a length such as 18y")?;
        length.text.insert_str(0, sign);
        self.lowering.length(&length)
    }
}

fn no_arithmetic(cursor: &Cursor<'_>) -> Flaw {
    let sign = cursor.position()..cursor.position() + 1;
    Flaw::new(sign, "queries have no sums or other arithmetic").hint(ONLY_CONSTANTS)
}

/// With time, an unconnected variable would range over the anonymous elements of all times.
/// Gives the position in `pattern` of its first atom, and the flaw.
pub fn unconnected(kb: &Kb, query: &Query, pattern: &[Condition]) -> Option<(usize, Flaw)> {
    let variable = query.unconnected(pattern)?;
    if !kb.has_timed_facts() && !query.is_temporal() {
        return None;
    }
    let position = pattern
        .iter()
        .position(|condition| condition.variables().any(|other| other == variable))?;

    let name = &query.variables[variable.index()];
    let message = format!("`?{name}` is not connected to a head variable or an individual");
    let hint = format!(
        "with time, every variable must be: join `?{name}` by a property, or put it in the head"
    );
    Some((position, Flaw::unplaced(message).hint(hint)))
}
