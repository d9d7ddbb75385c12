//! One criterion taken through all steps, with an account of how each of its phrases was read.

use super::block::{CriterionText, Section};
use super::cues::Cue;
use super::formula::DraftFormula;
use super::meaning::{Approximation, Meaning, Side};
use super::offers::Offer;
use super::phrases::{self, Grouped, Phrase, PhraseKind, Presence};
use super::quantities::{self, TimeFrame};
use super::vocabulary::Via;
use super::{Background, Declined, reading, words};
use crate::kb::Name;
use crate::syntax::Span;

/// Longer text is no single criterion.
const MOST_WORDS: usize = 400;

/// A criterion with its query, or the reason that it has none. A person should check it.
#[derive(Clone, Debug)]
pub struct Draft {
    pub text: String,
    /// In order, without the words that carry no meaning.
    pub marks: Vec<SemanticAnnotation>,
    /// Who is as the criterion describes, as far as `fit` says.
    pub formula: Result<DraftFormula, Declined>,
    /// Exact where there is no query.
    pub fit: Fit,
    /// What was assumed. Empty where there is no query.
    pub notes: Vec<String>,
    /// In order.
    pub offers: Vec<Offer>,
}

/// How the patients that a query finds compare with those that its criterion describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Exact,
    /// It finds them all, and maybe others. Never that of an exclusion.
    Wider,
    /// It finds only them, but maybe not all. Never that of an inclusion.
    Narrower,
}

/// Some words of a criterion, and what they were taken for.
#[derive(Clone, Debug)]
pub struct SemanticAnnotation {
    pub span: Span,
    pub reading: SemanticRole,
}

/// What words contribute to a query, as in Forkel's Table 6.2.
#[derive(Clone, Debug)]
pub enum SemanticRole {
    /// With the other classes that the same words could mean.
    Class {
        class: Name,
        via: Via,
        others: Vec<Name>,
    },
    /// Where the finding before it is, or is not.
    Site(Presence, Vec<Name>),
    /// What sort of phrase it is, and what it says.
    Other(&'static str, String),
    /// With the class that the words name, if they do but have no place.
    LeftOut(Option<Name>),
}

impl Draft {
    pub fn new(background: Background<'_>, criterion: &CriterionText) -> Draft {
        let words = words::split(&criterion.text);
        if criterion.is_nested {
            let reason =
                "the lines of a nested list depend on each other; write them as one sentence";
            return Draft::declined(criterion, Declined::whole(reason));
        }
        if words.len() > MOST_WORDS {
            let reason = "it is too long for one criterion";
            return Draft::declined(criterion, Declined::whole(reason));
        }

        let Grouped { phrases, offers } = phrases::group(background, criterion, words);
        let drafted = reading::read(background, &phrases, criterion.section)
            .and_then(|meaning| Draft::of(background, criterion, &phrases, &meaning));
        let draft = drafted.unwrap_or_else(|declined| Draft {
            // Where there is no query, all that was recognised is shown as such.
            marks: annotations(&phrases, |position| is_recognised(&phrases[position])),
            ..Draft::declined(criterion, declined)
        });
        Draft { offers, ..draft }
    }

    /// With the approximation of `meaning` that turns away nobody who qualifies.
    fn of(
        background: Background<'_>,
        criterion: &CriterionText,
        phrases: &[Phrase],
        meaning: &Meaning,
    ) -> Result<Draft, Declined> {
        let side = safe_side(criterion.section, phrases, meaning);
        let approximation = meaning.side(side).map_err(|obstacle| {
            let mut declined = obstacle.clone();
            if !meaning.is_unknown() {
                declined.reason += ", and to leave it out could turn away patients who qualify";
            }
            declined
        })?;

        let formula = &approximation.formula;
        if formula.cannot_match(background) {
            return Err(Declined::whole(
                "as it was read, no patient could ever match it",
            ));
        }
        let is_exclusion = criterion.section == Some(Section::Exclusion);
        if is_exclusion && formula.clone().negated().cannot_match(background) {
            return Err(Declined::whole(
                "as it was read, it would exclude every patient",
            ));
        }

        let mut draft = Draft {
            text: criterion.text.clone(),
            marks: annotations(phrases, |position| {
                approximation.phrases.contains(&position)
            }),
            formula: Ok(formula.clone()),
            fit: match side {
                _ if meaning.is_exact() => Fit::Exact,
                Side::Lower => Fit::Narrower,
                Side::Upper => Fit::Wider,
            },
            notes: notes(phrases, approximation),
            offers: Vec::new(),
        };
        // Where no words are marked, only this says why the query is not exact.
        if let Err(Declined {
            span: Some(span),
            reason,
        }) = meaning.side(side.opposite())
            && draft.left_out().next().is_none()
        {
            let words = &criterion.text[span.clone()];
            draft.notes.push(format!("at “{words}”, {reason}"));
        }
        Ok(draft)
    }

