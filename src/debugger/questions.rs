//! Whether an axiom follows.

use std::sync::Arc;

use super::{Caveat, Debugger, Edit, Refusal, Usage, typed};
use crate::kb::{Axiom, AxiomId, ExprId, Kb, Name};
use crate::progress::{Progress, Stopped};
use crate::syntax::language::{self, Purpose};

/// An axiom to ask about, with the copy of the knowledge base that holds its expressions.
#[derive(Clone, Debug)]
pub struct Question {
    pub kb: Arc<Kb>,
    pub axiom: Axiom,
}

/// A yes is always right. A no is certain if there are no caveats.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub entailed: bool,
    pub caveats: Vec<Caveat>,
}

impl Question {
    /// Reads `text`, in which every name must be known.
    pub fn parse(debugger: &Debugger, text: &str) -> Result<Question, Refusal> {
        Question::read(debugger, text, Purpose::Question)?.answerable(debugger, text)
    }

    /// Reads `text` as an axiom to add, in which new names are allowed.
    pub fn trial(debugger: &Debugger, text: &str) -> Result<Question, Refusal> {
        let trial = Question::read(debugger, text, Purpose::Addition)?;
        debugger.admit(&Edit::Add(vec![trial.clone()]), text)?;
        Ok(trial)
    }

    fn read(debugger: &Debugger, text: &str, purpose: Purpose) -> Result<Question, Refusal> {
        let mut kb = Kb::clone(debugger.kb());
        let axiom = language::parse_axiom(&mut kb, debugger.lookup(), text, purpose)
            .map_err(|flaw| typed(text, flaw))?;
        Ok(Question {
            kb: Arc::new(kb),
            axiom,
        })
    }

    /// This question, which was typed as `text`, unless the calculus can make nothing of it.
    pub(super) fn answerable(self, debugger: &Debugger, text: &str) -> Result<Question, Refusal> {
        match debugger.calculus.limitation_of(&self.kb, &self.axiom) {
            Some(limitation) if limitation.usage() == Usage::Ignored => Err(Refusal::Typed {
                text: text.into(),
                limitation,
            }),
            _ => Ok(self),
        }
    }

    /// `axiom`, whose expressions are in `from`, as a question for `debugger`.
    pub fn adopt(debugger: &Debugger, from: &Kb, axiom: &Axiom) -> Question {
        let mut kb = Kb::clone(debugger.kb());
        let axiom = kb.adopt(from, axiom);
        Question {
            kb: Arc::new(kb),
            axiom,
        }
    }

    /// Between two named classes, or two properties.
    pub fn subsumption(debugger: &Debugger, sub: Name, sup: Name) -> Question {
        let kb = debugger.kb().clone();
        let axiom = kb.subsumption(sub, sup);
        Question { kb, axiom }
    }

    /// Whether what `axiom` states follows, which it may even if it is switched off.
    pub fn stated(debugger: &Debugger, axiom: AxiomId) -> Question {
        let kb = debugger.kb().clone();
        let axiom = kb[axiom].clone();
        Question { kb, axiom }
    }

    pub fn inconsistency(debugger: &Debugger) -> Question {
        Question {
            kb: debugger.kb().clone(),
            axiom: Axiom::SubClass(ExprId::TOP, ExprId::BOTTOM),
        }
    }
}

impl Verdict {
    pub fn of(
        debugger: &Debugger,
        question: &Question,
        progress: &Progress,
    ) -> Result<Verdict, Stopped> {
        let questions = std::slice::from_ref(&question.axiom);
        Ok(Verdict {
            entailed: entails_each(debugger, &question.kb, questions, progress)?[0],
            caveats: debugger.caveats_of(question),
        })
    }
}

/// For each of `axioms`, whose expressions are in `kb`, whether it follows.
pub(super) fn entails_each(
    debugger: &Debugger,
    kb: &Kb,
    axioms: &[Axiom],
    progress: &Progress,
) -> Result<Vec<bool>, Stopped> {
    let consistency = debugger.consistency(progress)?;
    debugger.calculus.entails(kb, axioms, consistency, progress)
}
