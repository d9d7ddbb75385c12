//! Browsing by a relation: under each class stand its subclasses, and the classes that the files
//! relate to it. By `part of`, every path down then leads to kinds and parts.

use rustc_hash::FxHashMap;

use crate::debugger::restrictions::{self, StatedLink};
use crate::kb::{Kind, Name};
use crate::present::count;
use crate::tui::effects::Effect;
use crate::tui::overlays::MenuItem;
use crate::tui::views::ViewContext;

const NO_RELATION: &str = "No class is stated to be a subclass of `r some B` for a named B.";

/// The links by one property, between the representatives of satisfiable classes.
pub struct Relation {
    pub property: Name,
    /// By filler. Each list is sorted by class, and has a class once.
    links: FxHashMap<Name, Vec<StatedLink>>,
}

impl Relation {
    pub fn new(context: &ViewContext, property: Name) -> Relation {
        let classes = context.snapshot.classes();
        let properties = context.snapshot.inferred(Kind::Property);
        let mut links: FxHashMap<Name, Vec<StatedLink>> = FxHashMap::default();
        for link in restrictions::links(context.debugger(), properties, property) {
            let class = classes.representative(link.class);
            let filler = classes.representative(link.filler);
            if class != filler && !class.is_built_in() && !filler.is_built_in() {
                let link = StatedLink { class, ..link };
                links.entry(filler).or_default().push(link);
            }
        }

        for list in links.values_mut() {
            list.sort_by_key(|link| link.class);
            list.dedup_by_key(|link| link.class);
        }
        Relation { property, links }
    }

    pub fn links_to(&self, filler: Name) -> &[StatedLink] {
        self.links.get(&filler).map_or(&[], Vec::as_slice)
    }

    pub fn link(&self, class: Name, filler: Name) -> Option<StatedLink> {
        let links = self.links_to(filler);
        let position = links.binary_search_by_key(&class, |link| link.class).ok()?;
        Some(links[position])
    }
}

/// Offers the relations that there are, and the way back from the `current` one.
pub fn choice(context: &ViewContext, current: Option<&Relation>) -> Effect {
    let mut items = Vec::new();
    if current.is_some() {
        items.push(MenuItem::new("Subclasses only", "", Effect::Browse(None)));
    }
    for (property, links) in restrictions::linking_properties(context.debugger()) {
        let effect = Effect::Browse(Some(property));
        items.push(MenuItem::new(
            context.title(property),
            count(links, "link"),
            effect,
        ));
    }

    if items.is_empty() {
        return Effect::Say(NO_RELATION.into());
    }
    Effect::Choose("Browse by a relation", items)
}
