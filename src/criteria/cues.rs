//! The fixed phrases that give a criterion its shape.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::words::{self, Word};

/// What a fixed phrase does in a criterion, whatever the knowledge base.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cue {
    /// Says nothing that a query needs.
    Filler,
    /// Anyone at all.
    Patient,
    /// Some people, whom records do not tell from the rest.
    Group,
    /// Restricts a class in a way that records do not tell.
    Qualifier,
    /// Restricts a class to what has not been named before.
    Other,
    /// Makes a word mean what it did not: prediabetes is no diabetes.
    Privative,
    /// Adds to a diagnosis the suspicion of it.
    Suspected,
    Comma,
    Colon,
    Semicolon,
    FullStop,
    And,
    But,
    Or,
    Open,
    Close,
    Must,
    /// Adds a demand to the one before.
    With,
    /// Stands before a drug or a procedure.
    Receiving,
    /// The same, in the past.
    Received,
    /// Starts a phrase that is part of the name.
    Of,
    /// The same, or a clause about the future.
    To,
    /// Starts a phrase about the name.
    Preposition,
    /// Starts a clause about the name, which may hold a list of its own.
    Clause,
    /// Starts a list of examples.
    Including,
    /// Starts a phrase that restricts nothing.
    Regardless,
    Negation,
    /// A negation over all the past.
    Never,
    /// Negates only the next word.
    Non,
    /// Takes a class out of the one before.
    Except,
    /// Says that the sentence tells who is not eligible.
    Excluded,
    /// Speaks of all the past.
    Ever,
    Formerly,
    Now,
    Recently,
    /// Speaks of when something began.
    First,
    /// The same after a name, and else a filler.
    Diagnosed,
    /// Speaks of the last value that was measured.
    Latest,
    /// Speaks of time in a way that no window expresses.
    VagueTime,
    /// May turn the sense around, or make it conditional.
    Reversal,
    /// Brings in someone other than the patient.
    Relative,
}

/// The phrases of each cue, with `|` between them. They are compared by their stems.
const TABLE: &[(Cue, &str)] = &[
    (
        Cue::Filler,
        "a|an|the|any|all|some|either|both|?|they|he|she|his|her|their|has|have|having|is|are|be|\
         being|does|do|also|known|known to|documented|documentation of|been|only|confirmed|\
         confirmation of|diagnostic|diagnosed as|diagnosis|diagnosis of|clinical diagnosis|\
         clinical diagnosis of|clinically diagnosed|medically diagnosed|physician diagnosed|\
         definite|established|proven|evidence of|clinical evidence of|will be included|\
         will be enrolled|will be recruited|were included|\
         will be included in this study|will be included in the study|reported|medical|positive|positive for|\
         seropositive|seropositive for|episode|episode of|form of|kind of|type of|of any type|\
         of any kind|of any cause|of any etiology|of any stage|any stage of|inclusive|included|\
         inclusively|etc|but not limited to|not limited to|but are not limited to|state|\
         of both sexes|of either sex|of both genders|of either gender|of any gender|of any sex|\
         of any race|of all races|any of the following|one of the following|1 of the following|\
         acute or chronic|chronic or acute|acute / chronic|acute and chronic|\
         primary or secondary|unilateral or bilateral|congenital or acquired|\
         acquired or congenital|benign or malignant|controlled or uncontrolled|\
         treated or untreated|symptomatic or asymptomatic|sex|gender|developed|occurring|occurred",
    ),
    (
        Cue::Patient,
        "patient|subject|participant|individual|person|people|volunteer|those|anyone|\
         male and female|male or female|female and male|female or male|male / female|\
         female / male|both sexes|either sex|both genders|either gender|any gender|all genders|\
         any sex|any age|all ages",
    ),
    (
        Cue::Group,
        "male|female|child|pediatric|adult|infant|newborn|neonate|adolescent|elderly|\
         older adult|outpatient|inpatient",
    ),
    (
        Cue::Qualifier,
        "severe|serious|significant|clinically|clinic|relevant|major|minor|mild|moderate|\
         moderate to severe|mild to moderate|uncontrolled|controlled|poorly|well|untreated|\
         treated|adequately|curatively|successfully|unstable|stable|symptomatic|asymptomatic|\
         chronic|acute|recurrent|refractory|persistent|histological|biopsy proven|histologically|\
         cytologically|histologically or cytologically|pathologically|life threatening|underlying|\
         systemic|primary|secondary|advanced|locally advanced|metastatic|unresectable|\
         decompensated|progressive|healthy|oral|regular",
    ),
    (Cue::Other, "other|another"),
    (
        Cue::Privative,
        "pre|post|peri|anti|pseudo|para|sub|borderline|impending|threatened|possible|probable|\
         potential|suspected|presumed|latent|false",
    ),
    (
        Cue::Suspected,
        "known or suspected|suspected or known|diagnosed or suspected|suspected or diagnosed|\
         confirmed or suspected|suspected or confirmed|proven or suspected|suspected or proven",
    ),
    (Cue::Comma, ","),
    (Cue::Colon, ":"),
    (Cue::Semicolon, ";"),
    (Cue::FullStop, "."),
    (Cue::And, "and|as well as|plus|+"),
    (Cue::But, "but"),
    (Cue::Or, "or|nor|/"),
    (Cue::Open, "("),
    (Cue::Close, ")"),
    (Cue::Must, "must|should|shall"),
    (
        Cue::With,
        "with|presenting with|present with|accompanied by|combined with|complicated by|who|\
         that have|that has|diagnosed with|suffer from|suffering from|affected by|affected with|\
         experiencing|infected with|co infected with",
    ),
    (
        Cue::Receiving,
        "take|taking|receive|receiving|use|using|undergo|undergoing|treated with|treated by|\
         use of|usage of|intake of|consumption of|\
         receipt of|administration of|treatment with|therapy with|\
         medication with|on treatment with|under treatment with|on therapy with|prescribed|\
         prescription of|prescription for|user of|course of",
    ),
    (
        Cue::Received,
        "received|underwent|undergone|taken|took|used|been treated with|been given|was given|\
         pretreated with|exposure to|exposed to",
    ),
    (Cue::Of, "of"),
    (Cue::To, "to"),
    (Cue::Preposition, "in|at|on|from|under|per|into"),
    (
        Cue::Clause,
        "for|by|against|that|which|whose|whom|where|when|as|due to|because|secondary to|\
         related to|associated with|caused by|requiring|requires|according to|based on|\
         defined as|defined by|likely to|consistent with|despite|using the",
    ),
    (Cue::Including, "including|such as|for example|like|eg"),
    (
        Cue::Regardless,
        "with or without|regardless of|irrespective of|without regard to",
    ),
    (
        Cue::Negation,
        "no|not|neither|none of|without|absence of|in the absence of|free of|free from|lack of|\
         negative for|denies|cannot have|cannot be",
    ),
    (Cue::Never, "never"),
    (Cue::Non, "non"),
    (
        Cue::Except,
        "other than|except|except for|excepting|excluding|exclusive of|with the exception of|\
         with exception of|apart from|aside from|besides|not including|not counting",
    ),
    (
        Cue::Excluded,
        "are excluded|is excluded|will be excluded|were excluded|are not eligible|is not eligible|\
         are ineligible|is ineligible|will not be eligible|will not be included",
    ),
    (
        Cue::Ever,
        "history|history of|medical history of|personal history of|clinical history of|hx of|\
         prior|previous|previously|past|in the past|ever|at any time|lifetime|had|experienced|\
         suffered|suffered from|been diagnosed with|was|were|pre existing|preexisting|\
         status post|in the history|in the medical history|in medical history|in their history|\
         in their medical history|antecedent of",
    ),
    (Cue::Formerly, "former|formerly|ex"),
    (
        Cue::Now,
        "current|currently|active|ongoing|present|presently|at present|presence|presence of|\
         concurrent|concomitant|intercurrent|existing|coexisting|co existing|comorbid|co morbid|\
         now",
    ),
    (Cue::Recently, "recent|recently"),
    (
        Cue::First,
        "first|first ever|first episode of|first diagnosed|first diagnosis of|newly diagnosed|\
         new diagnosis of|new onset|onset of",
    ),
    (Cue::Diagnosed, "diagnosed"),
    (Cue::Latest, "latest|most recent"),
    (
        Cue::VagueTime,
        "newly|within|during|since|until|ago|after|before|prior to|previous to|following|while|\
         planned|planning|plan|scheduled|anticipated|expected|future|will|next|last|childhood|\
         remission|resolved|cured|no longer|duration|hour|day|week|month|year|yr",
    ),
    (
        Cue::Reversal,
        "unless|if|provided|whether|regardless|irrespective|instead|rather than|negative|absent|\
         free|none|excluded|exclude|exclusion|exception|ruled out|rule out|allowed|permitted|\
         acceptable|eligible|ineligible|may be included|can be included|may participate|\
         may be enrolled|can be enrolled|may enroll|can participate|off|discontinued|discontinue|\
         stopped|stop|ceased|quit|withdrawn|naive|naïve|avoid|avoiding|refuse|refused|refusing|\
         abstain|denied|lacking|lacks|undiagnosed|unaffected|seronegative|neg|nil",
    ),
    (
        Cue::Relative,
        "family history|family|mother|father|parent|sibling|relative|partner|spouse|household|\
         donor|maternal|paternal|caregiver",
    ),
];

