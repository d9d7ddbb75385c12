//! The steps of a script as statements. Those that the answer does not read are left out.
//!
//! DuckDB and PostgreSQL get a temporary table for each step that is costly or read twice, so that
//! they plan the next with true sizes. Any other step goes into the `WITH` of its reader. Spark
//! adapts its plan as it runs, and takes one statement at a time, so it gets a single `WITH`.

use std::collections::BTreeSet;

use super::dialect::{Dialect, comment};
use super::script::{Cost, Script, Step, StepId};
use crate::kb::Id;

/// All that follows the opening comment. `last` is the final `SELECT`, which names `reads`.
pub fn statements(script: &Script, last: &str, reads: &[StepId]) -> String {
    let layout = Layout {
        steps: script.steps(),
        placements: placements(script, reads),
    };
    let stored: Vec<&Step> = layout.stored().collect();

    let mut text = String::new();
    if script.dialect == Dialect::PostgreSql && !stored.is_empty() {
        text += &drop_leftovers(&stored);
    }
    for step in stored {
        let name = &step.name;
        let select = layout.with(&step.reads) + &step.select;
        text += &comments(step);
        text += &if script.dialect == Dialect::PostgreSql {
            format!("CREATE TEMPORARY TABLE {name} AS\n{select};\nANALYZE {name};\n")
        } else {
            format!("CREATE OR REPLACE TEMPORARY TABLE {name} AS\n{select};\n")
        };
    }
    text += &format!(
        "\n{}{}{last};\n",
        comment("The answers."),
        layout.with(reads)
    );
    text.lines()
        .map(|line| format!("{}\n", line.trim_end()))
        .collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Placement {
    Unused,
    Inline,
    Stored,
}

struct Layout<'a> {
    steps: &'a [Step],
    /// By step.
    placements: Vec<Placement>,
}

fn placements(script: &Script, reads: &[StepId]) -> Vec<Placement> {
    let steps = script.steps();
    let mut readers = vec![0; steps.len()];
    for read in reads {
        readers[read.index()] += 1;
    }
    for (position, step) in steps.iter().enumerate().rev() {
        if readers[position] > 0 {
            for read in &step.reads {
                readers[read.index()] += 1;
            }
        }
    }

    let place = |(step, readers): (&Step, usize)| match readers {
        0 => Placement::Unused,
        _ if script.dialect == Dialect::Spark => Placement::Inline,
        1 if step.cost == Cost::Slight => Placement::Inline,
        _ => Placement::Stored,
    };
    steps.iter().zip(readers).map(place).collect()
}

impl Layout<'_> {
    fn stored(&self) -> impl Iterator<Item = &Step> {
        let placed = self.steps.iter().zip(&self.placements);
        placed.filter_map(|(step, &placement)| (placement == Placement::Stored).then_some(step))
    }

    /// The `WITH` of a statement that names `reads`. Empty if it needs none.
    fn with(&self, reads: &[StepId]) -> String {
        let mut inline = BTreeSet::new();
        let mut unseen = reads.to_vec();
        while let Some(id) = unseen.pop() {
            if self.placements[id.index()] == Placement::Inline && inline.insert(id) {
                unseen.extend(&self.steps[id.index()].reads);
            }
        }
        if inline.is_empty() {
            return String::new();
        }

        let named = |id: StepId| {
            let step = &self.steps[id.index()];
            let select = indented(&step.select);
            format!("{}{} AS (\n{select})", comments(step), step.name)
        };
        let parts: Vec<String> = inline.into_iter().map(named).collect();
        format!("WITH{}\n", parts.join(","))
    }
}

fn comments(step: &Step) -> String {
    format!("\n{}{}", comment(&step.topic), comment(&step.method))
}

/// PostgreSQL cannot replace a table.
fn drop_leftovers(stored: &[&Step]) -> String {
    let names = stored
        .iter()
        .map(|step| format!("    pg_temp.{}", step.name));
    format!(
        "\n{}DO $$ BEGIN\n  SET LOCAL client_min_messages = warning;\n  \
         DROP TABLE IF EXISTS\n{};\nEND $$;\n",
        comment("What an earlier run in this session has left."),
        names.collect::<Vec<_>>().join(",\n")
    )
}

/// Literals never span lines, so this changes none.
pub fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}
