//! Puts the core of a member under the temporal operators that its times and its count ask for.

use super::members::Restriction;
use super::{NO_WINDOW, OPEN_SUBJECT, Reader, Reading};
use crate::criteria::Declined;
use crate::criteria::cues::Cue;
use crate::criteria::formula::DraftFormula;
use crate::criteria::meaning::{Meaning, Side};
use crate::criteria::phrases::PhraseKind;
use crate::criteria::quantities::{Count, Lookback, TimeFrame, TimeLength};

/// Whether a member stands in a negated list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Polarity {
    Affirmed,
    Denied,
}

impl<'a> Reader<'a> {
    /// `times` are the positions of all that cover `reading`.
    pub(super) fn date(self, reading: &mut Reading<'a>, times: &[usize], polarity: Polarity) {
        let frame = match self.frame(times) {
            Ok(frame) => frame,
            Err(obstacle) => return self.undated(reading, times, obstacle),
        };
        let frame = match frame {
            TimeFrame::For(length) if polarity == Polarity::Denied => {
                TimeFrame::Sometime(Lookback::Within(length))
            }
            _ => frame,
        };

        let member = reading.member;
        let own: Vec<usize> = member
            .opening
            .iter()
            .copied()
            .chain(member.closing())
            .collect();
        if reading.is_only_people() {
            let mut definite = times.iter().chain(&own).filter(|&&time| {
                let phrase = &self.phrases[time];
                matches!(phrase.kind, PhraseKind::Count(_))
                    || phrase.time().is_some_and(TimeFrame::is_definite)
            });
            if let Some(&time) = definite.next() {
                reading.give_up(self.obstacle(time, OPEN_SUBJECT));
            }
            // An age is that at screening, whatever the tense.
            for person in &mut reading.people {
                *person = person.clone().using(times.iter().copied());
            }
            return;
        }

        let mut aspects = own.into_iter().filter(|&position| {
            let phrase = &self.phrases[position];
            matches!(
                phrase.kind,
                PhraseKind::Count(_) | PhraseKind::Cue(Cue::First | Cue::Latest | Cue::Diagnosed)
            )
        });
        match (aspects.next(), aspects.next()) {
            (None, _) => reading.change_core(|core| in_frame(core, frame)),
            (Some(aspect), None) => self.with_aspect(reading, aspect, frame),
            (_, Some(second)) => {
                reading.give_up(self.obstacle(second, OPEN_SUBJECT));
            }
        }
        reading.change_core(|core| core.using(times.iter().copied()));
    }

    /// The one that says most: a window more than `history of`, and that more than `current`.
    fn frame(self, times: &[usize]) -> Result<TimeFrame, Declined> {
        let mut frames = Vec::new();
        for &position in times {
            let frame = self.phrases[position].time();
            frames.push((
                position,
                frame.ok_or_else(|| self.obstacle(position, NO_WINDOW))?,
            ));
        }
        let find = |wanted| frames.iter().find(|&&(_, frame)| frame == wanted);

        let mut definite = frames.iter().filter(|(_, frame)| frame.is_definite());
        match (definite.next(), definite.next()) {
            (_, Some(&(second, _))) => {
                Err(self.obstacle(second, "there are two windows of time for one thing"))
            }
            (Some(&(_, frame)), None) => Ok(frame),
            _ if let Some(&(recently, _)) = find(TimeFrame::Recently) => {
                Err(self.obstacle(recently, NO_WINDOW))
            }
            _ if find(TimeFrame::Formerly).is_some() && find(TimeFrame::Now).is_none() => {
                Ok(TimeFrame::Formerly)
            }
            _ if self.looking_away(times).is_some() => Ok(TimeFrame::EVER),
            _ => Ok(TimeFrame::Now),
        }
    }

    /// Of `current or recent stroke`, the first half is known.
    fn undated(self, reading: &mut Reading<'a>, times: &[usize], obstacle: Declined) {
        match *times {
            [now, recently]
                if self.phrases[now].time() == Some(TimeFrame::Now)
                    && self.phrases[now + 1].is(Cue::Or)
                    && self.phrases[recently].time() == Some(TimeFrame::Recently)
                    && !reading.is_only_people() =>
            {
                reading.change_core(|core| core.using([now]).extended(obstacle));
            }
            _ => reading.give_up(obstacle),
        }
    }

