//! Axioms that use a name which they should not: an obsolete, merged, undefined or punned one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Debugger;
use crate::kb::{Axiom, AxiomId, Expr, Kb, Kind, Name, vocabulary};
use crate::syntax::Format;

/// Finding the nearest name takes a look at every other, so it is done only for so many.
const MOST_GUESSES: usize = 100;

const PROPERTY_KINDS: [Kind; 3] = [Kind::Property, Kind::DataProperty, Kind::AnnotationProperty];

/// One axiom's use of one name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BrokenReference {
    pub name: Name,
    pub defect: Defect,
    pub axiom: AxiomId,
}

/// What is wrong with using a name. Where several apply, it is the first of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Defect {
    /// It is now an alternative id of this entity.
    Merged(Name),
    /// [`Kb::obsolescence`] has what replaces it.
    Obsolete,
    /// It is a property, and is used as a class.
    PropertyAsClass,
    /// It is declared a class, and is used as a property.
    ClassAsProperty,
    /// No file says anything of it. With the defined name that it may be a slip for.
    Undefined(Option<Name>),
}

impl BrokenReference {
    /// By defect, name and axiom. The rows of tables have a report of their own.
    pub fn all(debugger: &Debugger) -> Vec<BrokenReference> {
        let kb = debugger.kb();
        let inventory = Inventory::new(debugger);
        let defects = inventory.defects();
        if defects.is_empty() {
            return Vec::new();
        }

        let mut references = Vec::new();
        for axiom in debugger.axioms() {
            kb.axiom_names(&kb[axiom], &mut |name| {
                if let Some(&defect) = defects.get(&name) {
                    references.push(BrokenReference {
                        name,
                        defect,
                        axiom,
                    });
                }
            });
        }
        references.retain(|broken| inventory.is_held_against(broken) && broken.is_in(kb));
        references.sort_by_key(|reference| (reference.defect.rank(), reference.name));
        references.dedup();
        references
    }

    /// Whether the axiom uses the name in the way that is at fault.
    fn is_in(&self, kb: &Kb) -> bool {
        let axiom = &kb[self.axiom];
        let mut as_class = 0;
        for class in axiom.classes() {
            kb.walk(class, &mut |part| {
                as_class += usize::from(kb[part] == Expr::Class(self.name));
            });
        }
        let mut in_all = 0;
        kb.axiom_names(axiom, &mut |name| in_all += usize::from(name == self.name));

        match self.defect {
            Defect::PropertyAsClass => as_class > 0,
            Defect::ClassAsProperty => as_class < in_all,
            // Obsolete terms are often kept under a class made for them, which harms no other.
            Defect::Obsolete => {
                let is_retired = |subject| kb.obsolescence.is_obsolete(subject);
                matches!(axiom, Axiom::Equivalent(_)) || !subject(kb, axiom).is_some_and(is_retired)
            }
            Defect::Merged(_) | Defect::Undefined(_) => true,
        }
    }
}

impl Defect {
    /// Its kind alone, to sort by.
    fn rank(self) -> Defect {
        match self {
            Defect::Merged(_) => Defect::Merged(Name::THING),
            Defect::Undefined(_) => Defect::Undefined(None),
            other => other,
        }
    }
}

/// Which names the files define.
struct Inventory<'a> {
    debugger: &'a Debugger,
    kb: &'a Kb,
    /// The classes and properties that have a declaration or a label, by what their IRIs begin with.
    defined: FxHashMap<&'a str, Vec<Name>>,
    undefined: Vec<Name>,
}

