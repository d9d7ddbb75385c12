//! What the steps for a query read of the named individuals.

use super::Obstacle;
use super::relation::Relation;
use super::script::Script;
use crate::kb::query::{Comparison, Operand};
use crate::kb::{ExprId, Kb, LiteralId, Name, RoleId};
use crate::query::memory::{ValueSort, when_compares};
use crate::query::rewriting::Existential;
use crate::syntax::Renderer;
use crate::time::Intervals;

/// What a value must meet to count.
#[derive(Clone, Copy, Debug)]
pub enum ValueTest {
    Any,
    Compares(Comparison, Operand),
}

impl ValueTest {
    pub fn when_passed(self, kb: &Kb, value: LiteralId) -> Intervals {
        match self {
            ValueTest::Any => Intervals::always(),
            ValueTest::Compares(comparison, operand) => {
                when_compares(kb, &kb[value], comparison, operand)
            }
        }
    }

    /// Whether only a number or a date can pass.
    pub fn is_of_quantities(self, kb: &Kb) -> bool {
        match self {
            ValueTest::Any => false,
            ValueTest::Compares(_, Operand::Now(_)) => true,
            ValueTest::Compares(_, Operand::Literal(literal)) => {
                ValueSort::of(kb, &kb[literal]) != ValueSort::Text
            }
        }
    }

    pub fn describe(self, renderer: Renderer<'_>, property: Name) -> String {
        let property = renderer.name(property);
        let ValueTest::Compares(comparison, operand) = self else {
            return format!("Any value of {property}");
        };
        let operand = match operand {
            Operand::Literal(literal) => renderer.literal(&renderer.kb[literal]).to_string(),
            Operand::Now(_) => "a time near now".into(),
        };
        format!("{property} {} {operand}", comparison.symbols()[0])
    }
}

/// The named part of the canonical model, as relations in a script.
///
/// An individual appears as the IRI of its first name. The first key of each relation is the
/// `SUBJECT`.
pub trait Facts {
    fn first_name(&self, name: Name) -> Name;

    /// Each name that is not the first of its individual.
    fn further_names(&self) -> Vec<Name>;

    fn everyone(&mut self, script: &mut Script) -> Result<Relation, Obstacle>;

    fn members(&mut self, script: &mut Script, class: ExprId) -> Result<Relation, Obstacle>;

    /// It has the `OBJECT` too.
    fn pairs(&mut self, script: &mut Script, property: RoleId) -> Result<Relation, Obstacle>;

    fn with_value(
        &mut self,
        script: &mut Script,
        property: Name,
        test: ValueTest,
    ) -> Result<Relation, Obstacle>;

    /// False if nobody can call for it.
    fn may_be_called_for(&self, existential: Existential) -> bool;

    /// False if no named successor need be looked for.
    fn may_be_met(&self, existential: Existential) -> bool;

    /// Whether it stands for an existential for each code that no file mentions.
    fn is_generic(&self, existential: Existential) -> bool;

    /// Who calls for an existential of each list, of those that [may be called
    /// for](Facts::may_be_called_for). The `ITEM` is the position of the list.
    fn calling_for(
        &mut self,
        script: &mut Script,
        topic: &str,
        lists: &[Vec<Existential>],
    ) -> Result<Relation, Obstacle>;

    /// Who has a named successor that meets each of `existentials`, of those that [may be
    /// met](Facts::may_be_met). The `ITEM` is its position.
    fn meeting(
        &mut self,
        script: &mut Script,
        topic: &str,
        existentials: &[Existential],
    ) -> Result<Relation, Obstacle>;
}
