//! Which rows a timeline has, and in what order.
//!
//! A short timeline reads like its inference: what is stated, what follows, then the queries. In a
//! patient's record that would bury the findings, so a crowded one is turned round:
//!
//! ```text
//! DiabetesPatient          what is inferred
//! ? untreatedDiabetes      the queries, those that match first
//! Patient                  the classes that are only stated
//! ▾ takes (2)              the rest by property, which then need not be repeated
//!     Metformin
//!     Insulin
//! ```

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::debugger::{Row, Timeline, Track};
use crate::kb::{Expr, Kb, Name, RoleId};
use crate::present::Part;
use crate::time::Intervals;

/// With more tracks than this, a timeline is crowded.
const CROWDED: usize = 12;
/// A group of more values than this starts folded.
const FEW_VALUES: usize = 3;

/// What a row of the chart shows. Tracks and matches are known by their positions in the timeline.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ChartRow {
    Track(usize),
    Match(usize),
    /// All the queries that the individual never matches.
    Unmatched,
    /// The heading of a group, by its position in the [`Outline`].
    Group(usize),
    /// A track under the heading of its group.
    Member(usize),
}

/// What the tracks of a group have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Property {
    Object(RoleId),
    Data(Name),
}

/// The tracks of one property that are only stated.
pub struct Group {
    pub property: Property,
    pub members: Vec<usize>,
    /// When any of them holds.
    pub times: Intervals,
    pub is_folded: bool,
}

/// The order of all rows of a timeline, whether they are shown or not.
pub struct Outline {
    /// The rows before the first group.
    loose: Vec<ChartRow>,
    pub groups: Vec<Group>,
}

impl ChartRow {
    pub fn track(self) -> Option<usize> {
        match self {
            ChartRow::Track(position) | ChartRow::Member(position) => Some(position),
            ChartRow::Match(_) | ChartRow::Unmatched | ChartRow::Group(_) => None,
        }
    }
}

pub fn is_crowded(timeline: &Timeline) -> bool {
    timeline.tracks.len() > CROWDED
}

/// The saved queries about one individual that have no row of their own.
pub fn unmatched(timeline: &Timeline) -> impl Iterator<Item = &str> {
    let has_row = |name: &str| {
        timeline
            .matches
            .iter()
            .any(|found| found.query.name == name)
    };
    let queries = timeline.kb.queries.iter().filter(|query| query.arity == 1);
    queries
        .map(|query| query.name.as_str())
        .filter(move |name| !has_row(name))
}

impl Outline {
    pub fn new(timeline: &Timeline) -> Outline {
        let tracks = &timeline.tracks;
        let mut matches: Vec<usize> = (0..timeline.matches.len()).collect();
        if !is_crowded(timeline) {
            let loose = (0..tracks.len()).map(ChartRow::Track);
            return Outline {
                loose: loose
                    .chain(matches.into_iter().map(ChartRow::Match))
                    .collect(),
                groups: Vec::new(),
            };
        }

        let mut inferred = Vec::new();
        let mut stated = Vec::new();
        let mut by_property: IndexMap<Property, Vec<usize>> = IndexMap::new();
        for (position, track) in tracks.iter().enumerate() {
            match split(&timeline.kb, track.row) {
                _ if track.holds != track.stated => inferred.push(position),
                Some((property, _)) => by_property.entry(property).or_default().push(position),
                None => stated.push(position),
            }
        }
        // A named class is the finding, and a restriction mostly a step on the way to it.
        inferred.sort_by_key(|&position| split(&timeline.kb, tracks[position].row).is_some());
        matches.sort_by_key(|&position| timeline.matches[position].after(usize::MAX).is_empty());

        let mut loose: Vec<ChartRow> = inferred.into_iter().map(ChartRow::Track).collect();
        loose.extend(matches.into_iter().map(ChartRow::Match));
        if unmatched(timeline).next().is_some() {
            loose.push(ChartRow::Unmatched);
        }
        loose.extend(stated.into_iter().map(ChartRow::Track));
        let group = |(property, members)| Group::new(property, members, tracks);
        Outline {
            loose,
            groups: by_property.into_iter().map(group).collect(),
        }
    }

    /// Without the tracks that are `hidden`, and the members of folded groups.
    pub fn rows(&self, hidden: &FxHashSet<usize>) -> Vec<ChartRow> {
        let mut rows = self.loose.clone();
        rows.retain(|row| row.track().is_none_or(|track| !hidden.contains(&track)));
        for (position, group) in self.groups.iter().enumerate() {
            rows.push(ChartRow::Group(position));
            if !group.is_folded {
                rows.extend(group.members.iter().copied().map(ChartRow::Member));
            }
        }
        rows
    }

    /// The position of the group that `row` heads or is in.
    pub fn group_of(&self, row: ChartRow) -> Option<usize> {
        match row {
            ChartRow::Group(position) => Some(position),
            ChartRow::Member(track) => {
                let mut groups = self.groups.iter();
                groups.position(|group| group.members.contains(&track))
            }
            ChartRow::Track(_) | ChartRow::Match(_) | ChartRow::Unmatched => None,
        }
    }
}

impl Group {
    fn new(property: Property, members: Vec<usize>, tracks: &[Track]) -> Group {
        let intervals = members
            .iter()
            .flat_map(|&member| tracks[member].holds.iter());
        Group {
            property,
            times: intervals.collect(),
            is_folded: matches!(property, Property::Data(_)) && members.len() > FEW_VALUES,
            members,
        }
    }
}

impl Property {
    pub fn part(self) -> Part {
        match self {
            Property::Object(role) => Part::Role(role),
            Property::Data(name) => Part::Title(name),
        }
    }
}

/// The property of `row`, and what is left to say of it under that heading.
pub fn split(kb: &Kb, row: Row) -> Option<(Property, Part)> {
    let class = match row {
        Row::Relation(role, object) => return Some((Property::Object(role), Part::Title(object))),
        Row::Class(class) => class,
    };
    match kb[class] {
        Expr::Some(role, filler) => {
            let part = kb
                .class_name(filler)
                .map_or(Part::Class(filler), Part::Title);
            Some((Property::Object(role), part))
        }
        Expr::HasData(property, value) => {
            Some((Property::Data(property), kb[value].text.to_string().into()))
        }
        _ => None,
    }
}
