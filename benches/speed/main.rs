//! `cargo bench --features bench --bench speed [-- NAME...] [-- ONTOLOGY]`
//!
//! Names choose benchmarks. A file takes the place of the synthetic terminology in `switch` and
//! `latency`. The generated inputs are kept in `$ELUCID_INPUTS`, if that names a folder.

mod generators;
mod process;
mod shapes;

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use elucid::latency;

/// The classes of the largest terminology.
const FULL: usize = 360_000;
/// How many axioms or subsumptions are tried for a percentile.
const SAMPLES: usize = 500;

struct Bench {
    /// Generated inputs are kept here, for all the benchmarks that use them.
    folder: PathBuf,
    /// The ontology on the command line.
    given: Option<PathBuf>,
}

type Benchmark = fn(&Bench);

const BENCHMARKS: [(&str, Benchmark); 10] = [
    ("terminology", Bench::classification),
    ("chain", Bench::chain),
    ("shapes", Bench::shapes),
    ("justifications", Bench::justifications),
    ("latency", Bench::latency),
    ("switch", Bench::switch),
    ("save", Bench::save),
    ("time", Bench::time),
    ("hospital", Bench::hospital),
    ("branching", Bench::branching),
];

fn main() {
    let (files, names): (Vec<String>, Vec<String>) = env::args()
        .skip(1)
        .filter(|word| !word.starts_with("--"))
        .partition(|word| Path::new(word).is_file());
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let bench = Bench {
        folder: env::var_os("ELUCID_INPUTS").map_or(scratch.path().into(), PathBuf::from),
        given: files.first().map(PathBuf::from),
    };
    for (name, run) in BENCHMARKS {
        if names.is_empty() || names.iter().any(|chosen| chosen == name) {
            println!("{name}");
            run(&bench);
        }
    }
}

/// Prints the median and the 99th percentile, and gives the median.
fn percentiles(what: &str, mut times: Vec<Duration>) -> Duration {
    times.sort_unstable();
    let count = times.len();
    let median = times[(count - 1) / 2];
    let high = times[(count - 1) * 99 / 100];
    println!("  {what}: median {median:.2?}, 99th percentile {high:.2?}, of {count}");
    median
}

fn print_ratio(what: &str, ratio: f64) {
    println!("  {what}: {ratio:.1} times the time");
}

fn classify(what: &str, file: &Path) -> f64 {
    process::measure(what, "classify", &[file], &["--format", "tsv"])
}

impl Bench {
    /// The file of this name, which is written the first time it is asked for.
    fn file(&self, name: &str, content: impl FnOnce() -> String) -> PathBuf {
        let path = self.folder.join(name);
        if !path.exists() {
            fs::write(&path, content()).expect("the scratch folder takes a file");
        }
        path
    }

    fn terminology(&self, classes: usize) -> PathBuf {
        self.file(&format!("terminology-{classes}.ofn"), || {
            generators::terminology(classes)
        })
    }

    fn given_or_terminology(&self, classes: usize) -> PathBuf {
        self.given
            .clone()
            .unwrap_or_else(|| self.terminology(classes))
    }

    fn classification(&self) {
        let classify =
            |classes| classify(&format!("{classes} classes"), &self.terminology(classes));
        let small = classify(FULL / 10);
        let large = classify(FULL);
        print_ratio("ten times the classes", large / small);
    }

    fn chain(&self) {
        let file = self.file("chain.kb", || generators::chain(100_000));
        classify("100000 subclasses in a chain", &file);
    }

    fn justifications(&self) {
        for (what, n, flag) in [
            ("all 65536", 16, "--all"),
            ("the first ten of 2^60", 60, "--limit=10"),
            ("2^60, to the memory limit", 60, "--all"),
        ] {
            let file = self.file(&format!("layers-{n}.kb"), || generators::layers(n));
            process::measure(
                what,
                "explain",
                &[&file],
                &["--axiom", "A SubClassOf B", "--format", "json", flag],
            );
        }
    }

