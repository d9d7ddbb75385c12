//! Where a class expression stands among the named classes.
//!
//! The expression is given a name that no file uses, in a state of its own, and that name is
//! classified like any other. A definition of a new name changes nothing about the old ones.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Caveat, Debugger, Edit, Question, Refusal, individuals};
use crate::kb::{Axiom, ExprId, Kb, Name};
use crate::progress::{Progress, Stopped};
use crate::time::Intervals;

/// A class expression that was typed, with the state in which it has a name.
#[derive(Clone)]
pub struct Expression {
    /// A copy of the knowledge base that holds `class`.
    pub kb: Arc<Kb>,
    pub class: ExprId,
    /// What gives it a name; None for a named class.
    definition: Option<Edit>,
    name: Name,
}

/// A state whose hierarchy has a place for an [`Expression`].
pub struct PlacedExpression {
    pub state: Debugger,
    /// What stands for the expression there. All other names are as in the state asked.
    pub name: Name,
}

/// The named classes and individuals around an [`Expression`]. No class is in two of the lists, and
/// `Thing` and `Nothing` are in none.
#[derive(Default)]
pub struct Surroundings {
    /// If not, the lists are empty.
    pub is_satisfiable: bool,
    pub equivalents: Vec<Name>,
    pub superclasses: Relatives,
    pub subclasses: Relatives,
    pub instances: Vec<(Name, Intervals)>,
    pub caveats: Vec<Caveat>,
}

/// The satisfiable classes that are strictly above a class, or strictly below it.
#[derive(Default)]
pub struct Relatives {
    pub direct: Vec<Name>,
    /// The nearest first.
    pub indirect: Vec<Name>,
}

impl Expression {
    pub fn parse(debugger: &Debugger, text: &str) -> Result<Expression, Refusal> {
        let (kb, class) = individuals::class_expression(debugger, text)?;
        if let Some(name) = kb.class_name(class) {
            return Ok(Expression {
                kb,
                class,
                definition: None,
                name,
            });
        }

        let mut kb = Kb::clone(&kb);
        let name = kb.names.fresh("TheExpression");
        let named = kb.class(name);
        let kb = Arc::new(kb);
        // Apart, so that one half is used even if the other is beyond the logic.
        let halves = [Axiom::SubClass(class, named), Axiom::SubClass(named, class)];
        let trials = halves.map(|axiom| Question {
            kb: kb.clone(),
            axiom,
        });
        let definition = Edit::Add(trials.into());
        debugger.admit(&definition, text)?;
        Ok(Expression {
            kb,
            class,
            definition: Some(definition),
            name,
        })
    }

    pub fn is_named_class(&self) -> bool {
        self.definition.is_none()
    }

    /// `debugger` is the state that it was parsed in.
    pub fn place(
        &self,
        debugger: &Debugger,
        progress: &Progress,
    ) -> Result<PlacedExpression, Stopped> {
        let state = match &self.definition {
            Some(definition) => debugger.edited(definition, progress)?,
            None => debugger.clone(),
        };
        let name = state.kb().counterpart(&self.kb, self.name);
        Ok(PlacedExpression {
            name: name.expect("the definition brings the name in"),
            state,
        })
    }

    pub fn surroundings(
        &self,
        debugger: &Debugger,
        progress: &Progress,
    ) -> Result<Surroundings, Stopped> {
        let PlacedExpression { state, name } = self.place(debugger, progress)?;
        let taxonomy = state.classes(progress)?;
        if taxonomy.is_unsatisfiable(name) {
            return Ok(Surroundings::default());
        }

        let members = |nodes: &[Name]| -> Vec<Name> {
            let members = nodes.iter().flat_map(|&node| taxonomy.equivalents(node));
            let others = members.filter(|&&member| member != name && !member.is_built_in());
            others.copied().collect()
        };
        let relatives = |direct: &[Name], mut all: Vec<Name>| {
            let nearest: FxHashSet<&Name> = direct.iter().collect();
            all.retain(|node| !nearest.contains(node));
            Relatives {
                direct: members(direct),
                indirect: members(&all),
            }
        };
        Ok(Surroundings {
            is_satisfiable: true,
            equivalents: members(&[name]),
            superclasses: relatives(taxonomy.parents(name), taxonomy.ancestors(name)),
            subclasses: relatives(taxonomy.children(name), taxonomy.descendants(name)),
            instances: individuals::instances(debugger, &self.kb, self.class, progress)?,
            caveats: state.caveats(),
        })
    }
}
