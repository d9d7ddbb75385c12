//! Prints class and property expressions.

use super::Notation;
use super::printer::{COMMA, Printer};
use crate::kb::{Cardinality, DataRangeId, Direction, Expr, ExprId, Kind, Name, RoleId};
use crate::syntax::PieceKind;
use crate::syntax::language::{Quantifier, bound_symbol, bound_word, diamond_word};
use crate::time::Diamond;

/// How tightly an expression holds together, loosest first. It is put in brackets where its place
/// asks for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum ExprPrecedence {
    Or,
    And,
    /// Restrictions, and operators before one operand.
    Unary,
    Atomic,
}

impl Printer<'_> {
    /// Never in brackets.
    pub fn expr(&mut self, expr: ExprId) {
        let kb = self.renderer.kb;
        match kb[expr] {
            Expr::Top => self.push(self.pick("Thing", "⊤"), PieceKind::Name(Name::THING)),
            Expr::Bottom => self.push(self.pick("Nothing", "⊥"), PieceKind::Name(Name::NOTHING)),
            Expr::Class(name) => self.name(name, Kind::Class),
            Expr::Nominal(name) => self.enumeration(&[name]),
            Expr::And(ref parts) => self.conjunction(parts),
            Expr::Or(ref parts) => self.disjunction(parts),
            Expr::Not(operand) => {
                self.keyword(self.pick("not ", "¬"));
                self.operand(operand);
            }
            Expr::Some(role, filler) => self.existential(role, filler),
            Expr::Only(role, filler) => self.object_restriction(Quantifier::Only, role, filler),
            Expr::Count(cardinality, role, filler) => {
                self.object_restriction(Quantifier::Count(cardinality), role, filler);
            }
            Expr::DataSome(property, range) => {
                self.data_restriction(Quantifier::Some, property, range);
            }
            Expr::DataOnly(property, range) => {
                self.data_restriction(Quantifier::Only, property, range);
            }
            Expr::DataCount(cardinality, property, range) => {
                self.data_restriction(Quantifier::Count(cardinality), property, range);
            }
            Expr::HasSelf(role) => {
                self.restricted_role(role);
                self.keyword(" Self");
            }
            Expr::HasData(property, value) => {
                self.name(property, Kind::DataProperty);
                self.keyword(" = ");
                self.literal(&kb[value]);
            }
            Expr::Diamond(diamond, operand) => {
                self.diamond(diamond);
                self.plain(" ");
                self.operand(operand);
            }
            Expr::Modal(modality, operand) => {
                self.keyword(modality.word());
                self.plain(" ");
                self.operand(operand);
            }
        }
    }

    /// In brackets unless it is atomic. That is more than the grammar needs, but reads better.
    pub fn operand(&mut self, expr: ExprId) {
        self.part(expr, ExprPrecedence::Atomic);
    }

    fn part(&mut self, expr: ExprId, needed: ExprPrecedence) {
        if self.precedence(expr) < needed {
            self.in_brackets(|printer| printer.expr(expr));
        } else {
            self.expr(expr);
        }
    }

    fn precedence(&self, expr: ExprId) -> ExprPrecedence {
        let kb = self.renderer.kb;
        match &kb[expr] {
            Expr::Top | Expr::Bottom | Expr::Class(_) | Expr::Nominal(_) => ExprPrecedence::Atomic,
            Expr::Or(parts) if kb.individuals_of(parts).is_some() => ExprPrecedence::Atomic,
            Expr::Some(..) | Expr::Only(..) | Expr::DataSome(..) | Expr::DataOnly(..)
                if self.notation() == Notation::Dl =>
            {
                ExprPrecedence::Atomic
            }
            Expr::Or(_) => ExprPrecedence::Or,
            Expr::And(_) => ExprPrecedence::And,
            _ => ExprPrecedence::Unary,
        }
    }

    fn enumeration(&mut self, names: &[Name]) {
        self.plain("{");
        self.individuals(names, COMMA);
        self.plain("}");
    }

    fn disjunction(&mut self, parts: &[ExprId]) {
        match self.renderer.kb.individuals_of(parts) {
            Some(names) => self.enumeration(&names),
            None => self.list(parts, self.pick(" or ", " ⊔ "), |printer, &part| {
                // The grammar needs no brackets around an `and` here, but a reader does.
                printer.part(part, ExprPrecedence::Unary);
            }),
        }
    }

    fn conjunction(&mut self, parts: &[ExprId]) {
        let whole_is_idle = self.is_idle;
        let mut any_earlier_is_needed = false;
        for (position, &part) in parts.iter().enumerate() {
            let part_is_idle =
                whole_is_idle || self.idle_conjuncts.is_some_and(|idle| idle.contains(&part));
            if position > 0 {
                // An `and` matters only between two parts that do.
                self.is_idle = part_is_idle || !any_earlier_is_needed;
                self.push(self.pick(" and ", " ⊓ "), PieceKind::Conjunction);
            }

            self.is_idle = part_is_idle;
            self.part(part, ExprPrecedence::Unary);
            any_earlier_is_needed |= !part_is_idle;
        }
        self.is_idle = whole_is_idle;
    }

    fn existential(&mut self, role: RoleId, filler: ExprId) {
        if self.notation() == Notation::Manchester
            && let Some(individual) = self.renderer.kb.individual_of(filler)
        {
            self.restricted_role(role);
            self.keyword(" value ");
            self.name(individual, Kind::Individual);
        } else {
            self.object_restriction(Quantifier::Some, role, filler);
        }
    }

    fn object_restriction(&mut self, quantifier: Quantifier, role: RoleId, filler: ExprId) {
        self.quantified(quantifier, |printer| printer.restricted_role(role));
        if filler != ExprId::TOP || !matches!(quantifier, Quantifier::Count(_)) {
            self.keyword(self.pick(" ", "."));
            self.operand(filler);
        }
    }

    fn data_restriction(&mut self, quantifier: Quantifier, property: Name, range: DataRangeId) {
        self.quantified(quantifier, |printer| printer.data_name(property));
        if !self.renderer.kb.is_any_value(range) || !matches!(quantifier, Quantifier::Count(_)) {
            self.keyword(self.pick(" ", "."));
            self.data_part(range, ExprPrecedence::Atomic);
        }
    }

    /// A restriction up to its filler: `r min 2` or `≥2 r`.
    fn quantified(&mut self, quantifier: Quantifier, property: impl FnOnce(&mut Self)) {
        if self.notation() == Notation::Dl {
            match quantifier {
                Quantifier::Some => self.keyword("∃"),
                Quantifier::Only => self.keyword("∀"),
                Quantifier::Count(Cardinality { bound, count }) => {
                    self.keyword(&format!("{}{count} ", bound_symbol(bound)));
                }
            }
            property(self);
        } else {
            property(self);
            match quantifier {
                Quantifier::Some => self.keyword(" some"),
                Quantifier::Only => self.keyword(" only"),
                Quantifier::Count(Cardinality { bound, count }) => {
                    self.keyword(&format!(" {} {count}", bound_word(bound)));
                }
            }
        }
    }

    /// Without its brackets, `(past r) some A` would read as `past (r some A)`.
    fn restricted_role(&mut self, role: RoleId) {
        if self.renderer.kb[role].diamond.is_some() {
            self.in_brackets(|printer| printer.role(role));
        } else {
            self.role(role);
        }
    }

    pub fn role(&mut self, role: RoleId) {
        let role = self.renderer.kb[role];
        if let Some(diamond) = role.diamond {
            self.diamond(diamond);
            self.plain(" ");
        }
        if role.direction == Direction::Forward {
            self.name(role.name, Kind::Property);
        } else if self.notation() == Notation::Dl {
            self.name(role.name, Kind::Property);
            self.keyword("⁻");
        } else {
            self.keyword("inverse ");
            self.name(role.name, Kind::Property);
        }
    }

    pub fn diamond(&mut self, diamond: Diamond) {
        let length = self.length_of(diamond);
        self.keyword(&format!("{}{length}", diamond_word(diamond)));
    }
}
