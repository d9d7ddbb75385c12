//! The commit that last changed some lines of a file.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;
use rustc_hash::FxHashMap;

use super::git::{GitError, Repository, run};
use crate::progress::Progress;

/// With more ranges than this the whole file is blamed, or the command line could get too long.
const MOST_RANGES: usize = 500;

/// Where some lines come from. The later is the greater.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Authorship {
    Committed(Arc<Commit>),
    Uncommitted,
}

/// What is shown of a commit. Its texts come from the repository, and may hold anything.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Commit {
    /// When it was authored.
    pub time: Timestamp,
    /// The same, by the author's calendar.
    pub date: Date,
    pub id: String,
    pub author: String,
    pub summary: String,
}

/// For each of `ranges`, which count from 1, the latest change to any of its lines.
pub fn blame(
    path: &Path,
    ranges: &[RangeInclusive<u32>],
    progress: &Progress,
) -> Result<Vec<Option<Authorship>>, GitError> {
    let repository = Repository::containing(path, progress)?;
    let file = repository
        .relative(path)
        .ok_or_else(|| GitError::NoRepository(path.display().to_string()))?;

    let mut git = repository.git();
    git.args(["blame", "--porcelain", "--no-textconv"]);
    if ranges.len() <= MOST_RANGES {
        for range in ranges {
            git.arg(format!("-L{},{}", range.start(), range.end()));
        }
    }
    let by_line = match run(git.arg("--").arg(file), progress) {
        Ok(porcelain) => parse(&String::from_utf8_lossy(&porcelain)),
        // The file is not added yet, or nothing at all is committed.
        Err(GitError::Failed(why)) if why.starts_with("no such ") => {
            return Ok(vec![Some(Authorship::Uncommitted); ranges.len()]);
        }
        Err(error) => return Err(error),
    };

    let latest = |range: &RangeInclusive<u32>| {
        let lines = by_line.range(range.clone());
        lines.map(|(_, authorship)| authorship).max().cloned()
    };
    Ok(ranges.iter().map(latest).collect())
}

/// Each line of the file comes as `id old-line new-line`, then what is known of the commit if it is
/// the first of that commit, then a tab and its text.
fn parse(porcelain: &str) -> BTreeMap<u32, Authorship> {
    let mut known: FxHashMap<&str, Authorship> = FxHashMap::default();
    let mut by_line = BTreeMap::new();
    let mut lines = porcelain.split('\n');
    while let Some(header) = lines.next() {
        let details: FxHashMap<&str, &str> = lines
            .by_ref()
            .take_while(|line| !line.starts_with('\t'))
            .filter_map(|line| line.split_once(' '))
            .collect();

        let mut words = header.split(' ');
        if let Some(id) = words.next()
            && let Some(Ok(number)) = words.nth(1).map(str::parse)
        {
            let authorship = known.entry(id).or_insert_with(|| authorship(id, &details));
            by_line.insert(number, authorship.clone());
        }
    }
    by_line
}

fn authorship(id: &str, details: &FxHashMap<&str, &str>) -> Authorship {
    if id.bytes().all(|digit| digit == b'0') {
        return Authorship::Uncommitted;
    }
    let detail = |key| details.get(key).copied().unwrap_or_default();
    let seconds = detail("author-time").parse().unwrap_or_default();
    let time = Timestamp::from_second(seconds).unwrap_or_default();

    // The zone is written as hours and minutes, such as -0330.
    let zone: i16 = detail("author-tz").parse().unwrap_or_default();
    let minutes_ahead = i32::from(zone / 100 * 60 + zone % 100);
    let offset = Offset::from_seconds(minutes_ahead * 60).unwrap_or(Offset::UTC);

    Authorship::Committed(Arc::new(Commit {
        time,
        date: offset.to_datetime(time).date(),
        id: id.into(),
        author: detail("author").into(),
        summary: detail("summary").into(),
    }))
}