    /// For a count, or a word such as `first`, at `aspect`.
    fn with_aspect(self, reading: &mut Reading<'a>, aspect: usize, frame: TimeFrame) {
        let obstacle = self.obstacle(aspect, "no query says this of such a thing and such a time");
        let Some(core) = reading.core.clone() else {
            return;
        };
        let plain = in_frame(core.clone(), frame);
        let exactly = |operator: &dyn Fn(DraftFormula) -> Option<DraftFormula>, fallback| {
            let applied = |formula, _| operator(formula);
            core.clone()
                .using([aspect])
                .under_exact(applied, &obstacle, fallback)
        };

        reading.core = Some(match (&self.phrases[aspect].kind, frame) {
            (&PhraseKind::Count(count), TimeFrame::Sometime(window)) => {
                counted(core.using([aspect]), count, window, &obstacle)
            }
            (&PhraseKind::Count(count), TimeFrame::Now) if count.is_of_events => {
                counted(core.using([aspect]), count, Lookback::Ever, &obstacle)
            }
            (
                PhraseKind::Count(Count {
                    least: 1,
                    most: None,
                    ..
                }),
                _,
            ) => plain.using([aspect]),
            (PhraseKind::Count(Count { least: 0, .. }), _) => return reading.give_up(obstacle),

            (PhraseKind::Cue(Cue::First), TimeFrame::Sometime(window)) if frame.is_definite() => {
                exactly(
                    &|own| Some(sometime(window, DraftFormula::First(own.into()))),
                    plain,
                )
            }
            (
                PhraseKind::Cue(Cue::Diagnosed),
                TimeFrame::Sometime(window @ Lookback::Within(_)),
            ) => exactly(&|own| Some(sometime(window, own.beginning())), plain),
            (PhraseKind::Cue(Cue::Diagnosed), _) => plain,

            (PhraseKind::Cue(Cue::Latest), TimeFrame::Now) => {
                exactly(&|own| latest(None, own), Meaning::unknown(obstacle.clone()))
            }
            (PhraseKind::Cue(Cue::Latest), TimeFrame::Sometime(Lookback::Within(length))) => {
                exactly(&|own| latest(Some(length), own), plain)
            }
            (PhraseKind::Cue(Cue::Latest), _) => return reading.give_up(obstacle),

            _ => {
                reading.core = Some(plain);
                return reading.restrict(obstacle, Restriction::OfDegree);
            }
        });
    }
}

fn sometime(window: Lookback, formula: DraftFormula) -> DraftFormula {
    DraftFormula::Sometime(window, formula.into())
}

fn in_frame(core: Meaning, frame: TimeFrame) -> Meaning {
    let throughout = |length| {
        core.clone()
            .under(|own| DraftFormula::Always(length, own.into()))
    };
    match frame {
        TimeFrame::Now | TimeFrame::Recently => core,
        TimeFrame::Formerly => {
            Meaning::all(&[in_frame(core.clone(), TimeFrame::EVER), core.negated()])
        }
        TimeFrame::Sometime(window) => core.under(|own| sometime(window, own)),
        TimeFrame::In(years) => core.under(|own| {
            sometime(
                Lookback::Ever,
                DraftFormula::all(vec![DraftFormula::During(years), own]),
            )
        }),
        TimeFrame::For(length) => throughout(length),
        TimeFrame::Lasting {
            at_least,
            less_than,
        } => {
            let mut parts = vec![at_least.map_or(core.clone(), throughout)];
            parts.extend(less_than.map(|limit| throughout(limit).negated()));
            Meaning::all(&parts)
        }
    }
}

/// Records do not tell one event that lasts from two that touch. So the events are at least as many
/// as the beginnings, and at most as many as the time points.
fn counted(core: Meaning, count: Count, window: Lookback, obstacle: &Declined) -> Meaning {
    let at_least = |number: u32| {
        if number == 1 {
            return core.clone().under(|own| sometime(window, own));
        }
        let points = |own: DraftFormula| DraftFormula::AtLeast(number, window, own.into());
        let events = |own: DraftFormula, side| match side {
            Side::Lower => Some(points(own.beginning())),
            Side::Upper => Some(points(own)),
        };
        let note = "records do not tell one event that lasts from several that touch";
        let fallback = core.clone().under(points);
        core.clone()
            .under_exact(events, obstacle, fallback)
            .noting(note)
    };

    let mut parts = Vec::new();
    if count.least > 0 {
        parts.push(at_least(count.least));
    }
    parts.extend(count.most.map(|most| at_least(most + 1).negated()));
    Meaning::all(&parts)
}

/// None unless `formula` only compares values.
fn latest(within: Option<TimeLength>, formula: DraftFormula) -> Option<DraftFormula> {
    let each = formula.disjuncts().iter().map(|own| match own.clone() {
        DraftFormula::Value(property, bounds) => {
            Some(DraftFormula::Latest(within, property, bounds))
        }
        _ => None,
    });
    Some(DraftFormula::any(each.collect::<Option<_>>()?))
}
