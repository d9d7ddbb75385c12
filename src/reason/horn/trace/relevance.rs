//! The axioms that can take part in passing a check, whichever others are left out.
//!
//! With fewer axioms, a context has a smaller core, and all it derives is derived in its
//! counterpart here too. So it is enough to follow every inference back from the goal, and from an
//! atom of a core to every link that pushes it. That argument fails once successors are merged or
//! individuals are told things, and then nothing is ruled out.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::kb::AxiomId;
use crate::progress::{Progress, Stopped};
use crate::reason::horn::index::{Atom, ExistentialId, Index, Meaning};
use crate::reason::horn::roles::Property;
use crate::reason::horn::saturation::{
    Application, Conclusion, Context, ContextId, Premise, Saturation,
};

/// For `root` to have `wanted` or be unsatisfiable. None if any axiom may be relevant.
///
/// The saturation must be exhaustive.
pub fn relevant_axioms(
    saturation: &mut Saturation,
    root: ContextId,
    wanted: Atom,
    progress: &Progress,
) -> Result<Option<FxHashSet<AxiomId>>, Stopped> {
    let nominals = saturation
        .index
        .individuals
        .iter()
        .map(|&(_, nominal)| nominal);
    if nominals
        .map(|nominal| saturation.individual(nominal))
        .any(|own| saturation.context(own).is_unsatisfiable)
    {
        return Ok(None);
    }

    let mut walk = Walk::default();
    walk.reach(root, Conclusion::Own(wanted));
    walk.reach(root, Conclusion::Own(Atom::BOTTOM));
    let mut replays: FxHashMap<ContextId, FxHashMap<Conclusion, Vec<Application>>> =
        FxHashMap::default();
    while let Some((context, conclusion)) = walk.open.pop() {
        if !is_traceable(saturation, context, conclusion) {
            return Ok(None);
        }
        if !replays.contains_key(&context) {
            progress.check()?;
            let own = replays.entry(context).or_default();
            for application in saturation.replay(context) {
                own.entry(application.conclusion)
                    .or_default()
                    .push(application);
            }
        }
        for application in replays[&context].get(&conclusion).into_iter().flatten() {
            for &premise in &application.premises {
                walk.follow(saturation, application, premise);
            }
        }
    }

    for (sub, sup) in walk.inclusions {
        walk.axioms
            .extend(saturation.index.roles.all_ways(sub, sup));
    }
    Ok(Some(walk.axioms))
}

fn is_traceable(saturation: &Saturation, context: ContextId, conclusion: Conclusion) -> bool {
    let context = saturation.context(context);
    // An empty set of values no longer shows which single value it would be with fewer axioms.
    let is_empty_value = context.is_unsatisfiable && context.core.contains(&Atom::ANY_VALUE);
    let is_merged = matches!(conclusion, Conclusion::Own(atom) if may_be_merged(&saturation.index, context, atom));
    !(context.is_individual() || is_empty_value || is_merged)
}

/// A merge can also end in an existential that is stated, and a replay does not show that merge.
fn may_be_merged(index: &Index, context: &Context, atom: Atom) -> bool {
    let Meaning::Existential(own) = index.meaning(atom) else {
        return false;
    };
    let is_part =
        |weaker| weaker != own && index.existential(own).includes(index.existential(weaker));
    index.is_derived(own) || context.superseded().any(is_part)
}

#[derive(Default)]
struct Walk {
    open: Vec<(ContextId, Conclusion)>,
    seen: FxHashSet<(ContextId, Conclusion)>,
    entrances: FxHashMap<ContextId, Entrances>,
    inclusions: FxHashSet<(Property, Property)>,
    axioms: FxHashSet<AxiomId>,
}

/// The links into a context that the walk has taken, and the atoms of its core that it has met.
#[derive(Default)]
struct Entrances {
    links: FxHashSet<(ContextId, ExistentialId)>,
    core: Vec<Atom>,
}

impl Walk {
    fn reach(&mut self, context: ContextId, conclusion: Conclusion) {
        if self.seen.insert((context, conclusion)) {
            self.open.push((context, conclusion));
        }
    }

    fn follow(&mut self, saturation: &Saturation, application: &Application, premise: Premise) {
        let context = application.context;
        match premise {
            Premise::Own(atom) => self.reach(context, Conclusion::Own(atom)),
            Premise::Elsewhere(other, atom) => self.reach(other, Conclusion::Own(atom)),
            Premise::Witnessed(other, conclusion) => self.reach(other, conclusion),
            Premise::SubProperty(sub, sup) => {
                self.inclusions.insert((sub, sup));
            }
            Premise::Axiom(axiom) => {
                self.axioms.insert(axiom);
            }
            Premise::Beyond(existential, target, atom) => {
                self.reach(
                    context,
                    Conclusion::Own(saturation.index.existential_atom(existential)),
                );
                self.reach(target, Conclusion::Own(atom));
                let entrances = self.entrances.entry(target).or_default();
                if entrances.links.insert((context, existential)) {
                    for atom in entrances.core.clone() {
                        self.reach(context, Conclusion::Pushed(existential, atom));
                    }
                }
            }
            Premise::Core => {
                let Conclusion::Own(atom) = application.conclusion else {
                    return;
                };
                let entrances = self.entrances.entry(context).or_default();
                entrances.core.push(atom);
                for (source, existential) in entrances.links.clone() {
                    self.reach(source, Conclusion::Pushed(existential, atom));
                }
            }
        }
    }
}
