//! One English criterion becomes a query, or is declined with a reason.

mod papers;
mod safety;
mod vocabulary;
mod wording;

use std::sync::LazyLock;

use crate::debugger::{Criterion, CriterionText, Debugger, Fit, Screening};
use crate::testing::{sample, unwatched};

pub(super) static TRIAL: LazyLock<Debugger> = LazyLock::new(|| sample("trial"));

pub(super) fn screening(debugger: &Debugger, text: &str) -> Screening {
    Screening::new(debugger, &CriterionText::block(text), &unwatched()).unwrap()
}

fn criterion(debugger: &Debugger, text: &str) -> Criterion {
    screening(debugger, text).criteria.remove(0)
}

/// The body of the query on one line, with `<A, not B>` for a diagnosis, and `wider: ` or
/// `narrower: ` before one that is not exact. Else the words at which it was declined.
fn short(debugger: &Debugger, text: &str) -> String {
    let Criterion { query, draft, .. } = criterion(debugger, text);
    let Some(query) = query else {
        return match draft.formula.unwrap_err().span {
            Some(span) => format!("declined at {}", &draft.text[span]),
            None => "declined".into(),
        };
    };
    let body = query.text["q(?x) := ".len()..].replace("\n    ", " ");

    let mut short = String::from(match draft.fit {
        Fit::Exact => "",
        Fit::Wider => "wider: ",
        Fit::Narrower => "narrower: ",
    });
    let mut pieces = body.split("{ diagnosedWith(?x, ?y), ");
    short += pieces.next().unwrap();
    for piece in pieces {
        let (atoms, rest) = piece.split_once(" }").unwrap();
        short += &format!("<{}>{rest}", atoms.replace("(?y)", ""));
    }
    short
}

/// Each line of `table` is a criterion, `=>`, and its [`short`] form, which may go on in an
/// indented line.
#[track_caller]
fn check(debugger: &Debugger, table: &str) {
    let table = table.replace("\n            ", " ");
    let mut wrong = Vec::new();
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (text, expected) = line.split_once(" => ").unwrap();
        let found = short(debugger, text);
        if found != expected {
            wrong.push(format!("{text}\n  expected {expected}\n  found    {found}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
