//! Whether the members of a list must all hold, or any of them.

use super::{BINDING, Reader, Reading};
use crate::criteria::block::Section;
use crate::criteria::cues::Cue;
use crate::criteria::grammar::{Conjunction, Joint};
use crate::criteria::meaning::Meaning;
use crate::criteria::words::Form;

/// Which joints stand between the members of a list.
struct Joints {
    has_and: bool,
    has_or: bool,
    has_comma: bool,
}

impl Joints {
    fn of(readings: &[Reading<'_>]) -> Joints {
        let has = |test: fn(Joint) -> bool| readings[1..].iter().any(|own| test(own.member.joint));
        Joints {
            has_and: has(|joint| joint.is(Conjunction::And)),
            has_or: has(|joint| joint.is(Conjunction::Or)),
            has_comma: has(Joint::has_comma),
        }
    }
}

impl<'a> Reader<'a> {
    /// There is at least one of `readings`, and each has a meaning.
    pub(super) fn joined(self, readings: &[Reading<'a>]) -> Meaning {
        let joints = Joints::of(readings);
        let (earlier, last) = readings.split_at(readings.len() - 1);
        let last = &last[0];
        if earlier.is_empty() {
            return Meaning::all(&meanings(readings));
        }

        let has_head_to_share = self.is_about_people(last.member) && !last.is_given_up;
        if has_head_to_share && earlier.iter().all(|own| self.is_adjective(own)) {
            return self.with_shared_head(earlier, last, &joints);
        }
        if (joints.has_and || joints.has_or) && readings.iter().all(|own| self.is_group(own)) {
            return any_group(earlier, last);
        }
        if !joints.has_or && self.is_conjunction(readings, &joints) {
            return self.conjunction(readings, &joints);
        }
        self.disjunction(readings, &joints)
    }

    /// Whether it is just words such as `pregnant` or `healthy`, which wait for a noun.
    fn is_adjective(self, reading: &Reading<'a>) -> bool {
        let mut items = reading.member.items.iter().map(|&item| &self.phrases[item]);
        reading.member.modifiers.is_empty()
            && items.all(|own| {
                let is_cue = own.is(Cue::Qualifier) || own.is(Cue::Non);
                is_cue || own.form != Form::Noun && own.is_nominal()
            })
    }

    /// Whether it has a noun for people.
    fn is_group(self, reading: &Reading<'a>) -> bool {
        let mut items = reading.member.items.iter().copied();
        items.any(|item| self.phrases[item].is_subject() && !self.is_stated_age(item))
    }

    /// `pregnant or nursing women` are all women.
    fn with_shared_head(
        self,
        adjectives: &[Reading<'a>],
        last: &Reading<'a>,
        joints: &Joints,
    ) -> Meaning {
        let mut choices = meanings(adjectives);
        let mut parts = last.people.clone();
        match &last.core {
            Some(core) => choices.push(core.clone()),
            // As in `obese or elderly patients`, where the last word is the other alternative.
            None if joints.has_or || joints.has_and => {
                choices.extend(last.meaning());
                return Meaning::any(&choices);
            }
            None => {}
        }

        let is_denial = self.is_denial(&adjectives[0]);
        parts.push(if joints.has_or {
            Meaning::any(&choices)
        } else if joints.has_and && !is_denial {
            Meaning::all_or_any(&choices).noting("“and” may mean both, or one group and the other")
        } else {
            Meaning::all(&choices)
        });
        parts.extend(last.demands.iter().cloned());
        Meaning::all(&parts)
    }

    fn is_denial(self, reading: &Reading<'a>) -> bool {
        let mut items = reading.member.items.iter();
        items.any(|&item| self.phrases[item].is(Cue::Non))
    }

    /// For a list with no `or`. Conditions with commas between them are mostly alternatives, and
    /// ages and measurements mostly demands.
    fn is_conjunction(self, readings: &[Reading<'a>], joints: &Joints) -> bool {
        let is_demand = |own: &Reading<'a>| {
            own.is_value() || self.is_about_people(own.member) || self.is_denial(own)
        };
        match self.section {
            _ if !joints.has_comma => true,
            Some(section) => section == Section::Inclusion,
            None => readings.iter().any(is_demand),
        }
    }

    fn conjunction(self, readings: &[Reading<'a>], joints: &Joints) -> Meaning {
        let meaning = Meaning::all(&meanings(readings));
        let conditions = readings
            .iter()
            .filter(|own| !own.is_only_people() && !own.is_value());
        let is_plain =
            joints.has_and && !joints.has_comma && self.section == Some(Section::Inclusion);
        if conditions.count() > 1 && !is_plain || !joints.has_and && self.section.is_none() {
            return meaning.noting("the list is taken to mean all of its members");
        }
        meaning
    }

    fn disjunction(self, readings: &[Reading<'a>], joints: &Joints) -> Meaning {
        let mut demands = Vec::new();
        let mut choices: Vec<Vec<Meaning>> = Vec::new();
        let mut is_after_choice = false;
        for (position, reading) in readings.iter().enumerate() {
            let Some(meaning) = reading.meaning() else {
                continue;
            };
            let is_demand = self.stands_alone(readings, position);
            let binds =
                reading.member.joint.is(Conjunction::And) && !joints.has_comma && is_after_choice;
            match choices.last_mut() {
                _ if is_demand => demands.push(meaning),
                Some(parts) if binds => parts.push(meaning.noting(BINDING)),
                _ => choices.push(vec![meaning]),
            }
            is_after_choice = !is_demand;
        }

        let each: Vec<Meaning> = choices.iter().map(|parts| Meaning::all(parts)).collect();
        if !each.is_empty() {
            let mut any = Meaning::any(&each);
            if each.len() > 1 && joints.has_comma && (joints.has_and || !joints.has_or) {
                any = any.noting("the list is taken to mean any of its members");
            }
            if !demands.is_empty() {
                any = any.noting("who the patient is counts as a demand beside the list");
            }
            demands.push(any);
        }
        Meaning::all(&demands)
    }

    /// In `aged 18-70, asthma or COPD`, the age is a demand of its own, since no `or` touches it.
    /// But `A, B, or C` is one list, and so is every list of an exclusion.
    fn stands_alone(self, readings: &[Reading<'a>], position: usize) -> bool {
        let is_or = |own: &Reading<'a>| own.member.joint.is(Conjunction::Or);
        let touches_or = position > 0 && is_or(&readings[position])
            || readings.get(position + 1).is_some_and(is_or);
        let is_one_list = readings[1..]
            .iter()
            .any(|own| is_or(own) && own.member.joint.has_comma());
        readings[position].is_only_people()
            && !touches_or
            && !is_one_list
            && self.section != Some(Section::Exclusion)
    }
}

/// In `men and postmenopausal women with asthma`, nobody is both, and all have asthma.
fn any_group(earlier: &[Reading<'_>], last: &Reading<'_>) -> Meaning {
    let mut groups = meanings(earlier);
    let last_group: Vec<Meaning> = last.people.iter().chain(&last.core).cloned().collect();
    let are_bare = earlier
        .iter()
        .all(|own| own.member.is_bare() && own.is_only_people());
    if !are_bare || last.is_given_up || last_group.is_empty() {
        groups.extend(last.meaning());
        return Meaning::any(&groups);
    }

    groups.push(Meaning::all(&last_group));
    let mut parts = vec![Meaning::any(&groups)];
    parts.extend(last.demands.iter().cloned());
    Meaning::all(&parts)
}

pub(super) fn meanings(readings: &[Reading<'_>]) -> Vec<Meaning> {
    readings.iter().filter_map(Reading::meaning).collect()
}
