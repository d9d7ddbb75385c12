//! Timings that only the inside of the program can take, for `benches/speed`. Not part of the
//! library.

use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};
use std::{fs, thread};

use crate::debugger::{Debugger, Edit, Explanation, Question};
use crate::kb::{Kind, Name};
use crate::load::{Input, Options};
use crate::progress::Progress;
use crate::tui::driver::{Driver, key};

/// The time between two keys of a quick typist.
const KEY_INTERVAL: Duration = Duration::from_millis(40);

/// What switching one axiom off costs, beside classifying from scratch.
pub struct SwitchTimes {
    /// Without loading.
    pub full_classification: Duration,
    pub switches: Vec<Duration>,
}

/// Switches off about `count` axioms, each by itself.
pub fn switches(path: &Path, count: usize) -> SwitchTimes {
    let debugger = open(path);
    let progress = Progress::default();
    let full_classification = timed(|| debugger.classes(&progress));

    let mut switches = Vec::new();
    for axiom in spread(&debugger.axioms(), count) {
        switches.push(timed(|| {
            debugger.edited(&Edit::Remove(vec![axiom]), &progress)
        }));
    }
    SwitchTimes {
        full_classification,
        switches,
    }
}

/// From asking why a class is under an ancestor to having the first justification ready to read.
pub fn first_justifications(path: &Path, count: usize) -> Vec<Duration> {
    let debugger = open(path);
    let progress = Progress::default();
    debugger.prepare(&progress).expect("nothing stops it");
    let taxonomy = debugger.classes(&progress).expect("nothing stops it");
    let classes: Vec<Name> = debugger.kb().names.of_kind(Kind::Class).collect();

    let mut times = Vec::new();
    for class in spread(&classes, count) {
        let mut ancestors = taxonomy.ancestors(class);
        ancestors.retain(|name| !name.is_built_in());
        let Some(&ancestor) = ancestors.get(ancestors.len() / 2) else {
            continue;
        };
        let question = Question::subsumption(&debugger, class, ancestor);
        times.push(timed(|| {
            let explanation =
                Explanation::new(&debugger, &question, &progress).expect("nothing stops it");
            let mut justifications = explanation.narrowed(&[]).justifications(&progress);
            let first = justifications.next().and_then(Result::ok);
            explanation.read(&first.expect("it is entailed"))
        }));
    }
    times
}

/// For each of `keys`, from the key to the finished frame at 200 by 60, while jobs run on.
pub fn keystrokes(path: &Path, keys: &[&str]) -> Vec<Duration> {
    let mut driver = Driver::open(vec![Input::Path(path.into())], Driver::settings());
    driver.resize(200, 60).press("/").enter("a");

    let mut times = Vec::new();
    for name in keys {
        thread::sleep(KEY_INTERVAL);
        times.push(timed(|| driver.send(key(name))));
    }
    times
}

/// From saving each of `versions` as `small`, which is open beside `large`, to the finished frame.
pub fn saves(large: &Path, small: &Path, versions: &[String]) -> Vec<Duration> {
    fs::write(small, "# Nothing yet.\n").expect("the folder takes a file");
    let inputs = [large, small].map(|path| Input::Path(path.into()));
    let mut driver = Driver::open(inputs.into(), Driver::settings());

    let mut times = Vec::new();
    for version in versions {
        driver.press("Home");
        times.push(timed(|| {
            fs::write(small, version).expect("the folder takes a file");
            while !driver.has_on_screen("Reloaded") {
                thread::sleep(Duration::from_millis(5));
                driver.draw();
            }
        }));
    }
    times
}

fn open(path: &Path) -> Debugger {
    let inputs = [Input::Path(path.into())];
    Debugger::open(&inputs, &Options::default(), &Progress::default()).expect("the file loads")
}

/// Freeing the result is not counted.
fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let _result = black_box(work());
    start.elapsed()
}

/// About `count` of `items`, evenly spread.
fn spread<T: Copy>(items: &[T], count: usize) -> impl Iterator<Item = T> {
    items.iter().copied().step_by((items.len() / count).max(1))
}