    fn declined(criterion: &CriterionText, declined: Declined) -> Draft {
        Draft {
            text: criterion.text.clone(),
            marks: Vec::new(),
            formula: Err(declined),
            fit: Fit::Exact,
            notes: Vec::new(),
            offers: Vec::new(),
        }
    }

    /// Takes the query back, for a reason that the criterion alone does not show.
    pub fn decline(&mut self, declined: Declined) {
        self.formula = Err(declined);
        self.fit = Fit::Exact;
        self.notes.clear();
    }

    /// The stretches of text that the query says nothing of.
    pub fn left_out(&self) -> impl Iterator<Item = &str> {
        self.marks
            .iter()
            .filter(|mark| matches!(mark.reading, SemanticRole::LeftOut(_)))
            .map(|mark| &self.text[mark.span.clone()])
    }
}

/// Under no heading, a criterion is taken for an inclusion. But a list of alternatives with one that
/// is not understood still tells of the others, and no patient is turned away by it.
fn safe_side(section: Option<Section>, phrases: &[Phrase], meaning: &Meaning) -> Side {
    let negates = |phrase: &Phrase| matches!(phrase.cue(), Some(Cue::Negation | Cue::Excluded));
    match section {
        Some(Section::Exclusion) => Side::Lower,
        None if meaning.side(Side::Upper).is_err()
            && meaning.side(Side::Lower).is_ok()
            && !phrases.iter().any(negates) =>
        {
            Side::Lower
        }
        _ => Side::Upper,
    }
}

fn notes(phrases: &[Phrase], approximation: &Approximation) -> Vec<String> {
    let mut used = approximation.phrases.clone();
    used.sort_unstable();
    let of_phrases = used.iter().filter_map(|&own| phrases[own].note.as_deref());

    let mut notes: Vec<String> = Vec::new();
    for note in of_phrases.chain(approximation.notes.iter().copied()) {
        if !notes.iter().any(|known| known == note) {
            notes.push(note.into());
        }
    }
    notes
}

/// One for each phrase that carries meaning, but one in all for a run that is not understood.
fn annotations(phrases: &[Phrase], is_used: impl Fn(usize) -> bool) -> Vec<SemanticAnnotation> {
    let mut annotations: Vec<SemanticAnnotation> = Vec::new();
    let mut is_in_run = false;
    for (position, phrase) in phrases.iter().enumerate() {
        if phrase.is_implied() && phrase.sense().is_some() {
            continue;
        }
        let Some(reading) = role(phrase, is_used(position)) else {
            is_in_run &= phrase.is(Cue::Filler);
            continue;
        };
        let is_unknown = matches!(reading, SemanticRole::LeftOut(None));
        match annotations.last_mut() {
            Some(run) if is_in_run && is_unknown => run.span.end = phrase.span.end,
            _ => annotations.push(SemanticAnnotation {
                span: phrase.span.clone(),
                reading,
            }),
        }
        is_in_run = is_unknown;
    }
    annotations
}

/// Whether it has a role wherever it stands.
fn is_recognised(phrase: &Phrase) -> bool {
    match phrase.cue() {
        Some(cue) => matches!(cue, Cue::Negation | Cue::Non | Cue::Except | Cue::Excluded),
        None => !phrase.is_unknown(),
    }
}

/// None for a phrase that carries no meaning.
fn role(phrase: &Phrase, is_used: bool) -> Option<SemanticRole> {
    let other = |sort, says: &str| SemanticRole::Other(sort, says.into());
    Some(match &phrase.kind {
        PhraseKind::Cue(cue) if cue.is_structure() => return None,
        PhraseKind::Time(TimeFrame::Now) => other("time", "now"),
        _ if !is_used => SemanticRole::LeftOut(phrase.sense().map(|sense| sense.class)),

        PhraseKind::Class(sense) => SemanticRole::Class {
            class: sense.class,
            via: sense.via,
            others: sense.others.clone(),
        },
        PhraseKind::Site(involvement) => {
            let sites = involvement.sites.iter().map(|site| site.class);
            SemanticRole::Site(involvement.presence, sites.collect())
        }
        PhraseKind::Age(ranges) => other("age", &quantities::describe(ranges)),
        PhraseKind::Sex(_) => other("sex", "of the patient"),
        PhraseKind::Value(_, bounds) => other("value", bounds),
        PhraseKind::Time(time) => other("time", &time.to_string()),
        PhraseKind::Count(count) => other("count", &count.to_string()),
        PhraseKind::Cue(Cue::First) => other("time", "first"),
        PhraseKind::Cue(Cue::Latest) => other("time", "latest"),
        PhraseKind::Cue(Cue::Negation | Cue::Non | Cue::Excluded) => other("negation", "not"),
        PhraseKind::Cue(Cue::Except) => other("exception", "but not"),
        // These are accounted for by adding nothing, as the `other` of `asthma or other lung disease`.
        PhraseKind::Cue(_) | PhraseKind::Unknown => return None,
    })
}
