//! The conclusion of a step as a sentence. Names and restrictions stay as the file has them.
//!
//! | Conclusion | Sentence |
//! |---|---|
//! | `A SubClassOf B and partOf some C` | A is a B and is partOf some C |
//! | `A SubClassOf Nothing` | A cannot exist |
//! | `p1 Type past A at 4` | p1 is an A at or before 4 |
//! | `r SubPropertyOf s` | r implies s |

use super::grammar::{article, verb_before};
use crate::debugger::{ProofStep, ProofSubject};
use crate::kb::{Axiom, Direction, Expr, ExprId, Kb, RoleId, When};
use crate::present::words::{duration, raw_title, when};
use crate::present::{Line, Part};
use crate::time::Diamond;

/// The subject is "it" if it is the `known` one.
pub fn sentence(kb: &Kb, step: &ProofStep, known: Option<ProofSubject>) -> Line {
    let Some((subject, class)) = step.claim() else {
        return about_properties(&step.conclusion);
    };
    let times = match step.conclusion {
        Axiom::Fact { when, .. } => when,
        _ => When::ALWAYS,
    };

    let line = match subject {
        ProofSubject::Class(ExprId::TOP) if class == ExprId::BOTTOM => {
            return Line::words("there is a contradiction");
        }
        _ if known == Some(subject) => Line::words("it "),
        ProofSubject::Individual(name) => Line::new([Part::Title(name)]).then(" "),
        ProofSubject::Class(class) => any_member(kb, class),
    };
    match (subject, &kb[class]) {
        (ProofSubject::Individual(_), Expr::Bottom) => {
            line.then("is in a contradiction").then(during(kb, times))
        }
        (_, &Expr::Diamond(diamond, inner)) => {
            predicate(kb, line, inner).then(around(kb, diamond, times))
        }
        _ => predicate(kb, line, class).then(during(kb, times)),
    }
}

fn about_properties(conclusion: &Axiom) -> Line {
    match conclusion {
        Axiom::SubProperty(chain, sup) if let [sub] = chain[..] => {
            Line::new([Part::Role(sub), " implies ".into(), Part::Role(*sup)])
        }
        _ => Line::new([Part::Statement(conclusion.clone())]),
    }
}

/// The subject of a subsumption, up to its verb.
fn any_member(kb: &Kb, class: ExprId) -> Line {
    match kb[class] {
        Expr::Top => Line::words("everything "),
        Expr::Class(_) | Expr::Nominal(_) => Line::new([Part::Class(class)]).then(" "),
        _ => predicate(kb, Line::words("whatever "), class).then(", "),
    }
}

/// Goes on with `line`, from the verb to the end of `class`.
fn predicate(kb: &Kb, mut line: Line, class: ExprId) -> Line {
    match kb[class] {
        Expr::Bottom => line.then("cannot exist"),
        Expr::And(ref parts) => {
            for (position, &part) in parts.iter().enumerate() {
                if position > 0 {
                    line = line.then(" and ");
                }
                line = predicate(kb, line, part);
            }
            line
        }
        Expr::Class(name) => line
            .then("is ")
            .then(article(raw_title(kb, name)))
            .then(Part::Class(class)),
        Expr::Not(operand) if let Some(name) = kb.class_name(operand) => line
            .then("is not ")
            .then(article(raw_title(kb, name)))
            .then(Part::Class(operand)),
        Expr::Some(role, _)
        | Expr::Only(role, _)
        | Expr::Count(_, role, _)
        | Expr::HasSelf(role) => line.then(verb_for(kb, role)).then(Part::Class(class)),
        Expr::DataSome(property, _)
        | Expr::DataOnly(property, _)
        | Expr::DataCount(_, property, _)
        | Expr::HasData(property, _) => line
            .then(verb_before(raw_title(kb, property)))
            .then(Part::Class(class)),
        Expr::Diamond(diamond, inner) => {
            predicate(kb, line, inner).then(around(kb, diamond, When::ALWAYS))
        }
        Expr::Or(_) => line.then("is (").then(Part::Class(class)).then(")"),
        Expr::Top | Expr::Nominal(_) | Expr::Not(_) | Expr::Modal(..) => {
            line.then("is ").then(Part::Class(class))
        }
    }
}

fn verb_for(kb: &Kb, role: RoleId) -> &'static str {
    let role = kb[role];
    if role.direction == Direction::Forward {
        verb_before(raw_title(kb, role.name))
    } else {
        "has "
    }
}

/// ` from 4 to 7`, and nothing for all times.
fn during(kb: &Kb, times: When) -> String {
    if times == When::ALWAYS {
        String::new()
    } else {
        format!(" {}", when(kb.clock, &kb[times]))
    }
}

/// When something is so, if it is so under `diamond` at `times`: ` at or before 4`.
fn around(kb: &Kb, diamond: Diamond, times: When) -> String {
    let moment = match kb[times].hull() {
        Some(hull) if hull.start == hull.end => kb.clock.show(hull.start),
        _ if times == When::ALWAYS => "that time".into(),
        _ => format!("each time{}", during(kb, times)),
    };
    match diamond {
        Diamond::Past => format!(" at or before {moment}"),
        Diamond::Future => format!(" at or after {moment}"),
        Diamond::Ever => " at some time".into(),
        Diamond::Between => format!(" on both sides of {moment}"),
        Diamond::Within(length) => {
            let length = duration(kb.clock, length);
            format!(" on both sides of {moment}, less than {length} apart")
        }
    }
}
