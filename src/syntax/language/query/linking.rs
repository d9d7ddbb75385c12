//! Puts the saved queries that a query uses into it, so that it stands alone.
//!
//! ```text
//! bleed(?p) := { onsetOf(?p, ?x), Bleeding(?x) }
//! q(?x)     := not past bleed(?x)          the body is { onsetOf(?x, ?x2), Bleeding(?x2) }
//! ```

use std::sync::Arc;

use super::unconnected;
use crate::kb::query::{Argument, Formula, FormulaId, Predicate, Query, SavedId, Variable};
use crate::kb::{Id, Kb};
use crate::syntax::{Flaw, MAX_DEPTH, Span};

/// Queries that each use the next one twice would double in size with each.
const MAX_FORMULAS: usize = 20_000;

/// A query as it was parsed. The body of a [`Formula::Saved`] and the id of a
/// [`Predicate::Saved`] mean nothing yet.
pub struct Unlinked {
    pub query: Query,
    /// In the order of the formulas, and of the atoms in each.
    pub calls: Vec<Call>,
    /// For each pattern, the span of each condition.
    pub condition_spans: Vec<Vec<Span>>,
}

/// One use of a saved query.
pub struct Call {
    /// The position of that query among the saved ones.
    pub target: usize,
    pub argument_count: usize,
    pub span: Span,
}

impl Unlinked {
    /// `targets` has the saved query of each call.
    pub fn link(&self, kb: &Kb, targets: &[&Arc<Query>]) -> Result<Query, Flaw> {
        let mut size = self.query.formulas.len();
        for (call, target) in self.calls.iter().zip(targets) {
            size += expanded_size(target);
            call.check(target, size)?;
        }

        let mut linker = Linker {
            query: Query {
                formulas: Vec::new(),
                ..self.query.clone()
            },
            condition_spans: Vec::new(),
        };
        let mut calls = self.calls.iter().zip(targets);
        let mut own_spans = self.condition_spans.iter();
        let mut new_ids: Vec<FormulaId> = Vec::new();
        for mut formula in self.query.formulas.iter().cloned() {
            if let Formula::Saved {
                arguments, body, ..
            } = &mut formula
                && let Some((call, target)) = calls.next()
            {
                *body = linker.copy_in(target, arguments, &call.span)?;
            } else if let Formula::Pattern(conditions) = &mut formula {
                for condition in conditions {
                    if let Predicate::Saved(id, _) = &mut condition.predicate
                        && let Some((_, target)) = calls.next()
                    {
                        *id = linker.saved_id(target);
                    }
                }
                linker.condition_spans.extend(own_spans.next().cloned());
            } else {
                for part in formula.parts_mut() {
                    *part = new_ids[part.index()];
                }
            }
            linker.query.formulas.push(formula);
            new_ids.push(linker.query.root());
        }

        if let Some(call) = self.calls.first()
            && depth(&linker.query) > 2 * MAX_DEPTH
        {
            let message = "with the saved queries that it uses, this query is nested too deeply";
            return Err(Flaw::new(call.span.clone(), message));
        }
        linker.finish(kb)
    }
}

impl Call {
    /// `size` is that of the calling query with all calls up to this one.
    fn check(&self, target: &Query, size: usize) -> Result<(), Flaw> {
        let Query { name, arity, .. } = target;
        let message = if self.argument_count != *arity {
            let noun = if *arity == 1 { "term" } else { "terms" };
            format!("`{name}` takes {arity} {noun}, one for each variable of its head")
        } else if size > MAX_FORMULAS {
            format!("with the saved queries that it uses, a query may have {MAX_FORMULAS} parts")
        } else {
            return Ok(());
        };
        Err(Flaw::new(self.span.clone(), message))
    }
}

/// The linked query, as far as it is built.
struct Linker {
    query: Query,
    /// Those of a pattern that was copied in are the span of the call.
    condition_spans: Vec<Vec<Span>>,
}

