//! The justifications of one question for people to read, as text or Markdown.

use super::{ExplainArgs, Justified};
use crate::cli::printout::{DEEPEST, Printout};
use crate::cli::values::ReportFormat;
use crate::debugger::{Justification, Question};
use crate::present::overview::{Counted, Difference, Tally};
use crate::present::picture::Glyphs;
use crate::present::proof::{NO_STEPS, ProofTree};
use crate::present::{Line, Tone, count, explanation, overview};
use crate::progress::Progress;

/// From so many justifications on, what they share is said first.
const MANY: usize = 3;
/// How many of the axioms that are only in some are listed there.
const MOST_FREQUENT: usize = 10;

pub fn print(
    answer: &Justified<'_>,
    args: &ExplainArgs,
    format: ReportFormat,
    progress: &Progress,
    out: &mut Printout,
) {
    let Justified {
        debugger,
        question,
        found,
        ..
    } = answer;
    out.lines_as(format, debugger, &question.kb, &heading(answer));
    let Some(explained) = &answer.explanation else {
        return;
    };

    let tally = Tally::of(&found.sets);
    if found.sets.len() >= MANY {
        let lines = shared(answer, &tally, out.glyphs, progress);
        out.lines_as(format, debugger, &question.kb, &lines);
    }

    for (position, set) in found.sets.iter().enumerate() {
        let number = position + 1;
        let justification = explained.read(set);
        let difference = Difference::at(&found.sets, position);

        let mut title = format!("Justification {number}: {}", count(set.len(), "axiom"));
        if position > 0 {
            title += &format!(", {} (+) not in the one before", difference.added.len());
        }
        let mut lines = vec![Line::blank(), Line::heading(title)];
        for line in explanation::axioms(&justification) {
            lines.push(if found.sets.len() > 1 {
                overview::marked(line, &tally, &difference)
            } else {
                line.indented()
            });
        }
        if args.proof {
            lines.push(Line::blank());
            lines.push(Line::heading(format!("Proof {number}")));
            lines.extend(proof(&justification, out.glyphs));
        }
        out.lines_as(format, debugger, &justification.kb, &lines);
    }
}

/// The question and how many justifications it has, or that it does not follow.
pub fn heading(answer: &Justified<'_>) -> Vec<Line> {
    let Question { kb, axiom } = answer.question;
    match answer.verdict() {
        Some(verdict) if !verdict.entailed => vec![
            explanation::not_entailed(axiom, &verdict.caveats).tone(Tone::Heading),
            Line::faint("`elucid why-not` shows what is missing."),
        ],
        _ => vec![
            explanation::title(kb, axiom, true).tone(Tone::Heading),
            Line::faint(explanation::summary(&answer.found, "justification")),
        ],
    }
}

fn shared(answer: &Justified<'_>, tally: &Tally, glyphs: Glyphs, progress: &Progress) -> Vec<Line> {
    let necessary = answer.necessary(progress);
    let mut lines = Vec::new();
    if let Some(necessary) = &necessary {
        lines.push(Line::blank());
        lines.extend(overview::in_all(necessary));
    }

    let mut others = tally.ranked(&necessary.unwrap_or_default());
    let left_out = others.len().saturating_sub(MOST_FREQUENT);
    others.truncate(MOST_FREQUENT);
    let counted = if answer.found.is_complete() {
        Counted::All
    } else {
        Counted::Some("listed")
    };
    lines.push(Line::blank());
    lines.extend(tally.ranking(&others, counted, glyphs));
    if left_out > 0 {
        lines.push(Line::faint(format!("and {left_out} more")));
    }
    lines
}

fn proof(justification: &Justification, glyphs: Glyphs) -> Vec<Line> {
    let Some(tree) = ProofTree::new(justification, glyphs) else {
        return vec![Line::faint(NO_STEPS).indented()];
    };
    let mut lines = tree.lines(DEEPEST);
    for line in &mut lines {
        line.connectors.insert_str(0, "  ");
    }
    lines
}
