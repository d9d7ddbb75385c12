//! A query over the rows that it needs, against the same query over all rows.

use std::fs;

use proptest::prelude::*;
use proptest::sample::select;
use tempfile::TempDir;

use crate::debugger::{Answers, Cited, Codes, Debugger, Logic, ParsedQuery, Records, Unanswered};
use crate::kb::{Axiom, Kind};
use crate::load::{Input, Options};
use crate::present::{self, caveats};
use crate::syntax::Style;
use crate::testing::{seeded, unwatched};

const MAPPING: &str = r#"
Class: A, B, C, D, E, F
Property: r, s, t
DataProperty: v, w
Individual: a
From "t.csv" where {KIND} = "some": {WHO} Type {BY} some {WHAT} at {START}..{STOP}
From "t.csv" where {KIND} = "type": {WHO} Type {WHAT} at {START}..{STOP}
From "t.csv" where {KIND} = "edge": {WHO} {BY} {WHAT} at {START}..{STOP}
From "t.csv" where {KIND} = "value": {WHO} {BY} = {WHAT} at {START}..{STOP}
"#;

/// A `.kb` file with `t.csv` beside it.
struct Folder(TempDir);

impl Folder {
    fn new(statements: &str, table: &str) -> Folder {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("t.kb"), statements).unwrap();
        fs::write(folder.path().join("t.csv"), table).unwrap();
        Folder(folder)
    }

    fn inputs(&self) -> [Input; 1] {
        [Input::Path(self.0.path().join("t.kb"))]
    }

    fn in_full(&self) -> Debugger {
        Debugger::open(&self.inputs(), &Options::default(), &unwatched()).unwrap()
    }

    fn for_query(&self, query: &str, cited: &[&str]) -> (Debugger, ParsedQuery) {
        let options = Options::default();
        let records = Records::open(&self.inputs(), &options, Logic::Full, &unwatched()).unwrap();
        let names = records.without_rows();
        let parsed = ParsedQuery::parse(names, query).unwrap();
        let individual = |name: &&str| names.name(name, Some(Kind::Individual)).unwrap();
        let cited: Vec<_> = cited.iter().map(individual).collect();
        records
            .for_query(&parsed, Cited::Of(&cited), &unwatched())
            .unwrap()
    }
}

/// All that the command line tells of a query without `--why`.
fn outcome(debugger: &Debugger, parsed: &ParsedQuery) -> String {
    match Answers::new(debugger, parsed, &unwatched()) {
        Ok(answers) => format!("{:?}\n{:?}", answers.rows, answers.caveats),
        Err(Unanswered::Inconsistent) => format!("{:?}", debugger.consistency(&unwatched())),
        Err(unanswered) => format!("{unanswered:?}"),
    }
}

fn facts(debugger: &Debugger) -> Vec<String> {
    let kb = debugger.kb();
    let renderer = debugger.renderer(kb, Style::default());
    let axioms = kb.axiom_ids().map(|axiom| &kb[axiom]);
    axioms
        .filter(|axiom| matches!(axiom, Axiom::Fact { .. }))
        .map(|fact| renderer.axiom(fact).to_string())
        .collect()
}

/// One of `forms`, with each `X` a class and each `R` a property.
fn filled(forms: &'static [&'static str]) -> impl Strategy<Value = String> {
    (select(forms), any::<[u8; 12]>()).prop_map(|(form, picks)| {
        let mut picks = picks.into_iter().cycle().map(usize::from);
        let mut pick = |names: &[&str]| names[picks.next().unwrap() % names.len()].to_owned();
        let mut text = String::new();
        for token in form.split_inclusive(|c: char| !c.is_alphabetic()) {
            let word = token.trim_end_matches(|c: char| !c.is_alphabetic());
            text += &match word {
                "X" => pick(&["A", "B", "C", "D", "E", "F"]),
                "R" => pick(&["r", "r", "s", "t"]),
                "I" => pick(&["a", "b", "c"]),
                _ => word.to_owned(),
            };
            text += &token[word.len()..];
        }
        text
    })
}

fn axiom() -> impl Strategy<Value = String> {
    prop_oneof![
        8 => filled(&["X SubClassOf X"]),
        8 => filled(&[
            "X SubClassOf R some X",
            "R some X SubClassOf X",
            "X and X SubClassOf X",
            "X EquivalentTo X and R some X",
            "R some (X and R some X) SubClassOf X",
            "R SubPropertyOf R",
            "R Domain X",
            "R Range X",
            "Expanding: X",
            "between[3] (R some X) SubClassOf X",
        ]),
        3 => filled(&[
            "X DisjointWith X",
            "R some X SubClassOf Nothing",
            "Transitive: R",
            "R o R SubPropertyOf R",
            "past R SubPropertyOf R",
            "Convex[3]: R",
            "Rigid: X",
            "Reflexive: R",
            "X SubClassOf R only X",
            "a Type R some X at 2..6",
        ]),
    ]
}

fn row() -> impl Strategy<Value = String> {
    let what = prop_oneof![
        20 => filled(&["some,I,R,X"]),
        2 => filled(&["some,I,R,U", "some,d,R,V"]),
        4 => filled(&["type,I,,X"]),
        2 => filled(&["value,I,v,1", "value,I,v,2", "value,I,w,2"]),
        1 => filled(&["edge,I,R,I"]),
    ];
    (what, 0..9u8, 0..5u8).prop_map(|(what, start, length)| match length {
        4 => format!("{what},{start},\n"),
        _ => format!("{what},{start},{}\n", start + length),
    })
}