impl Linker {
    /// Adds the formulas of `saved` with `arguments` for its head, and gives the last.
    fn copy_in(
        &mut self,
        saved: &Query,
        arguments: &[Argument],
        span: &Span,
    ) -> Result<FormulaId, Flaw> {
        let mut variables = arguments.iter().filter_map(|argument| argument.variable());
        if let Some(stray) = variables.find(|&variable| !self.query.is_given(variable.into())) {
            let name = &self.query.variables[stray.index()];
            let message = format!("`?{name}` is not in the head, so it belongs in braces");
            let hint = format!("put `?{name}` in the head, or this in braces with what joins it");
            return Err(Flaw::new(span.clone(), message).hint(hint));
        }

        let mut terms = arguments.to_vec();
        for name in &saved.variables[saved.arity..] {
            terms.push(self.existential(name, &terms).into());
        }
        let rename = |argument: &mut Argument| {
            if let Argument::Variable(variable) = *argument {
                *argument = terms[variable.index()];
            }
        };

        let offset = self.query.formulas.len();
        for mut formula in saved.formulas.iter().cloned() {
            for part in formula.parts_mut() {
                *part = FormulaId::new(offset + part.index());
            }
            match &mut formula {
                Formula::Pattern(conditions) => {
                    let spans = vec![span.clone(); conditions.len()];
                    self.condition_spans.push(spans);
                    for condition in conditions {
                        for argument in condition.predicate.arguments_mut() {
                            rename(argument);
                        }
                        if let Predicate::Saved(id, _) = &mut condition.predicate {
                            *id = self.saved_id(&saved.saved[id.index()]);
                        }
                    }
                }
                Formula::Latest { subject, .. } => rename(subject),
                Formula::Saved { arguments, .. } => {
                    for argument in arguments {
                        rename(argument);
                    }
                }
                _ => {}
            }
            self.query.formulas.push(formula);
        }
        Ok(self.query.root())
    }

    /// A variable that is not in the head nor `taken`, named `wanted` if it can be. It may be one
    /// that other patterns use, since each pattern has it for itself.
    fn existential(&mut self, wanted: &str, taken: &[Argument]) -> Variable {
        let mut name = wanted.to_owned();
        let mut number = 1;
        while let Some(position) = self.query.variables.iter().position(|own| *own == name) {
            let variable = Variable::new(position);
            if !self.query.is_given(variable.into()) && !taken.contains(&variable.into()) {
                return variable;
            }
            number += 1;
            name = format!("{wanted}{number}");
        }
        self.query.variables.push(name);
        Variable::new(self.query.variables.len() - 1)
    }

    fn saved_id(&mut self, saved: &Arc<Query>) -> SavedId {
        let known = &mut self.query.saved;
        let position = known.iter().position(|own| Arc::ptr_eq(own, saved));
        SavedId::new(position.unwrap_or_else(|| {
            known.push(saved.clone());
            known.len() - 1
        }))
    }

    /// Only the whole query tells whether time is involved, and so whether it must be rooted.
    fn finish(self, kb: &Kb) -> Result<Query, Flaw> {
        for (pattern, spans) in self.query.patterns().zip(&self.condition_spans) {
            if let Some((position, flaw)) = unconnected(kb, &self.query, pattern) {
                let span = Some(spans[position].clone());
                return Err(Flaw { span, ..flaw });
            }
        }
        Ok(self.query)
    }
}

/// How many formulas `query` has if each saved query in its braces is counted wherever it is used.
fn expanded_size(query: &Query) -> usize {
    let mut size = query.formulas.len();
    for condition in query.patterns().flatten() {
        if let Predicate::Saved(saved, _) = condition.predicate {
            size += expanded_size(&query[saved]);
        }
    }
    size
}

/// A bound on how deep evaluation goes. It binds the variables of a pattern one inside the other.
fn depth(query: &Query) -> usize {
    let own = query.outline().into_iter().map(|(_, depth)| depth).max();
    let in_braces = |saved: &Arc<Query>| query.variables.len() + depth(saved);
    own.unwrap_or(0) + 1 + query.saved.iter().map(in_braces).max().unwrap_or(0)
}
