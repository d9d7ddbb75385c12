//! Ordinary shapes of input on which a careless algorithm costs far more than the job.

use std::fmt::Write;

use crate::{Bench, print_ratio, process};

struct Shape {
    name: &'static str,
    /// Each has the class `Found`, which is given a further superclass for `diff`.
    text: fn(usize) -> String,
    size: usize,
    /// Follows, for `explain` and `repair`.
    question: &'static str,
}

const SHAPES: [Shape; 9] = [
    Shape {
        name: "patients of a few wards",
        text: wards,
        size: 10_000,
        question: "p1 Type Found",
    },
    Shape {
        name: "parents of one class",
        text: parents,
        size: 10_000,
        question: "Child SubClassOf Found",
    },
    Shape {
        name: "links of a transitive property",
        text: |links| path("Transitive: in\nin some End SubClassOf Found\n", links),
        size: 100,
        question: "x0 Type Found",
    },
    Shape {
        name: "links of a recursive chain",
        text: |links| {
            let axioms = "in SubPropertyOf within\nin o within SubPropertyOf within\n\
                within some End SubClassOf Found\n";
            path(axioms, links)
        },
        size: 100,
        question: "x0 Type Found",
    },
    // The rest need the Horn calculus.
    Shape {
        name: "patients of wards that know them",
        text: |patients| wards(patients) + "Functional: staysIn\nstaysIn InverseOf hosts\n",
        size: 2_000,
        question: "p1 Type Found",
    },
    Shape {
        name: "links of a symmetric and transitive property",
        text: |links| {
            path(
                "Transitive: in\nSymmetric: in\nEnd SubClassOf in only Found\n",
                links,
            )
        },
        size: 30,
        question: "x0 Type Found",
    },
    Shape {
        name: "successors that are one",
        text: successors,
        size: 1_000,
        question: "Whole SubClassOf Found",
    },
    Shape {
        name: "different individuals",
        text: different,
        size: 2_000,
        question: "p1 Type Found",
    },
    Shape {
        name: "individuals with a key",
        text: keyed,
        size: 2_000,
        question: "p1 Type Found",
    },
];

fn wards(patients: usize) -> String {
    let mut text = String::from("staysIn Range Ward\nstaysIn some Ward SubClassOf Found\n");
    for patient in 0..patients {
        _ = writeln!(text, "p{patient} staysIn ward{}", patient % 50);
    }
    text
}

fn parents(count: usize) -> String {
    let mut text = String::from("Parent0 SubClassOf Found\n");
    for parent in 0..count {
        _ = writeln!(text, "Child SubClassOf Parent{parent}");
    }
    text
}

fn successors(count: usize) -> String {
    let mut text =
        String::from("Whole SubClassOf has max 1\nhas some (Part0 and Part1) SubClassOf Found\n");
    for part in 0..count {
        _ = writeln!(text, "Whole SubClassOf has some Part{part}");
    }
    text
}

fn different(patients: usize) -> String {
    let names: Vec<String> = (0..patients).map(|patient| format!("p{patient}")).collect();
    let names = names.join(", ");
    wards(patients) + &format!("Functional: staysIn\nDifferentIndividuals: {names}\n")
}

fn keyed(patients: usize) -> String {
    let mut text = wards(patients) + "Found HasKey staysIn, bed\n";
    for patient in 0..patients {
        _ = writeln!(text, "p{patient} bed = {patient}");
    }
    text
}

fn path(axioms: &str, links: usize) -> String {
    let mut text = format!("{axioms}x{links} Type End\n");
    for link in 0..links {
        _ = writeln!(text, "x{link} in x{}", link + 1);
    }
    text
}

impl Bench {
    /// Ten times the links make a hundred times the pairs; the other jobs grow tenfold.
    pub(crate) fn shapes(&self) {
        for shape in &SHAPES {
            for command in ["instances", "timeline", "diff", "explain", "repair"] {
                let small = self.run_on(shape, shape.size, command);
                let large = self.run_on(shape, 10 * shape.size, command);
                print_ratio("ten times as many", large / small);
            }
        }
    }

    fn run_on(&self, shape: &Shape, size: usize, command: &str) -> f64 {
        let Shape { name, text, .. } = shape;
        let old = self.file(&format!("{size} {name}.kb"), || text(size));
        let new = self.file(&format!("{size} {name}, edited.kb"), || {
            text(size) + "Found SubClassOf Noted\n"
        });
        let what = format!("{command}, {size} {name}");
        match command {
            "instances" | "timeline" => process::measure(&what, command, &[&old], &[]),
            "diff" => process::measure(&what, command, &[&old, &new], &[]),
            _ => process::measure(&what, command, &[&old], &["--axiom", shape.question]),
        }
    }
}
