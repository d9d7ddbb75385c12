//! Queries as text that reads back.

use super::{step_word, until_word};
use crate::kb::Id;
use crate::kb::query::{
    Argument, Condition, Formula, FormulaId, Length, Operand, Predicate, Query, Window,
};
use crate::syntax::render::word_or_quoted;
use crate::syntax::{PieceKind, Renderer, Text};
use crate::time::{Clock, Time};

impl Renderer<'_> {
    pub fn query(&self, query: &Query) -> Text {
        self.head(query)
            .then(keyword(" := "))
            .then(self.formula(query, query.root()))
    }

    /// `name(?x, ?y)`
    pub fn head(&self, query: &Query) -> Text {
        let variables: Vec<Argument> = query.head().map(Argument::from).collect();
        Text::from(word_or_quoted(&query.name)).then(self.arguments(query, &variables))
    }

    pub fn formula(&self, query: &Query, id: FormulaId) -> Text {
        let operator = self.operator(query, id);
        if let Formula::Saved { .. } = query[id] {
            return operator;
        }
        match query[id].parts()[..] {
            [] => operator,
            [only] => operator.then(" ").then(self.part(query, id, only)),
            [first, ref rest @ ..] => {
                let joint = Text::piece(&format!(" {operator} "), PieceKind::Conjunction);
                let mut text = self.part(query, id, first);
                for &next in rest {
                    text = text.then(joint.clone()).then(self.part(query, id, next));
                }
                text
            }
        }
    }

    /// A part that has an infix operator is in brackets, unless it binds tighter than the whole.
    fn part(&self, query: &Query, whole: FormulaId, part: FormulaId) -> Text {
        let text = self.formula(query, part);
        let own = precedence(&query[part]);
        if own == FormulaPrecedence::Prefix || own > precedence(&query[whole]) {
            text
        } else {
            in_brackets(text)
        }
    }

    /// A formula without its parts.
    pub fn operator(&self, query: &Query, id: FormulaId) -> Text {
        match query[id] {
            Formula::Pattern(ref conditions) => {
                in_braces(conditions.iter().map(|each| self.condition(query, each)))
            }
            Formula::Constant(value) => keyword(&value.to_string()),
            Formula::Not(_) => keyword("not"),
            Formula::And(_) => keyword("and"),
            Formula::Or(_) => keyword("or"),
            Formula::Step(tense, _) => keyword(step_word(tense)),
            Formula::Sometime(window, _) => with_window("sometime", window),
            Formula::Always(window, _) => with_window("always", window),
            Formula::Diamond(diamond, _) => self.diamond(diamond),
            Formula::Until { tense, window, .. } => with_window(until_word(tense), window),
            Formula::First(_) => keyword("first"),
            Formula::AtLeast { count, window, .. } => {
                with_window(&format!("atleast {count} in "), window)
            }
            Formula::During(period) => {
                let start = self.kb.clock.show(period.start);
                let end = self.kb.clock.show(period.end);
                keyword(&format!("during[{start},{end}]"))
            }
            Formula::Latest { within, .. } => keyword(&format!("latest[{}]", length(within))),
            Formula::Saved {
                ref name,
                ref arguments,
                ..
            } => Text::from(word_or_quoted(name)).then(self.arguments(query, arguments)),
        }
    }

    /// Like [`Renderer::operator`], but short: the atoms of a pattern have no arguments.
    pub fn gist(&self, query: &Query, id: FormulaId) -> Text {
        let Formula::Pattern(conditions) = &query[id] else {
            return self.operator(query, id);
        };
        in_braces(
            conditions
                .iter()
                .map(|condition| self.condition_with(query, condition, Text::default())),
        )
    }

    pub fn condition(&self, query: &Query, condition: &Condition) -> Text {
        self.condition_with(
            query,
            condition,
            self.arguments(query, condition.arguments()),
        )
    }

    fn condition_with(&self, query: &Query, condition: &Condition, arguments: Text) -> Text {
        let atom = match condition.predicate {
            Predicate::Class(class, _) if self.kb.class_name(class).is_some() => {
                self.expr(class).then(arguments)
            }
            // Only a pattern that was rewritten for matching has one, so it need not read back.
            Predicate::Class(class, _) => in_brackets(self.expr(class)).then(arguments),
            Predicate::Property(role, _) => self.role(role).then(arguments),
            Predicate::Value(property, _, comparison, operand) => self
                .name(property)
                .then(arguments)
                .then(keyword(&format!(" {} ", comparison.symbols()[0])))
                .then(self.operand(operand)),
            Predicate::Saved(saved, _) => {
                Text::from(word_or_quoted(&query[saved].name)).then(arguments)
            }
        };
        if condition.negated {
            keyword("not ").then(atom)
        } else {
            atom
        }
    }

    /// `(?x, a)`
    fn arguments(&self, query: &Query, arguments: &[Argument]) -> Text {
        let texts = arguments.iter().map(|&argument| match argument {
            Argument::Variable(variable) => {
                format!("?{}", query.variables[variable.index()]).into()
            }
            Argument::Individual(name) => self.name(name),
        });
        in_brackets(Text::join(texts, ", "))
    }

    fn operand(&self, operand: Operand) -> Text {
        match operand {
            Operand::Literal(literal) => self.literal(&self.kb[literal]),
            Operand::Now(offset) if offset.points == Time::ZERO => keyword("now"),
            Operand::Now(offset) => {
                let sign = if offset.points < Time::ZERO { '-' } else { '+' };
                let signed = length(offset);
                let distance = Text::piece(signed.trim_start_matches('-'), PieceKind::Value);
                keyword(&format!("now {sign} ")).then(distance)
            }
        }
    }
}

/// How tightly a formula holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum FormulaPrecedence {
    Or,
    And,
    Until,
    /// Operators before one part, and formulas without parts.
    Prefix,
}

fn precedence(formula: &Formula) -> FormulaPrecedence {
    match formula {
        Formula::Or(_) => FormulaPrecedence::Or,
        Formula::And(_) => FormulaPrecedence::And,
        Formula::Until { .. } => FormulaPrecedence::Until,
        _ => FormulaPrecedence::Prefix,
    }
}

fn with_window(word: &str, window: Window) -> Text {
    let start = length(window.start);
    let end = length(window.end);
    keyword(&format!("{word}[{start},{end}]"))
}

fn length(length: Length) -> String {
    match length.written {
        Some((amount, unit)) => format!("{amount}{}", unit.suffix()),
        None => Clock::Integer.show(length.points),
    }
}

fn in_brackets(text: Text) -> Text {
    Text::from("(").then(text).then(")")
}

fn in_braces(conditions: impl Iterator<Item = Text>) -> Text {
    Text::from("{ ")
        .then(Text::join(conditions, ", "))
        .then(" }")
}

fn keyword(text: &str) -> Text {
    Text::piece(text, PieceKind::Keyword)
}
