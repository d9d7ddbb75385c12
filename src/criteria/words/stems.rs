//! The one form that the plurals, spellings and variants of a word are compared by.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// Words that mean the same in the names of classes, after regular endings are taken off. The first
/// of each group is the stem.
const VARIANTS: &str = "\
    disease disorder illness condition problem pathology|female woman women girl|male man men boy|\
    child children|liver hepatic|kidney renal|heart cardiac|lung pulmonary|eye ocular ophthalmic|\
    stomach gastric|skin cutaneous dermatologic|brain cerebral|uterus uterine|pancrea pancreatic|\
    prostate prostatic|ovary ovarian|esophagus esophageal|rectum rectal|colon colonic|\
    spleen splenic|pleura pleural|peritoneum peritoneal|testis testicular|larynx laryngeal|\
    intestine intestinal bowel|breast mammary|artery arterial|vein venous|bone osseous|\
    endometrium endometrial|retina retinal|cornea corneal|immune immunologic|\
    hemorrhage bleeding bleed|injury trauma|neoplasm tumor|cancer malignancy|\
    abnormality anomaly|recurrent relapsed|pregnancy pregnant|lactation lactating|\
    diabete diabetic|obesity obese|allergy allergic|anemia anemic|asthma asthmatic|\
    hypertension hypertensive|epilepsy epileptic|cirrhosis cirrhotic|schizophrenia schizophrenic|\
    dependence dependency|smoker smoking|metastasis metastase|psychosis psychose|\
    thrombosis thrombose|1 i|2 ii|3 iii|4 iv";

static STEMS: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let mut stems = FxHashMap::default();
    for group in VARIANTS.split('|') {
        if let Some((stem, variants)) = group.split_once(' ') {
            stems.extend(variants.split(' ').map(|variant| (variant, stem)));
        }
    }
    stems
});

/// Regular endings, each with what it leaves in the stem. The first that fits is taken.
const ENDINGS: [(&str, &str); 6] = [
    ("ies", "y"),
    ("sses", "ss"),
    ("ruses", "rus"),
    ("shes", "sh"),
    ("s", ""),
    ("ical", "ic"),
];

/// These look like plurals, and are none.
const SINGULAR_ENDINGS: [&str; 4] = ["ss", "us", "is", "aids"];

/// `word` is in lower case.
pub fn stem(word: &str) -> String {
    if word.len() <= 3 {
        return main_variant(word).into();
    }
    let american = word
        .replace("ae", "e")
        .replace("oe", "e")
        .replace("tumour", "tumor")
        .replace("isation", "ization");
    main_variant(&without_ending(american)).into()
}

fn without_ending(word: String) -> String {
    if SINGULAR_ENDINGS.iter().any(|ending| word.ends_with(ending)) {
        return word;
    }
    for (ending, left) in ENDINGS {
        if let Some(bare) = word.strip_suffix(ending) {
            return format!("{bare}{left}");
        }
    }
    word
}

fn main_variant(stem: &str) -> &str {
    STEMS.get(stem).copied().unwrap_or(stem)
}
