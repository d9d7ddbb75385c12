//! A criterion marked up with what became of its words, and the table of a screening.

use unicode_width::UnicodeWidthStr;

use super::document::titles;
use super::picture::{self, Glyphs};
use super::{Line, Part, Target, Tone, count};
use crate::debugger::{
    Candidate, Choice, Criterion, Draft, Fit, Presence, Screened, Screening, Section, SemanticRole,
};
use crate::syntax::Renderer;

/// Longer runs of words are shortened in the list, since the sentence above has them whole.
const WIDEST_WORDS: usize = 32;

/// Every criterion, and what the query for all of them lacks.
pub fn readings(screening: &Screening, renderer: &Renderer<'_>, glyphs: Glyphs) -> Vec<Line> {
    let is_block = !matches!(screening.criteria[..], [Criterion { section: None, .. }]);
    let mut lines = Vec::new();
    let mut declined = Vec::new();
    let labelled = screening.criteria.iter().zip(labels(screening));
    for (position, (criterion, label)) in labelled.enumerate() {
        let draft = &criterion.draft;
        let mut heading = Line::heading(marked_up(draft));
        if is_block {
            heading = heading.after(format!("{label}. "));
            if !criterion.can_turn_away() {
                declined.push(label);
            }
        }
        lines.push(heading);
        lines.extend(phrases(draft, renderer, glyphs).map(Line::indented));
        lines.extend(remarks(criterion, glyphs).into_iter().map(Line::indented));
        lines.extend(
            offers(position, draft, glyphs)
                .into_iter()
                .map(Line::indented),
        );
        lines.push(Line::blank());
    }

    let Some(query) = &screening.query else {
        return lines;
    };
    if !declined.is_empty() {
        let warning = format!(
            "The query leaves out {}; check by hand.",
            declined.join(", ")
        );
        lines.push(Line::words(warning).tone(Tone::Bad));
    }
    if !query.new_names.is_empty() {
        let names = query.new_names.join(", ");
        lines.push(Line::faint(format!(
            "Not in the knowledge base, so no record matches it yet: {names}."
        )));
    }
    lines
}

/// `I1`, `I2`, `E1`, … in the order of the criteria.
fn labels(screening: &Screening) -> Vec<String> {
    let mut inclusions = 0;
    let mut exclusions = 0;
    let mut labels = Vec::new();
    for criterion in &screening.criteria {
        if criterion.section == Some(Section::Exclusion) {
            exclusions += 1;
            labels.push(format!("E{exclusions}"));
        } else {
            inclusions += 1;
            labels.push(format!("I{inclusions}"));
        }
    }
    labels
}

/// The sentence, with `[what was understood]` and `?what was left out?`.
fn marked_up(draft: &Draft) -> String {
    let mut sentence = String::new();
    let mut end = 0;
    for mark in &draft.marks {
        // Words that an earlier mark covers are not shown twice.
        let Some(between) = draft.text.get(end..mark.span.start) else {
            continue;
        };
        let words = &draft.text[mark.span.clone()];
        sentence += &match mark.reading {
            SemanticRole::LeftOut(_) => format!("{between}?{words}?"),
            _ => format!("{between}[{words}]"),
        };
        end = mark.span.end;
    }
    sentence + &draft.text[end..]
}

/// Each phrase, and what became of it in a second column.
fn phrases(draft: &Draft, renderer: &Renderer<'_>, glyphs: Glyphs) -> impl Iterator<Item = Line> {
    let widths = draft
        .marks
        .iter()
        .map(|mark| draft.text[mark.span.clone()].width());
    let width = widths.max().unwrap_or(0).min(WIDEST_WORDS);
    draft.marks.iter().map(move |mark| {
        let words = picture::fit(&draft.text[mark.span.clone()], width, glyphs);
        meaning(&mark.reading, renderer).after(words + "  ")
    })
}

fn meaning(role: &SemanticRole, renderer: &Renderer<'_>) -> Line {
    match role {
        SemanticRole::Class { class, via, .. } => match via.text(renderer) {
            Some(property) => Line::name(*class).then(format!(", by {property}")),
            None => Line::name(*class).then(", of the patient"),
        },
        SemanticRole::Site(Presence::Present, sites) => {
            Line::words("site: ").then_all(titles(sites))
        }
        SemanticRole::Site(Presence::Absent, sites) => {
            Line::words("site: not ").then_all(titles(sites))
        }
        SemanticRole::Other(sort, says) => Line::words(format!("{sort}: {says}")),
        SemanticRole::LeftOut(None) => Line::faint("not understood"),
        SemanticRole::LeftOut(Some(class)) => Line::faint("left out: ")
            .then(Part::Title(*class))
            .then(" has no safe place"),
    }
}

