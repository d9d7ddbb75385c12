//! The rows that state some classes, picked by their codes.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;

use super::assertions::Says;
use super::codes::{self, CodeList};
use super::names::Spelling;
use super::{Tables, part_key};
use crate::kb::ExprId;
use crate::query::sql::Obstacle;
use crate::query::sql::relation::{Form, ITEM, Relation, SUBJECT, keys};
use crate::query::sql::script::{Cost, Draft, Script, Steps};

/// The positions of known codes, by the item that their rows count for.
type Goal = BTreeMap<usize, Vec<usize>>;

/// The step for the codes of one conjunct. It gets its rows last of all.
pub struct CodeTable {
    step: Relation,
    /// The rows of the table that have one of the codes.
    rows: Relation,
    goals: IndexSet<Goal>,
}

impl<'a> Tables<'a> {
    /// The subjects of the rows that state one of `classes`, each with the item that it is listed with.
    pub fn members(
        &mut self,
        script: &mut Script,
        topic: &str,
        classes: &[(ExprId, usize)],
    ) -> Result<Vec<Relation>, Obstacle> {
        let mut goals: BTreeMap<usize, Goal> = BTreeMap::new();
        let mut with_unknown = Vec::new();
        for &(class, item) in classes {
            for rows in &self.assertions.by_class[&class] {
                let codes = goals
                    .entry(rows.conjunct)
                    .or_default()
                    .entry(item)
                    .or_default();
                match rows.code {
                    Some(code) => codes.push(code),
                    None => with_unknown.push((rows.conjunct, item)),
                }
            }
        }

        let mut parts = Vec::new();
        for (position, item) in with_unknown {
            let known = goals.get_mut(&position).and_then(|goal| goal.remove(&item));
            let rows =
                self.rows_but_for_others(script, topic, position, &known.unwrap_or_default())?;
            let rows = self.with_form(script, topic, position, &rows);
            parts.push(script.about("class", topic).for_items(&rows, &[item]));
        }
        for (position, goal) in goals {
            if !goal.is_empty() {
                let rows = self.rows_of_goal(script, position, goal)?;
                parts.push(self.with_form(script, topic, position, &rows));
            }
        }
        Ok(parts)
    }

    /// Gives the code tables their rows.
    pub fn finish(self, script: &mut Script) {
        for (&position, table) in &self.code_tables {
            let known = self.known_codes(position);
            let mut lists = Vec::new();
            for (goal, items) in table.goals.iter().enumerate() {
                for (&item, codes) in items {
                    let codes = codes.iter().map(|&code| &known[code]).collect();
                    lists.push(CodeList { goal, item, codes });
                }
            }
            script.fill_in(
                &table.step,
                codes::select(script.dialect, self.renderer.kb, &lists),
            );
        }
    }

    fn known_codes(&self, position: usize) -> &'a [Spelling] {
        match &self.assertions.conjuncts[position].says {
            Says::Coded { known, .. } => known,
            _ => &[],
        }
    }

    /// The subjects of the rows whose code is one of `wanted`, or is not known.
    fn rows_but_for_others(
        &self,
        script: &mut Script,
        topic: &str,
        position: usize,
        wanted: &[usize],
    ) -> Result<Relation, Obstacle> {
        let rows = self.all_rows(script, &self.assertions.conjuncts[position])?;

        let wanted: FixedBitSet = wanted.iter().copied().collect();
        let known = self.known_codes(position).iter().enumerate();
        let others = known.filter(|&(code, _)| !wanted.contains(code));
        let others = CodeList {
            goal: 0,
            item: 0,
            codes: others.map(|(_, spelling)| spelling).collect(),
        };
        if others.codes.is_empty() {
            return Ok(rows.only(&[SUBJECT], &[]));
        }

        let select = codes::select(script.dialect, self.renderer.kb, &[others]);
        let others = code_step(
            script.about("codes", topic),
            "The codes that do not count.",
            select,
        );
        let is_no_other = format!(
            "NOT EXISTS (SELECT 1 FROM {} AS c WHERE c.code = t.{})",
            others.source,
            part_key(position)
        );
        let mut subjects = rows.only(&[SUBJECT], &[is_no_other]);
        subjects.reads.extend(others.reads);
        Ok(subjects)
    }

    /// The subjects and items of the rows with the codes of `goal`.
    fn rows_of_goal(
        &mut self,
        script: &mut Script,
        position: usize,
        goal: Goal,
    ) -> Result<Relation, Obstacle> {
        let mut table = match self.code_tables.remove(&position) {
            Some(table) => table,
            None => self.code_table(script, position)?,
        };
        let (number, _) = table.goals.insert_full(goal);
        let rows = table
            .rows
            .only(&[SUBJECT, ITEM], &[format!("goal = {number}")]);
        self.code_tables.insert(position, table);
        Ok(rows)
    }

    fn code_table(&self, script: &mut Script, position: usize) -> Result<CodeTable, Obstacle> {
        let conjunct = &self.assertions.conjuncts[position];
        let topic = self.topic(conjunct);
        let method = "The codes that matter, under the number by which a later step asks for them.";
        let step = code_step(script.about("codes", &topic), method, position.to_string());

        let mut scan = self.scan(script, conjunct)?;
        if let Says::Coded { name, .. } = &conjunct.says {
            let code = scan.code_to_match(name);
            scan.join(
                &format!("JOIN {} AS c ON c.code = {code}", step.source),
                step.clone(),
            );
        }
        scan.discard(&part_key(position));
        scan.carry("c", "goal");
        scan.carry("c", ITEM);
        Ok(CodeTable {
            rows: scan.finish(&mut script.about("rows", topic))?,
            step,
            goals: IndexSet::new(),
        })
    }
}

fn code_step(mut steps: Steps<'_>, method: &str, select: String) -> Relation {
    steps.add(Draft {
        method,
        select,
        inputs: &[],
        keys: keys(&["goal", ITEM, "code"]),
        form: Form::Timeless,
        cost: Cost::Heavy,
    })
}