/// In words.
const LONGEST: usize = 6;

static CUES: LazyLock<FxHashMap<Vec<String>, Cue>> = LazyLock::new(|| {
    let mut cues = FxHashMap::default();
    for &(cue, phrases) in TABLE {
        for phrase in phrases.split('|') {
            let stems = words::split(phrase).into_iter().map(|word| word.stem);
            cues.insert(stems.collect(), cue);
        }
    }
    cues
});

/// The longest cue that `words` start with, and its length.
pub fn find(words: &[Word]) -> Option<(Cue, usize)> {
    // The one word whose plural means something else.
    if words.first().is_some_and(|word| word.text == "minors") {
        return Some((Cue::Group, 1));
    }
    let stems: Vec<String> = words
        .iter()
        .take(LONGEST)
        .map(|word| word.stem.clone())
        .collect();
    (1..=stems.len())
        .rev()
        .find_map(|length| Some((*CUES.get(&stems[..length])?, length)))
}

/// The cue that `word` is by itself.
pub fn of(word: &Word) -> Option<Cue> {
    find(std::slice::from_ref(word)).map(|(cue, _)| cue)
}

impl Cue {
    pub fn is_separator(self) -> bool {
        matches!(
            self,
            Cue::Comma | Cue::Semicolon | Cue::FullStop | Cue::And | Cue::But | Cue::Or
        )
    }

    /// Whether it starts words that say more about the name before them.
    pub fn starts_postmodifier(self) -> bool {
        matches!(self, Cue::Of | Cue::To | Cue::Preposition | Cue::Clause)
    }

    /// Whether nothing is lost when it does not show in the query.
    pub fn is_structure(self) -> bool {
        self.is_separator()
            || matches!(
                self,
                Cue::Filler
                    | Cue::Patient
                    | Cue::Colon
                    | Cue::Open
                    | Cue::Close
                    | Cue::Must
                    | Cue::With
                    | Cue::Receiving
                    | Cue::Including
                    | Cue::Diagnosed
            )
    }
}
