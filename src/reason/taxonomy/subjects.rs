//! What is classified: names, each with the class expression that stands for it.

use crate::kb::{Expr, ExprId, Kb, Kind, Name};

/// Sorted by name, so Thing is the first.
pub struct Subjects(Vec<(Name, ExprId)>);

impl Subjects {
    /// Those of `names` that are classes.
    pub fn classes(kb: &Kb, names: &[Name]) -> Subjects {
        let subject = |&name: &Name| Some((name, kb.names.class(name)?));
        Subjects::new(names.iter().filter_map(subject).collect())
    }

    /// All object properties: r is under s exactly when `r some X` is under `s some X`, for a new
    /// class X. The expressions are added to `kb`.
    pub fn properties(kb: &mut Kb) -> Subjects {
        let filler = kb.names.fresh("X");
        let filler = kb.class(filler);
        let mut subjects = Vec::new();
        for name in kb.names.of_kind(Kind::Property).collect::<Vec<_>>() {
            let role = kb.property(name);
            subjects.push((name, kb.expr(Expr::Some(role, filler))));
        }
        Subjects::new(subjects)
    }

    fn new(mut subjects: Vec<(Name, ExprId)>) -> Subjects {
        subjects.retain(|(name, _)| !name.is_built_in());
        subjects.insert(0, (Name::THING, ExprId::TOP));
        subjects.sort_unstable();
        Subjects(subjects)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Name, ExprId)> {
        self.0.iter().copied()
    }
}
