//! Other ways to say what trials say, for an ontology that lacks their wording.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::criteria::words::{self, Word};

/// What trials mean by these letters, even where an ontology has another class with them.
const ABBREVIATIONS: &str = "\
    acs=acute coronary syndrome|af=atrial fibrillation|afib=atrial fibrillation|\
    aki=acute kidney injury|als=amyotrophic lateral sclerosis|ami=acute myocardial infarction|\
    aml=acute myeloid leukemia|ards=acute respiratory distress syndrome|bcc=basal cell carcinoma|\
    cabg=coronary artery bypass graft|cad=coronary artery disease|chf=congestive heart failure|\
    ckd=chronic kidney disease|cll=chronic lymphocytic leukemia|cml=chronic myeloid leukemia|\
    cns=central nervous system|copd=chronic obstructive pulmonary disease|crc=colorectal cancer|\
    cva=stroke|cvd=cardiovascular disease|dka=diabetic ketoacidosis|dm=diabetes|\
    dvt=deep vein thrombosis|esrd=end stage renal disease|gdm=gestational diabetes|\
    gi=gastrointestinal|hbv=hepatitis b virus|hcc=hepatocellular carcinoma|hcv=hepatitis c virus|\
    hf=heart failure|htn=hypertension|ibd=inflammatory bowel disease|\
    ibs=irritable bowel syndrome|iddm=type 1 diabetes|ild=interstitial lung disease|\
    mdd=major depressive disorder|mds=myelodysplastic syndrome|mi=myocardial infarction|\
    ms=multiple sclerosis|nafld=nonalcoholic fatty liver disease|\
    nash=nonalcoholic steatohepatitis|nhl=non-hodgkin lymphoma|niddm=type 2 diabetes|\
    nsaid=nonsteroidal anti-inflammatory drug|nsclc=non-small cell lung cancer|oa=osteoarthritis|\
    ocd=obsessive compulsive disorder|osa=obstructive sleep apnea|\
    pci=percutaneous coronary intervention|pcos=polycystic ovary syndrome|\
    ra=rheumatoid arthritis|rcc=renal cell carcinoma|scc=squamous cell carcinoma|\
    sclc=small cell lung cancer|sle=systemic lupus erythematosus|t1d=type 1 diabetes|\
    t1dm=type 1 diabetes|t2d=type 2 diabetes|t2dm=type 2 diabetes|tb=tuberculosis|\
    tbi=traumatic brain injury|tia=transient ischemic attack|uc=ulcerative colitis|\
    uti=urinary tract infection|vte=venous thromboembolism";

