//! What the parser asks about the phrases that it has not taken yet.

use super::parser::{self, Nesting, Parser};
use super::{Joint, Member};
use crate::criteria::cues::Cue;
use crate::criteria::phrases::Phrase;

impl<'a> Parser<'a> {
    /// The first phrase from `start` on that is not `passed`.
    fn first_but(&self, start: usize, passed: impl Fn(&Phrase) -> bool) -> Option<&'a Phrase> {
        self.phrases.get(start..)?.iter().find(|own| !passed(own))
    }

    fn next_with_content(&self, start: usize) -> Option<&'a Phrase> {
        self.first_but(start, |own| own.is(Cue::Filler))
    }

    /// Whether the member after `joint`, which has been taken, is none of the open list.
    pub fn ends_list(&self, joint: Joint, nesting: Nesting, negation: Option<usize>) -> bool {
        let Some(next) = self.next_with_content(self.at) else {
            return true;
        };
        let follows_but = self.phrases[self.at - 1].is(Cue::But);
        if joint.has_stop() || follows_but || next.is(Cue::Close) || self.sees_negation(self.at) {
            return true;
        }

        let is_new_subject = self.sees_subject();
        let starts_anew = is_new_subject || next.is_age() || next.time().is_some();
        match nesting {
            Nesting::Top => false,
            Nesting::People => is_new_subject,
            // `without A, B or C` is one list.
            Nesting::Condition => {
                starts_anew || next.is(Cue::With) || joint.has_comma() && negation.is_none()
            }
            Nesting::Exception | Nesting::Examples => starts_anew,
        }
    }

    /// Whether the next name is one for people, as `pregnant women` is.
    fn sees_subject(&self) -> bool {
        let name = self.first_but(self.at, |own| own.is(Cue::Filler) || own.is_nominal());
        name.is_some_and(|own| own.is_subject() && !own.is_age())
    }

    /// Whether a member that started at `start` would be negated.
    pub fn sees_negation(&self, start: usize) -> bool {
        let is_before_verb = |own: &Phrase| {
            let cue = own.cue();
            matches!(
                cue,
                Some(Cue::Filler | Cue::Patient | Cue::With | Cue::Must)
            ) || own.time().is_some()
        };
        let next = self.first_but(start, is_before_verb);
        next.is_some_and(|own| own.is(Cue::Negation))
    }

    pub fn sees_name_after_opening(&self) -> bool {
        let is_before_name = |own: &Phrase| {
            parser::opens(own) || own.is(Cue::Filler) || own.is(Cue::With) || own.is(Cue::Diagnosed)
        };
        self.first_but(self.at, is_before_name)
            .is_some_and(parser::is_item)
    }

    pub fn sees_name_after_qualifiers(&self) -> bool {
        let is_before_name =
            |own: &Phrase| own.is(Cue::Qualifier) || own.is(Cue::Filler) || own.time().is_some();
        self.first_but(self.at, is_before_name)
            .is_some_and(parser::is_item)
    }

    pub fn sees_age_in_brackets(&self) -> bool {
        matches!(&self.phrases[self.at..], [_, age, close, ..] if age.is_age() && close.is(Cue::Close))
    }

    /// Whether the phrases after the comma that comes next still speak of `member`.
    pub fn goes_on_after_comma(&self, member: &Member) -> bool {
        let mut ahead = Parser {
            phrases: self.phrases,
            at: self.at + 1,
        };
        while ahead.cue() == Some(Cue::Filler) {
            ahead.at += 1;
        }
        let Some(next) = ahead.peek() else {
            return false;
        };

        let is_of_people = self.head(member).is_some_and(Phrase::names_people);
        match next.cue() {
            Some(Cue::Except | Cue::Including | Cue::Regardless | Cue::With) => true,
            Some(cue) if cue.starts_postmodifier() => true,
            Some(Cue::But) => ahead.sees_negation(ahead.at + 1),
            // Not in `asthma, severe or moderate COPD`.
            Some(Cue::Qualifier) => {
                let is_before_name = |own: &Phrase| own.is(Cue::Qualifier) || own.is(Cue::Or);
                let name = ahead.first_but(ahead.at, is_before_name);
                !ahead.sees_name_after_qualifiers() && !name.is_some_and(parser::is_item)
            }
            _ if next.is_age() => is_of_people,
            _ if next.time().is_some() || next.is(Cue::Diagnosed) => {
                let is_before_name =
                    |own: &Phrase| parser::opens(own) || own.cue().is_some_and(Cue::is_structure);
                !ahead
                    .first_but(ahead.at, is_before_name)
                    .is_some_and(parser::is_item)
            }
            // Not in `asthma, bleeding varices`.
            _ => {
                let after = self.phrases.get(ahead.at + 1);
                ahead.starts_clause()
                    && after
                        .and_then(Phrase::cue)
                        .is_some_and(Cue::starts_postmodifier)
            }
        }
    }

    /// The last of its items.
    pub fn head(&self, member: &Member) -> Option<&'a Phrase> {
        member.items.last().map(|&item| &self.phrases[item])
    }
}