fn query() -> impl Strategy<Value = String> {
    let pattern = || {
        filled(&[
            "{ X(?x) }",
            "{ R(?x, ?y) }",
            "{ R(?x, ?y), X(?y) }",
            "{ R(?x, ?y), X(?y), X(?y) }",
            "{ R(?x, ?y), X(?y), not X(?y) }",
            "{ R(?x, ?y), not X(?y) }",
            "{ R(?x, ?y), X(?y), not X(?x) }",
            "{ R(?x, ?y), R(?y, ?z), X(?z) }",
            "{ R(?x, ?y), R(?y, ?z), not X(?z) }",
            "{ R(?x, ?y), R(?x, ?y), X(?y) }",
            "{ R(?x, ?y), R(?z, ?y), X(?z) }",
            "{ R(?x, ?y), v(?y) > 1 }",
            "{ v(?x) > 1 }",
        ])
    };
    let operator = select(&["and", "or", "and not", "or not ever", "and sometime[-2,0]"][..]);
    (pattern(), operator, pattern())
        .prop_map(|(left, operator, right)| format!("q(?x) := {left} {operator} {right}"))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_rows_that_are_needed_give_the_answers_of_all_rows(
        axioms in prop::collection::vec(axiom(), 0..8),
        rows in prop::collection::vec(row(), 1..16),
        queries in prop::collection::vec(query(), 3),
    ) {
        let statements = format!("{MAPPING}{}\n", axioms.join("\n"));
        let folder = Folder::new(&statements, &format!("KIND,WHO,BY,WHAT,START,STOP\n{}", rows.concat()));
        let full = folder.in_full();
        for query in queries {
            let expected = outcome(&full, &ParsedQuery::parse(&full, &query).unwrap());
            let (pruned, parsed) = folder.for_query(&query, &[]);
            prop_assert_eq!(outcome(&pruned, &parsed), expected, "{}", query);
        }
    }
}

const DIAGNOSES: &str = r#"
From "t.csv": {WHO} Type has some {WHAT} at {DAY}
From "t.csv": {WHO} weight = {KG}
Lung SubClassOf Cancer
Skin SubClassOf Cancer
Flu SubClassOf Infection
"#;
const TABLE: &str = "WHO,WHAT,DAY,KG\na,Lung,1,70\na,Skin,5,\na,Flu,7,\nb,Flu,2,\nc,Gout,3,\n";

#[test]
fn only_what_the_query_can_tell_apart_is_built() {
    let folder = Folder::new(DIAGNOSES, TABLE);
    let built = |query, cited| facts(&folder.for_query(query, cited).0);

    let cancer = "not ever { has(?x, ?y), Cancer(?y) }";
    assert_eq!(built(cancer, &[]), ["a Type has some Lung at 1, 5"]);
    assert_eq!(
        built("{ has(?x, ?y), Cancer(?y), not Skin(?y) }", &[]),
        ["a Type has some Lung at 1", "a Type has some Skin at 5"]
    );
    assert_eq!(built("{ weight(?x) > 80 }", &[]), ["a weight = 70"]);
    assert_eq!(
        built(cancer, &["b"]),
        ["b Type has some Flu at 2", "a Type has some Lung at 1, 5"]
    );

    // Those whose rows are all dropped are still there for `not`.
    let (debugger, parsed) = folder.for_query(cancer, &[]);
    let answers = Answers::new(&debugger, &parsed, &unwatched()).unwrap();
    assert_eq!(answers.rows.len(), 2);
}

#[test]
fn the_tables_are_a_caveat_where_they_bear_on_the_query() {
    let debugger = Folder::new(DIAGNOSES, &TABLE.replace("70", "70 kg")).in_full();
    let caveats = |query| {
        let parsed = ParsedQuery::parse(&debugger, query).unwrap();
        caveats::list(
            &Answers::new(&debugger, &parsed, &unwatched())
                .unwrap()
                .caveats,
        )
    };

    let unknown = "no axiom knows 1 of the 4 codes in the tables (Gout)";
    assert_eq!(caveats("not ever { has(?x, ?y), Cancer(?y) }"), unknown);
    assert_eq!(caveats("{ has(?x, ?y), not Cancer(?y) }"), unknown);
    assert_eq!(caveats("{ has(?x, ?y), Cancer(?y) }"), "");
    assert_eq!(caveats("not ever { has(?x, ?y), Gout(?y) }"), "");

    let doubts = caveats("not { weight(?x) = \"heavy\" }");
    assert!(doubts.starts_with("cells such as `70 kg` may be misread ("));
    assert!(doubts.contains("t.csv:2)"), "{doubts}");
}

#[test]
fn the_report_counts_rows_and_lists_the_commonest_unknown_codes() {
    let statements = "From \"t.csv\" where {OK} = 1: {WHO} Type Ill and has some {WHAT} at {DAY}..{END}\n\
        Flu SubClassOf Infection";
    let table = "WHO,WHAT,DAY,END,OK\na,Flu,1,2,1\na,Gout,1,,1\nb,Pox,1,2,1\nc,Pox,1,,1\n\
        d,Rare,1,2,0\ne,Rare,2,1,1\n";
    let debugger = Folder::new(statements, table).in_full();
    assert_eq!(Codes::by_table(&debugger)[0].1.count, 3);

    let renderer = debugger.renderer(debugger.kb(), Style::default());
    let lines: Vec<String> = present::tables::section(&debugger)
        .iter()
        .map(|line| format!("{} {}", line.plain(&renderer), line.note))
        .collect();
    let counts = "t.csv: 6 rows, 1 filtered, 1 skipped, 2 periods left open ";
    assert!(lines[1].ends_with(counts), "{lines:?}");
    assert_eq!(
        lines[2..],
        [
            "no axiom knows 2 of its 3 codes ",
            "Pox 2 rows",
            "Gout 1 row"
        ]
    );
}
