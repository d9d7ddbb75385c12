//! Recursive descent over the phrases, from lists down to the name of each member.

use super::{Conjunction, Joint, List, Member, Modifier, Pause};
use crate::criteria::Declined;
use crate::criteria::cues::Cue;
use crate::criteria::phrases::{Phrase, PhraseKind};
use crate::criteria::words::Form;

pub(super) const CONDITIONAL: &str = "this may make the rest hold only of some patients";
pub(super) const UNPLACED_NEGATION: &str = "it is not clear what this negates";

/// What a list stands under, which decides where it ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nesting {
    Top,
    /// `women with …`
    People,
    /// `diabetes with …`, where a comma goes back to the outer list.
    Condition,
    Exception,
    Examples,
}

/// A place among the phrases.
pub(super) struct Parser<'a> {
    pub phrases: &'a [Phrase],
    pub at: usize,
}

/// The lists of a criterion, in order.
pub fn parse(phrases: &[Phrase]) -> Result<Vec<List>, Declined> {
    if let Some(negation) = trailing_negation(phrases) {
        return Err(Declined::at(negation, UNPLACED_NEGATION));
    }

    let mut parser = Parser { phrases, at: 0 };
    let mut lists = Vec::new();
    loop {
        let joint = parser.joint();
        let start = parser.at;
        let Some(first) = parser.peek() else {
            return Ok(lists);
        };
        // As in `for women, no pregnancy`.
        let starts_sentence = start == 0 || joint.has_stop();
        let frames = first.is(Cue::Clause) || first.is(Cue::Preposition);
        if starts_sentence && frames {
            return Err(Declined::at(first, CONDITIONAL));
        }

        lists.extend(parser.list(joint, Nesting::Top)?);
        // A bracket that closes none.
        if parser.at == start {
            parser.at += 1;
        }
    }
}

/// One that is said of what stands before it, as in `asthma: no`.
fn trailing_negation(phrases: &[Phrase]) -> Option<&Phrase> {
    let position = (0..phrases.len()).find(|&at| {
        let next = phrases.get(at + 1);
        let is_last = next.is_none_or(|next| next.is_separator() || next.is(Cue::Close));
        let follows_name = matches!(&phrases[..at], [.., name, colon] if name.is_understood() && colon.is(Cue::Colon));
        phrases[at].is(Cue::Negation) && (is_last || follows_name)
    })?;
    Some(&phrases[position])
}