/// The words on the left may be replaced by those on the right.
const WORDINGS: &str = "\
    diabetes=diabetes mellitus|diabetes mellitus=diabetes|\
    cancer=malignant neoplasm|malignant neoplasm=cancer|malignant disease=cancer|\
    cancer=carcinoma|metastases=metastatic disease|metastatic disease=metastasis|\
    human immunodeficiency virus=hiv|hepatitis a virus=hepatitis a|hepatitis b virus=hepatitis b|\
    hepatitis c virus=hepatitis c|high blood pressure=hypertension|carrier=infection|\
    \
    arterial hypertension=hypertension|systemic hypertension=hypertension|\
    heart attack=myocardial infarction|stroke=cerebrovascular accident|\
    cerebrovascular accident=stroke|cerebral stroke=stroke|cerebral vascular=cerebrovascular|\
    angina=angina pectoris|angina pectoris=angina|dysrhythmia=arrhythmia|\
    cardiac arrhythmia=arrhythmia|liver cirrhosis=cirrhosis|impairment=insufficiency|\
    dysfunction=insufficiency|impairment=dysfunction|insufficiency=dysfunction|\
    impaired renal function=renal insufficiency|impaired liver function=liver dysfunction|\
    clotting=coagulation|blood coagulation=coagulation|coagulopathy=coagulation disorder|\
    hemorrhagic diathesis=bleeding diathesis|psychotic disorder=psychosis|mental=psychiatric|\
    psychological=psychiatric|neurological=nervous system|gastrointestinal=digestive|\
    gastro intestinal=gastrointestinal|cardio vascular=cardiovascular|auto immune=autoimmune|\
    immune deficiency=immunodeficiency|addiction=dependence|alcoholism=alcohol dependence|\
    thromboembolic=thromboembolism|cervix=cervical|uterine cervix=cervix|basocellular=basal cell|\
    breastfeeding=lactation|breast feeding=lactation|nursing=lactation|lactation=nursing|\
    breastfeeding=nursing|breast feeding=nursing|lactation=breastfeeding|nursing=breastfeeding|\
    breast feeding=breastfeeding|pre eclampsia=preeclampsia|post menopausal=postmenopausal|\
    radiotherapy=radiation therapy|radiation therapy=radiotherapy|transplant=transplantation|\
    transplantation=transplant|surgery=surgical procedure|anticoagulation=anticoagulant|\
    bmi=body mass index|body mass index=bmi|hb=hemoglobin|hgb=hemoglobin|\
    glycated hemoglobin=hba1c|glycosylated hemoglobin=hba1c|hemoglobin a1c=hba1c|a1c=hba1c|\
    hba1c=hemoglobin a1c|bp=blood pressure|sbp=systolic blood pressure|\
    dbp=diastolic blood pressure|systolic blood pressure=sbp|diastolic blood pressure=dbp|\
    lvef=left ventricular ejection fraction|left ventricular ejection fraction=lvef|\
    egfr=estimated glomerular filtration rate|estimated glomerular filtration rate=egfr|\
    anc=absolute neutrophil count|absolute neutrophil count=anc|body weight=weight";

const MOST_PARAPHRASES: usize = 40;

struct Replacement {
    from: Vec<Word>,
    to: Vec<Word>,
}

/// By the first stem that they replace.
type Replacements = FxHashMap<String, Vec<Replacement>>;

static EXPANSIONS: LazyLock<Replacements> = LazyLock::new(|| replacements(&[ABBREVIATIONS]));
static ALL: LazyLock<Replacements> = LazyLock::new(|| replacements(&[ABBREVIATIONS, WORDINGS]));

fn replacements(tables: &[&str]) -> Replacements {
    let mut replacements = Replacements::default();
    let entries = tables.iter().flat_map(|table| table.split('|'));
    for (from, to) in entries.filter_map(|entry| entry.split_once('=')) {
        let from = words::split(from);
        let to = words::split(to);
        let first = from[0].stem.clone();
        let replacement = Replacement { from, to };
        replacements.entry(first).or_default().push(replacement);
    }
    replacements
}

impl Replacement {
    fn starts(&self, words: &[Word]) -> bool {
        let mut stems = words.iter().map(|word| &word.stem);
        self.from.iter().all(|own| stems.next() == Some(&own.stem))
    }
}

/// Whether a paraphrase starts with `stem`, which is then no slip.
pub fn has_stem(stem: &str) -> bool {
    ALL.contains_key(stem)
}

/// What `words` stand for, if they are all one abbreviation.
pub fn expansion(words: &[Word]) -> Option<&'static [Word]> {
    let mut candidates = EXPANSIONS.get(&words.first()?.stem)?.iter();
    let whole = candidates.find(|own| own.from.len() == words.len() && own.starts(words))?;
    Some(&whole.to)
}

/// `words` with one replacement, and then with two.
pub fn of(words: &[Word]) -> Vec<Vec<Word>> {
    let once = with_one_change(words);
    let twice = once.iter().flat_map(|words| with_one_change(words));
    let all = once.iter().cloned().chain(twice);
    all.take(MOST_PARAPHRASES).collect()
}

fn with_one_change(words: &[Word]) -> Vec<Vec<Word>> {
    let mut changed = Vec::new();
    for (at, word) in words.iter().enumerate() {
        let candidates = ALL.get(&word.stem).into_iter().flatten();
        for own in candidates.filter(|own| own.starts(&words[at..])) {
            changed.push([&words[..at], &own.to, &words[at + own.from.len()..]].concat());
        }
    }
    changed
}
