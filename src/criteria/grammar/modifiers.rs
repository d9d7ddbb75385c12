//! Parses what follows the name of a member.

use std::ops::Range;

use super::parser::{self, CONDITIONAL, Nesting, Parser, UNPLACED_NEGATION};
use super::{Exception, Joint, Member, Modifier};
use crate::criteria::Declined;
use crate::criteria::cues::Cue;
use crate::criteria::phrases::{Phrase, PhraseKind};
use crate::criteria::quantities::{Lookback, TimeFrame};

impl Parser<'_> {
    /// Takes all that belongs to `member`, whose list stands under `nesting` and `negation`.
    pub fn modifiers(
        &mut self,
        member: &mut Member,
        nesting: Nesting,
        negation: Option<usize>,
    ) -> Result<(), Declined> {
        let is_of_people = self.head(member).is_some_and(Phrase::names_people);
        let inner = if is_of_people {
            Nesting::People
        } else {
            Nesting::Condition
        };
        // What a comma sets off goes to the outer name.
        let is_outer = matches!(nesting, Nesting::Top | Nesting::People);

        while let Some(phrase) = self.peek() {
            let before = self.at;
            match phrase.kind {
                PhraseKind::Cue(Cue::Filler) => self.at += 1,
                PhraseKind::Cue(Cue::Comma) if is_outer && self.goes_on_after_comma(member) => {
                    self.at += 1;
                }
                PhraseKind::Cue(Cue::But)
                    if negation.is_none() && self.sees_negation(before + 1) =>
                {
                    self.at += 1;
                    member.modifiers.extend(self.with(inner)?);
                }
                PhraseKind::Cue(cue) if cue.is_separator() || cue == Cue::Close => {}
                PhraseKind::Age(_) if !is_of_people => {}
                // In `cancer except skin cancer within 5 years`, the time is that of the first.
                PhraseKind::Time(TimeFrame::Sometime(Lookback::Within(_)) | TimeFrame::EVER)
                    if nesting == Nesting::Exception => {}
                PhraseKind::Cue(Cue::Open) => self.brackets(member, inner)?,
                _ => {
                    let modifier = self.modifier(phrase, member, inner)?;
                    member.modifiers.extend(modifier);
                }
            }
            if self.at == before {
                break;
            }
        }
        Ok(())
    }

    /// Takes the one that starts with `phrase`, which is the next. A list in it stands under `inner`.
    fn modifier(
        &mut self,
        phrase: &Phrase,
        member: &Member,
        inner: Nesting,
    ) -> Result<Option<Modifier>, Declined> {
        let head = self.head(member);
        let is_known = head.is_some_and(|head| head.is_understood() || head.is_subject());
        let is_of_people = inner == Nesting::People;
        // As in `women must not be pregnant`, which asks nothing of men.
        let ends_subject = phrase.is(Cue::Must) || phrase.is(Cue::Colon) && is_of_people;
        if ends_subject && !self.is_anyone(member) {
            return Err(Declined::at(phrase, CONDITIONAL));
        }

        Ok(match phrase.kind {
            PhraseKind::Cue(Cue::Except) => self.exception(false)?,
            PhraseKind::Cue(Cue::Including) => self.examples()?,
            PhraseKind::Cue(Cue::Regardless) => {
                self.up_to(|own| own.is(Cue::Comma) || own.is_stop() || own.is(Cue::And));
                Some(Modifier::Regardless)
            }
            PhraseKind::Site(_) => Some(Modifier::Site(self.take_one())),
            _ if is_known && self.starts_demand(is_of_people) => self.with(inner)?,
            PhraseKind::Time(_) | PhraseKind::Count(_) | PhraseKind::Cue(Cue::Diagnosed)
                if head.is_some() =>
            {
                Some(Modifier::Closing(self.take_one()))
            }
            _ => {
                let phrases = self.up_to(Phrase::is_separator);
                // As in `women of childbearing age must`, where the words before are no demand.
                let mut inside = self.phrases[phrases.clone()].iter();
                if let Some(must) = inside.find(|own| own.is(Cue::Must)) {
                    return Err(Declined::at(must, CONDITIONAL));
                }
                Some(Modifier::Postmodifier(phrases))
            }
        })
    }

    /// Takes the next phrase, and returns its position.
    fn take_one(&mut self) -> usize {
        self.at += 1;
        self.at - 1
    }

    /// Whether `member` is just `all patients`.
    fn is_anyone(&self, member: &Member) -> bool {
        let mut items = member.items.iter();
        member.modifiers.is_empty() && items.all(|&item| self.phrases[item].is(Cue::Patient))
    }

    /// Whether the next phrases ask for something more of the patient.
    fn starts_demand(&self, is_of_people: bool) -> bool {
        let Some(phrase) = self.peek() else {
            return false;
        };
        let mut rest = self.phrases[self.at..].iter();
        let verb = rest.find(|own| own.time().is_none()).and_then(Phrase::cue);
        let is_linked = matches!(verb, Some(Cue::Receiving | Cue::Negation));

        match phrase.cue() {
            Some(Cue::With) => true,
            Some(Cue::Of) => self.phrases.get(self.at + 1).is_some_and(Phrase::is_value),
            _ if is_linked => true,
            // `women have a history of stroke`, but not `18 or older at screening with asthma`.
            _ if phrase.time() == Some(TimeFrame::Now) && self.is_before_with() => false,
            _ => {
                is_of_people
                    && (phrase.is_age() || parser::opens(phrase))
                    && self.sees_name_after_opening()
            }
        }
    }

    fn is_before_with(&self) -> bool {
        self.phrases
            .get(self.at + 1)
            .is_some_and(|next| next.is(Cue::With))
    }

    fn with(&mut self, nesting: Nesting) -> Result<Option<Modifier>, Declined> {
        // In `asthma is not required`, the negation is of the name before it.
        let follows_verb = self.phrases[self.at - 1].is(Cue::Filler);
        if nesting == Nesting::Condition && follows_verb && self.cue() == Some(Cue::Negation) {
            return Err(Declined::at(&self.phrases[self.at], UNPLACED_NEGATION));
        }
        Ok(self.list(Joint::default(), nesting)?.map(Modifier::With))
    }

    fn exception(&mut self, is_in_brackets: bool) -> Result<Option<Modifier>, Declined> {
        let cue = self.at;
        self.at += 1;
        match self.list(Joint::default(), Nesting::Exception)? {
            Some(list) => Ok(Some(Modifier::Except(Exception {
                cue,
                list,
                is_in_brackets,
            }))),
            None => Err(Declined::at(&self.phrases[cue], UNPLACED_NEGATION)),
        }
    }

    fn examples(&mut self) -> Result<Option<Modifier>, Declined> {
        self.at += 1;
        let list = self.list(Joint::default(), Nesting::Examples)?;
        Ok(list.map(Modifier::Including))
    }

    /// Takes the brackets that open next. What is in them is read only if all of it can be.
    fn brackets(&mut self, member: &mut Member, nesting: Nesting) -> Result<(), Declined> {
        self.at += 1;
        let inside = self.up_to(|_| false);
        self.at = self.phrases.len().min(inside.end + 1);

        let phrases = &self.phrases[inside.clone()];
        let is_time_or_filler =
            |own: &Phrase| own.time().is_some() || own.is(Cue::Filler) || own.is(Cue::Or);
        if phrases.iter().all(is_time_or_filler) {
            let times = inside.filter(|&own| self.phrases[own].time().is_some());
            member.modifiers.extend(times.map(Modifier::Closing));
            return Ok(());
        }

        let mut inner = Parser {
            phrases: &self.phrases[..inside.end],
            at: inside.start,
        };
        let modifier = match phrases[0].kind {
            PhraseKind::Cue(Cue::Except) => inner.exception(true)?,
            PhraseKind::Cue(Cue::Including) => inner.examples()?,
            PhraseKind::Cue(Cue::Regardless) => {
                inner.at = inside.end;
                Some(Modifier::Regardless)
            }
            PhraseKind::Value(..) if self.head(member).is_some_and(Phrase::is_understood) => {
                inner.with(nesting)?
            }
            PhraseKind::Age(_) if nesting == Nesting::People => inner.with(nesting)?,
            _ => None,
        };
        let mut rest = inner.phrases[inner.at..].iter();
        match modifier {
            Some(modifier) if rest.all(|own| own.is(Cue::Filler) || own.is_separator()) => {
                member.modifiers.push(modifier);
            }
            _ => member.modifiers.push(Modifier::Aside(inside)),
        }
        Ok(())
    }

    /// Takes the phrases before the first that `is_end` outside brackets, or that closes the
    /// brackets around them.
    fn up_to(&mut self, is_end: impl Fn(&Phrase) -> bool) -> Range<usize> {
        let start = self.at;
        let mut depth = 0;
        while let Some(phrase) = self.peek() {
            if depth == 0 && (is_end(phrase) || phrase.is(Cue::Close)) {
                break;
            } else if phrase.is(Cue::Open) {
                depth += 1;
            } else if phrase.is(Cue::Close) {
                depth -= 1;
            }
            self.at += 1;
        }
        start..self.at
    }
}