/// What was assumed, and why the query is missing or partial.
fn remarks(criterion: &Criterion, glyphs: Glyphs) -> Vec<Line> {
    let draft = &criterion.draft;
    let remark = |text: String, tone| with_quotes(text, glyphs).tone(tone);
    let mut lines = Vec::new();
    for note in &draft.notes {
        lines.push(remark(format!("Note: {note}."), Tone::Faint));
    }

    let left_out = draft.left_out().count();
    if let Err(declined) = &draft.formula {
        let place = match declined.span.clone() {
            Some(span) => format!(" at “{}”", &draft.text[span]),
            None => String::new(),
        };
        lines.push(remark(
            format!("Declined{place}: {}.", declined.reason),
            Tone::Bad,
        ));
    } else if left_out > 0 || draft.fit != Fit::Exact {
        let mut text = String::from("Partial");
        if left_out > 0 {
            text += &format!(": {} left out", count(left_out, "phrase"));
        }
        text += match (draft.fit, criterion.section) {
            (Fit::Exact, _) => ".",
            (Fit::Wider, _) => ". It may find too many, so do not exclude by it.",
            (Fit::Narrower, None) => ". It may find too few, so do not demand it.",
            (Fit::Narrower, Some(_)) => ". It may exclude too few.",
        };
        lines.push(remark(text, Tone::Bad));
    }
    lines
}

/// The classes that some words of the criterion at `position` might name.
fn offers(position: usize, draft: &Draft, glyphs: Glyphs) -> Vec<Line> {
    let mut lines = Vec::new();
    for offer in &draft.offers {
        let words = &draft.text[offer.span.clone()];
        lines.push(with_quotes(format!("“{words}” might mean:"), glyphs).tone(Tone::Faint));
        for &class in &offer.classes {
            let span = offer.span.clone();
            let target = Target::Choice(position, Choice { span, class });
            lines.push(Line::name(class).target(target).indented());
        }
    }
    lines
}

fn with_quotes(text: String, glyphs: Glyphs) -> Line {
    match glyphs {
        Glyphs::Unicode => Line::words(text),
        Glyphs::Ascii => Line::words(text.replace(['“', '”'], "\"")),
    }
}

/// A row for each patient and a column for each criterion.
pub fn table(
    screening: &Screening,
    screened: &Screened,
    renderer: &Renderer<'_>,
    glyphs: Glyphs,
) -> Vec<Line> {
    let patients = &screened.patients;
    let titles: Vec<String> = patients
        .iter()
        .map(|candidate| renderer.title(candidate.patient).to_string())
        .collect();
    let width = titles.iter().map(|title| title.width()).max().unwrap_or(0);

    let header = row(picture::fit("", width, glyphs), &labels(screening));
    let mut lines = vec![Line::heading(header)];
    for (candidate, title) in patients.iter().zip(&titles) {
        let mut cells = results(screening, candidate);
        if candidate.failed.is_empty() {
            cells.push(verdict(&[candidate]));
        }
        let text = row(picture::fit(title, width, glyphs), &cells);
        lines.push(Line::words(text).target(Target::Name(candidate.patient)));
    }

    let left: Vec<&Candidate> = patients
        .iter()
        .filter(|own| own.failed.is_empty())
        .collect();
    let all = count(patients.len(), "patient");
    let mut total = format!("{} of {all} {}", left.len(), verdict(&left));
    if let Some(at) = screened.at {
        total += &format!(" at {}", renderer.kb.clock.show(at));
    }
    lines.extend([Line::blank(), Line::words(total)]);
    lines
}

/// Of `candidates` that no criterion keeps out.
fn verdict(candidates: &[&Candidate]) -> &'static str {
    if candidates.iter().all(|own| own.undecided.is_empty()) {
        "eligible"
    } else {
        "may be eligible"
    }
}

/// A cell for each criterion.
fn results(screening: &Screening, candidate: &Candidate) -> Vec<&'static str> {
    let cell = |position| {
        if candidate.failed.contains(&position) {
            "FAIL"
        } else if candidate.undecided.contains(&position) {
            "?"
        } else {
            "ok"
        }
    };
    (0..screening.criteria.len()).map(cell).collect()
}

fn row(title: String, cells: &[impl AsRef<str>]) -> String {
    let mut row = title;
    for cell in cells {
        row += &format!("  {:<4}", cell.as_ref());
    }
    row
}
