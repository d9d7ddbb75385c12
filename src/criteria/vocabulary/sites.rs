//! Where in the body the ontology places findings, as in
//! `BreastCancer EquivalentTo Cancer and findingSite some BreastStructure`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexicon::WordOrder;
use super::upwards;
use crate::criteria::Background;
use crate::criteria::words::{self, Word};
use crate::kb::{Axiom, AxiomId, Expr, ExprId, Kb, Kind, Name};
use crate::reason::Taxonomy;

/// A property leads to a site if its name has one of the first stems and none of the second.
const SITE_STEMS: [&str; 4] = ["site", "location", "located", "locative"];
const DOUBTING_STEMS: [&str; 3] = ["exclude", "may", "not"];

/// A part of the body, with the properties by which findings are placed there.
#[derive(Clone, Debug)]
pub struct Site {
    pub class: Name,
    /// At least one.
    pub properties: Vec<Name>,
}

/// One site that an axiom gives a class.
#[derive(Clone, Copy, Debug)]
pub struct Placing {
    pub property: Name,
    pub site: Name,
    /// The class that, with this site, defines the other.
    pub genus: Option<Name>,
}

/// All that the axioms say of sites.
#[derive(Debug, Default)]
pub struct Sites {
    /// By the representative of the finding.
    placings: FxHashMap<Name, Vec<Placing>>,
    /// By the representative of a site: the properties that lead to it or to a class below it.
    properties: FxHashMap<Name, Vec<Name>>,
}

impl Sites {
    pub(super) fn new(
        kb: &Kb,
        taxonomy: &Taxonomy,
        axioms: &[AxiomId],
        is_recordable: impl Fn(Name) -> bool,
    ) -> Sites {
        let all = kb.names.of_kind(Kind::Property);
        let properties: FxHashSet<Name> = all.filter(|&own| leads_to_site(kb, own)).collect();
        let mut sites = Sites::default();
        if properties.is_empty() {
            return sites;
        }

        let mut ends = FxHashSet::default();
        let mut add = |finding: ExprId, description: ExprId, is_definition: bool| {
            let Some(finding) = kb.class_name(finding) else {
                return;
            };
            for mut placing in placings(kb, description, &properties) {
                // An organ has a location too, by a property that no finding has.
                if !is_recordable(finding) {
                    return;
                }
                if !is_definition {
                    placing.genus = None;
                }
                let finding = taxonomy.representative(finding);
                sites.placings.entry(finding).or_default().push(placing);
            }
        };
        for &axiom in axioms {
            match kb[axiom] {
                Axiom::SubClass(sub, sup) => add(sub, sup, false),
                Axiom::Equivalent(ref sides) if let [one, other] = sides[..] => {
                    add(one, other, true);
                    add(other, one, true);
                }
                Axiom::Range(role, range) if properties.contains(&kb[role].name) => {
                    ends.extend(kb.class_name(range).map(|site| (kb[role].name, site)));
                }
                _ => {}
            }
        }

        let placed = sites.placings.values().flatten();
        ends.extend(placed.map(|placing| (placing.property, placing.site)));
        for (property, site) in ends {
            for above in upwards(taxonomy, site) {
                let known = sites.properties.entry(above).or_default();
                if let Err(place) = known.binary_search(&property) {
                    known.insert(place, property);
                }
            }
        }
        // The roots are above findings as well, and make nothing a site.
        sites.properties.remove(&Name::THING);
        if let Some(&finding) = sites.placings.keys().min() {
            for root in taxonomy.ancestors(finding) {
                sites.properties.remove(&root);
            }
        }
        sites
    }

    /// The sites of `finding`: its own, and then those of the classes above it.
    pub fn of(&self, taxonomy: &Taxonomy, finding: Name) -> Vec<Placing> {
        let own = self.placings.get(&taxonomy.representative(finding));
        let mut placings = own.cloned().unwrap_or_default();
        for above in taxonomy.ancestors(finding) {
            for &placing in self.placings.get(&above).into_iter().flatten() {
                placings.push(Placing {
                    genus: None,
                    ..placing
                });
            }
        }
        placings
    }

    /// Whether the ontology has a kind of `finding` at `site`.
    pub fn has_kind_at(&self, taxonomy: &Taxonomy, finding: Name, site: Name) -> bool {
        let kinds = taxonomy.descendants(finding);
        let placings = kinds.iter().filter_map(|kind| self.placings.get(kind));
        let distinct: FxHashSet<Name> = placings.flatten().map(|own| own.site).collect();
        distinct.into_iter().any(|own| taxonomy.subsumes(site, own))
    }
}

impl Background<'_> {
    /// The site that `words` name. SNOMED CT calls the skin `Skin structure`.
    pub(in crate::criteria) fn site(self, words: &[Word]) -> Option<Site> {
        let lexicon = &self.vocabulary.lexicon;
        let structure = words::split("structure");
        let mut namesakes = lexicon.find(words.iter().chain(&structure), WordOrder::Any);
        namesakes.extend(lexicon.find(words, WordOrder::Any));

        let properties = &self.vocabulary.sites.properties;
        let mut classes = namesakes.into_iter().map(|namesake| namesake.name);
        classes.find_map(|class| {
            if !self.kb.names.is(class, Kind::Class) {
                return None;
            }
            let properties = upwards(self.taxonomy, class)
                .find_map(|site| properties.get(&site))?
                .clone();
            Some(Site { class, properties })
        })
    }
}

fn leads_to_site(kb: &Kb, property: Name) -> bool {
    let label = kb.names.label(property);
    let name = words::spaced(label.unwrap_or(kb.names.local_name(property)));
    let words = words::split(&name);
    let has_any = |stems: &[&str]| words.iter().any(|word| stems.contains(&&*word.stem));
    has_any(&SITE_STEMS) && !has_any(&DOUBTING_STEMS)
}

/// The sites among the conjuncts of `description`. Those inside a role group are not seen.
fn placings(kb: &Kb, description: ExprId, properties: &FxHashSet<Name>) -> Vec<Placing> {
    let conjuncts = kb.conjuncts(description);
    let genus = match conjuncts[..] {
        [one, other] => kb.class_name(one).or(kb.class_name(other)),
        _ => None,
    };

    let mut placings = Vec::new();
    for conjunct in conjuncts {
        if let Expr::Some(role, filler) = kb[conjunct]
            && kb[role].is_plain()
            && properties.contains(&kb[role].name)
            && let Some(site) = kb.class_name(filler)
        {
            placings.push(Placing {
                property: kb[role].name,
                site,
                genus,
            });
        }
    }
    placings
}