    fn latency(&self) {
        let file = self.given_or_terminology(FULL);
        let browsing = keys("↓ → ↓ ↓ PgDn → ↑ Tab ↓ Tab").repeat(30);
        percentiles("frame", latency::keystrokes(&file, &browsing));

        let typing = keys("/ a c u t e Space d i s Space 1 2 Backspace Backspace 7 Esc").repeat(18);
        percentiles("finder keystroke", latency::keystrokes(&file, &typing));

        percentiles(
            "first justification",
            latency::first_justifications(&file, SAMPLES),
        );
    }

    fn switch(&self) {
        let file = self.given_or_terminology(FULL / 10);
        let times = latency::switches(&file, SAMPLES);
        let full = times.full_classification;
        let median = percentiles("switching one axiom off", times.switches);
        let ratio = full.div_duration_f64(median);
        println!("  full classification: {full:.2?}, which is {ratio:.0} times the median");
    }

    fn save(&self) {
        let version = |n| format!("Own SubClassOf Disorder{}\n", 7919 * n);
        let versions: Vec<String> = (1..=20).map(version).collect();
        let small = self.folder.join("own.kb");
        let times = latency::saves(&self.terminology(FULL), &small, &versions);
        percentiles("from a save to the new hierarchy", times);
    }

    fn time(&self) {
        let base = self.timelines(2_000, 20, 10);
        print_ratio(
            "gaps of 10^15",
            self.timelines(2_000, 20, 10u64.pow(15)) / base,
        );
        print_ratio(
            "ten times the individuals",
            self.timelines(20_000, 20, 10) / base,
        );

        let base = self.timelines(1, 40_000, 10);
        print_ratio(
            "ten times the facts of one",
            self.timelines(1, 400_000, 10) / base,
        );
    }

    fn timelines(&self, individuals: usize, facts: u64, spacing: u64) -> f64 {
        let name = format!("history-{individuals}-{facts}-{spacing}.kb");
        let file = self.file(&name, || generators::histories(individuals, facts, spacing));
        let what = format!("{individuals} × {facts} facts, {spacing} apart");
        process::measure(&what, "timeline", &[&file], &["--format", "json"])
    }

    fn hospital(&self) {
        let terminology = self.terminology(FULL);
        let few = self.query_records(&terminology, 10_000);
        let many = self.query_records(&terminology, 100_000);
        let alone = classify("classifying the terminology alone", &terminology);
        println!(
            "  the query: {:.1} times that; ten times the patients: {:.1} times the time",
            many / alone,
            many / few
        );
    }

    fn query_records(&self, terminology: &Path, patients: usize) -> f64 {
        const QUERY: &str = "\
            q(?x) := sometime[-183d,0d] { diagnosedWith(?x, ?y), Disorder1(?y) } \
            and not sometime[-inf,0d] { diagnosedWith(?x, ?y), Disorder20(?y) }";
        const TEMPLATE: &str = "{patient} Type diagnosedWith some {code} at {start}..{stop}";

        let table = format!("records-{patients}.csv");
        self.file(&table, || {
            generators::records(patients, generators::disorder_count(FULL))
        });
        let hospital = self.file(&format!("hospital-{patients}.kb"), || {
            format!("Time: day\nFrom \"{table}\": {TEMPLATE}\n")
        });
        let what = format!("{patients} patients");
        let flags = ["--query", QUERY, "--format", "csv"];
        process::measure(&what, "query", &[terminology, &hospital], &flags)
    }

    fn branching(&self) {
        for operator in ["EX", "EF"] {
            for definitions in [200, 400] {
                let name = format!("towers-{operator}-{definitions}.kb");
                let file = self.file(&name, || generators::towers(definitions, operator));
                classify(&format!("{definitions} definitions with {operator}"), &file);
            }
        }
    }
}

fn keys(names: &str) -> Vec<&str> {
    names.split(' ').collect()
}