impl<'a> Inventory<'a> {
    fn new(debugger: &'a Debugger) -> Inventory<'a> {
        let kb: &Kb = debugger.kb();
        let names = &kb.names;
        let mut defined: FxHashMap<&str, Vec<Name>> = FxHashMap::default();
        let mut undefined = Vec::new();
        for name in names.all() {
            // Individuals are seldom declared, and a bare name is defined by its use.
            if matches!(names.kind(name), None | Some(Kind::Individual)) || names.is_bare(name) {
                continue;
            }
            if names.is_declared(name) || names.label(name).is_some() {
                defined.entry(names.id_space(name)).or_default().push(name);
            } else if !vocabulary::is_reserved(names.iri(name)) {
                undefined.push(name);
            }
        }
        // Where nothing is declared, a declaration is not to be expected.
        if defined.is_empty() {
            undefined.clear();
        }
        Inventory {
            debugger,
            kb,
            defined,
            undefined,
        }
    }

    fn defects(&self) -> FxHashMap<Name, Defect> {
        let entities = self.kb.names.all();
        let mut defects: FxHashMap<Name, Defect> = entities
            .filter_map(|name| Some((name, self.misuse(name)?)))
            .collect();
        if self.undefined.is_empty() {
            return defects;
        }

        let axioms = self.kb.axiom_ids().map(|axiom| &self.kb[axiom]);
        let described: FxHashSet<Name> = axioms.filter_map(|own| subject(self.kb, own)).collect();
        let mut undefined = self.undefined.clone();
        undefined.retain(|&name| self.misuse(name).is_none());
        undefined.sort_by_key(|name| described.contains(name));
        for (position, name) in undefined.into_iter().enumerate() {
            let nearest = if position < MOST_GUESSES {
                self.nearest(name)
            } else {
                None
            };
            // An axiom about a name defines it well enough, unless the name looks like a slip.
            if nearest.is_some() || !described.contains(&name) {
                defects.insert(name, Defect::Undefined(nearest));
            }
        }
        defects
    }

    fn misuse(&self, name: Name) -> Option<Defect> {
        let Kb {
            names,
            obsolescence,
            ..
        } = self.kb;
        names.kind(name)?;
        if let Some(owner) = obsolescence.merged_into(name) {
            return Some(Defect::Merged(owner));
        }
        if obsolescence.is_obsolete(name) {
            return Some(Defect::Obsolete);
        }

        let mut as_property = PROPERTY_KINDS.iter().filter(|&&kind| names.is(name, kind));
        if !names.is(name, Kind::Class) || as_property.clone().next().is_none() {
            None
        } else if !names.is_declared_as(name, Kind::Class) {
            Some(Defect::PropertyAsClass)
        } else if !as_property.any(|&kind| names.is_declared_as(name, kind)) {
            names
                .is(name, Kind::Property)
                .then_some(Defect::ClassAsProperty)
        } else {
            // To declare both is to pun on purpose.
            None
        }
    }

    /// Not a row of a table; and not a name from another ontology, where that may well be defined
    /// in a missing import, or where the `.kb` language lets a use introduce it.
    fn is_held_against(&self, reference: &BrokenReference) -> bool {
        let loaded = self.debugger.loaded();
        let Some(source) = loaded.source(self.kb.origin(reference.axiom).file) else {
            return self.debugger.is_trial(reference.axiom);
        };
        let id_space = self.kb.names.id_space(reference.name);
        reference.defect != Defect::Undefined(None)
            || self.defined.contains_key(id_space)
            || (loaded.missing_imports.is_empty() && source.format != Format::Kb)
    }

    /// The defined entity of the same kind whose local name is the fewest slips away.
    fn nearest(&self, name: Name) -> Option<Name> {
        let names = &self.kb.names;
        let written = spelling(names.local_name(name));
        // Any number is one slip from many others.
        let is_numbered = written.contains(|letter: char| letter.is_ascii_digit());
        let most_slips = if is_numbered {
            0
        } else {
            (written.len() / 5).min(2)
        };

        let own_space = self.defined.get(names.id_space(name));
        let candidates: Vec<&Vec<Name>> = match own_space {
            Some(own_space) => vec![own_space],
            None if is_numbered => Vec::new(),
            None => self.defined.values().collect(),
        };
        let slips = |&candidate: &Name| {
            let known = spelling(names.local_name(candidate));
            if known.len().abs_diff(written.len()) > most_slips
                || names.kind(candidate) != names.kind(name)
            {
                return None;
            }
            let slips = match most_slips {
                0 => usize::from(known != written),
                _ => strsim::osa_distance(&known, &written),
            };
            (slips <= most_slips).then_some((slips, candidate))
        };
        let (_, nearest) = candidates.into_iter().flatten().filter_map(slips).min()?;
        Some(nearest)
    }
}

/// In lower case, and without the zeros that pad the number of an OBO id.
fn spelling(local_name: &str) -> String {
    match local_name.rsplit_once('_') {
        Some((prefix, number)) => [prefix, "_", number.trim_start_matches('0')].concat(),
        None => local_name.into(),
    }
    .to_lowercase()
}

/// The entity that `axiom` describes, as against those that it only refers to.
fn subject(kb: &Kb, axiom: &Axiom) -> Option<Name> {
    match *axiom {
        Axiom::SubClass(sub, _) | Axiom::DisjointUnion(sub, _) => kb.class_name(sub),
        Axiom::Equivalent(ref sides) => sides.iter().find_map(|&side| kb.class_name(side)),
        Axiom::SubProperty(ref chain, _) if let [role] = chain[..] => Some(kb[role].name),
        Axiom::SubProperty(_, role)
        | Axiom::Transitive(role)
        | Axiom::Reflexive(role)
        | Axiom::Characteristic(_, role)
        | Axiom::Domain(role, _)
        | Axiom::Range(role, _) => Some(kb[role].name),
        Axiom::SubDataProperty(name, _)
        | Axiom::DataDomain(name, _)
        | Axiom::DataRange(name, _)
        | Axiom::FunctionalData(name) => Some(name),
        _ => None,
    }
}
