//! A query as one over the named individuals alone.

use std::sync::Arc;

use super::queries::admit;
use super::{Answers, Caveat, Debugger, ParsedQuery, Refusal, Unanswered};
use crate::kb::{Kb, RoleId};
use crate::progress::Progress;
use crate::query::Plan;
use crate::query::rewriting::{Rewriting, Unrewritable};
use crate::reason::canonical::{AnonymousPart, PropertyHierarchy};
use crate::syntax::Style;

/// The first-order rewriting of a query, under all axioms and the existentials that facts state.
#[derive(Debug)]
pub struct Rewritten {
    /// Holds the classes that the rewriting speaks of.
    pub kb: Arc<Kb>,
    pub rewriting: Rewriting,
    /// The properties that a chain or a temporal axiom feeds, and that may be matched at anonymous
    /// elements. With other facts, the minimal model may not be defined for them.
    pub exposed: Vec<RoleId>,
    pub caveats: Vec<Caveat>,
}

impl Rewritten {
    /// `parsed` must have been made by this state.
    pub fn new(
        debugger: &Debugger,
        parsed: &ParsedQuery,
        progress: &Progress,
    ) -> Result<Rewritten, Unanswered> {
        admit(debugger, &parsed.kb, &parsed.query).map_err(Unanswered::Refused)?;
        if !debugger.consistency(progress)?.holds() {
            return Err(Unanswered::Inconsistent);
        }
        let theory = debugger.calculus.theory_of_facts(&parsed.kb, progress)?;
        let mut kb = Kb::clone(theory.kb());
        let properties = PropertyHierarchy::new(&kb, debugger.axioms().into_iter());
        let plan = Plan::new(&mut kb, &properties, parsed.query.clone());

        let signature = plan.signature();
        let mut exposed = signature.derived_properties.clone();
        exposed.sort_unstable();
        exposed.dedup();
        if !exposed.is_empty() {
            // Only the facts tell whether there is a minimal model. This refuses if there is none.
            Answers::new(debugger, parsed, progress)?;
        }

        let anonymous = AnonymousPart::of_theory(&theory, &kb, &signature, progress)?;
        let rewriting = Rewriting::new(&plan, &anonymous, progress)
            .map_err(|cause| unanswered(debugger, &kb, cause))?;
        Ok(Rewritten {
            kb: Arc::new(kb),
            rewriting,
            exposed,
            caveats: debugger.caveats_of_queries(),
        })
    }
}

/// `kb` is the one that the plan was made in.
pub(super) fn unanswered(debugger: &Debugger, kb: &Kb, cause: Unrewritable) -> Unanswered {
    match cause {
        Unrewritable::Stopped => Unanswered::Stopped,
        Unrewritable::TooLarge => Unanswered::Refused(Refusal::TooManyRewritings),
        Unrewritable::LeadsToIndividual(property) => {
            let property = debugger.renderer(kb, Style::default()).role(property);
            let property = property.to_string();
            Unanswered::Refused(Refusal::RewritingMeetsIndividual { property })
        }
    }
}