impl<'a> Parser<'a> {
    pub fn peek(&self) -> Option<&'a Phrase> {
        self.phrases.get(self.at)
    }

    pub fn cue(&self) -> Option<Cue> {
        self.peek()?.cue()
    }

    /// Takes all separators.
    fn joint(&mut self) -> Joint {
        let mut joint = Joint::default();
        loop {
            match self.cue() {
                Some(Cue::Comma) => joint.pause = joint.pause.max(Some(Pause::Comma)),
                Some(Cue::Semicolon) => joint.pause = joint.pause.max(Some(Pause::Semicolon)),
                Some(Cue::FullStop) => joint.pause = Some(Pause::FullStop),
                Some(Cue::And | Cue::But) => {
                    joint.conjunction.get_or_insert(Conjunction::And);
                }
                Some(Cue::Or) => joint.conjunction = Some(Conjunction::Or),
                _ => return joint,
            }
            self.at += 1;
        }
    }

    /// None if it names nothing.
    pub fn list(&mut self, mut joint: Joint, nesting: Nesting) -> Result<Option<List>, Declined> {
        let mut negation = None;
        let mut members: Vec<Member> = Vec::new();
        loop {
            let mut member = Member {
                joint,
                ..Member::default()
            };
            if let Some(found) = self.opening(&mut member)? {
                if !members.is_empty() || matches!(nesting, Nesting::Exception | Nesting::Examples)
                {
                    return Err(Declined::at(&self.phrases[found], UNPLACED_NEGATION));
                }
                negation = Some(found);
            }
            self.items(&mut member);
            self.modifiers(&mut member, nesting, negation)?;

            match members.last_mut() {
                // As in `asthma, now or in the past`.
                Some(last) if member.items.is_empty() && member.modifiers.is_empty() => {
                    last.modifiers
                        .extend(member.opening.into_iter().map(Modifier::Closing));
                }
                None if member.items.is_empty() && member.modifiers.is_empty() => {
                    return self.without_members(&member, negation);
                }
                _ => members.push(member),
            }

            let end = self.at;
            joint = self.joint();
            if self.at == end || self.ends_list(joint, nesting, negation) {
                self.at = end;
                return Ok(Some(List { negation, members }));
            }
        }
    }

    /// A negation or a time with no name after it may be said of anything before it.
    fn without_members(
        &self,
        member: &Member,
        negation: Option<usize>,
    ) -> Result<Option<List>, Declined> {
        if let Some(negation) = negation {
            return Err(Declined::at(&self.phrases[negation], UNPLACED_NEGATION));
        }
        let mut opening = member.opening.iter().map(|&own| &self.phrases[own]);
        match opening.find(|phrase| phrase.looks_away()) {
            Some(time) => Err(Declined::at(
                time,
                "it is not clear what this is the time of",
            )),
            None => Ok(None),
        }
    }

    /// Takes what stands before the name, and returns the negation among it.
    fn opening(&mut self, member: &mut Member) -> Result<Option<usize>, Declined> {
        let mut negation = None;
        while let Some(phrase) = self.peek() {
            match phrase.kind {
                _ if opens(phrase) => member.opening.push(self.at),
                PhraseKind::Cue(Cue::Negation) => {
                    if negation.is_some() {
                        return Err(Declined::at(phrase, UNPLACED_NEGATION));
                    }
                    negation = Some(self.at);
                }
                // Cues wait for a name across separators, as in `current or past asthma`.
                PhraseKind::Cue(Cue::Comma | Cue::And | Cue::Or) if negation.is_none() => {}
                PhraseKind::Cue(Cue::Comma | Cue::Or) if !member.opening.is_empty() => {}
                PhraseKind::Cue(
                    Cue::Filler
                    | Cue::Patient
                    | Cue::Must
                    | Cue::With
                    | Cue::Diagnosed
                    | Cue::Colon
                    | Cue::Of
                    | Cue::Preposition,
                ) => {}
                // As in `patients (aged 18-70)`.
                PhraseKind::Cue(Cue::Open) if self.sees_age_in_brackets() => {
                    member.items.push(self.at + 1);
                    self.at += 3;
                    break;
                }
                _ => break,
            }
            self.at += 1;
        }
        Ok(negation)
    }

    fn items(&mut self, member: &mut Member) {
        while let Some(phrase) = self.peek() {
            let last = member.items.last().map(|&item| &self.phrases[item]);
            let has_head = last.is_some_and(|last| last.is_understood() || last.is_subject());
            let follows_condition = has_head && !last.is_some_and(Phrase::names_people);
            let is_past_name =
                phrase.is_age() && follows_condition || has_head && self.starts_clause();

            if opens(phrase) && !has_head && self.sees_name_after_opening() {
                // As in `severe active asthma`.
                member.opening.push(self.at);
            } else if is_item(phrase) && !is_past_name {
                member.items.push(self.at);
            } else if !phrase.is(Cue::Filler) {
                return;
            }
            self.at += 1;
        }
    }

    /// Whether the next phrase says something of the name before it, as `refractory to` does.
    pub fn starts_clause(&self) -> bool {
        let Some(phrase) = self.peek() else {
            return false;
        };
        let next = self.phrases.get(self.at + 1);
        if phrase.is(Cue::Qualifier) {
            return !self.sees_name_after_qualifiers();
        }
        let has_complement = next
            .and_then(Phrase::cue)
            .is_some_and(Cue::starts_postmodifier);
        phrase.is_unknown()
            && (phrase.form == Form::Participle || phrase.form == Form::Adjective && has_complement)
    }
}

/// Whether it belongs in [`Member::opening`].
pub(super) fn opens(phrase: &Phrase) -> bool {
    match phrase.kind {
        PhraseKind::Cue(cue) => matches!(
            cue,
            Cue::Receiving | Cue::First | Cue::Latest | Cue::VagueTime | Cue::Suspected
        ),
        PhraseKind::Time(_) | PhraseKind::Count(_) => true,
        _ => false,
    }
}

/// Whether it belongs in [`Member::items`].
pub(super) fn is_item(phrase: &Phrase) -> bool {
    phrase.is_nominal() || phrase.is_subject() || phrase.is_value() || phrase.is(Cue::Other)
}
