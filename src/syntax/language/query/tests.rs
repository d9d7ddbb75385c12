use super::parse_query;
use crate::kb::query::Query;
use crate::syntax::{Flaw, Lookup, Renderer, Style};
use crate::testing::{kb, try_load};

const NAMES: &str = "a Type A and r some 'b c' at 2020-01-01\na hb = 1\n\
    one(?y) := { r(?y, ?x), A(?x) }\nfirst(?a, ?b) := one(?a) or { one(?b) }\nnone() := true";

/// The query as it is printed, after checking that this reads back as the same query.
fn printed(text: &str) -> Result<String, Flaw> {
    let mut kb = kb(NAMES);
    let lookup = Lookup::new(&kb);
    let query: Query = parse_query(&mut kb, &lookup, text)?;

    let renderer = Renderer {
        kb: &kb,
        lookup: &lookup,
        style: Style::default(),
    };
    let printed = renderer.query(&query).to_string();
    let read_back = parse_query(&mut kb, &lookup, &printed);
    assert_eq!(read_back, Ok(query), "{printed}");
    Ok(printed)
}

#[test]
fn every_form_prints_as_written_and_reads_back() {
    for text in [
        "q(?x, ?y) := { r(?x, ?y), r(?y, ?z), not 'b c'(?z), not r(?y, ?x), A(a) }",
        "'my query'() := true or false and not (true or next false)",
        "q(?x) := (true until[0,inf] false) since[3d,6mo] \
         previous between[30d] always[-inf,-1] { A(?x) }",
        "q(?x) := sometime[-1y,0] (true and false) and ever (true until[1,2] true)",
        "q(?x) := { hb(?x) < 10.5, not hb(?x) != \"high\", hb(?x) >= 2019-03-04, \
         hb(?x) <= now - 18y, hb(?x) > now }",
        "q(?x) := first one(?x) and first(?x, a) and first (none() or one(a))",
        "q(?x) := { r(?x, ?y), not one(?y), first(?x, ?y) }",
        "q(?x) := atleast 3 in [-inf,0] during[2010-01-31,inf] or \
         latest[2y] { hb(?x) > 1, not hb(?x) > 2 } or latest[inf] { hb(a) = 1 }",
    ] {
        assert_eq!(printed(text).as_deref(), Ok(text));
    }
}

#[test]
fn operators_bind_as_documented_and_the_head_may_be_left_out() {
    let bracketed = "q(?p) := (((not { A(?p) }) until[0,1] (next true)) and true) or false";
    assert_eq!(
        printed("not {A(?p)} until[0,1] next true and true or false"),
        printed(bracketed)
    );
    assert_eq!(
        printed("{hb(?x)≤now+2w}").unwrap(),
        "q(?x) := { hb(?x) <= now + 2w }"
    );
}

#[test]
fn an_error_names_its_cause_and_marks_its_place() {
    for (text, marked, cause) in [
        (
            "q(?x) := { A(?x), not A(?y) }",
            "not A(?y)",
            "no positive atom in the same braces has `?y`",
        ),
        (
            "q(?x, ?y) := { A(?x), A(?y), not r(?x, ?y) }",
            "not r(?x, ?y)",
            "`?x` together with `?y`",
        ),
        (
            "q(?x) := { A(?x), r(?y, ?z) }",
            "r(?y, ?z)",
            "`?y` is not connected",
        ),
        ("q(?x) := { B(?x) }", "B", "no class is named `B`"),
        (
            "q(?x) := { A(?x, ?x) }",
            "A",
            "is a class, but a property must stand here",
        ),
        (
            "q(?x) := true since[-1,0] true",
            "since[-1,0]",
            "no bound below 0",
        ),
        (
            "q(?x) := always[0,-6] true",
            "[0,-6]",
            "no time point lies between",
        ),
        ("q(?x, ?x) := true", "?x", "in the head already"),
        (
            "q(?x) := { hb(?x) < \"a\" }",
            "\"a\"",
            "only by `=` and `!=`",
        ),
        ("q(?x) := A(?x)", "A", "expected `{`"),
        ("on(?x) and true", "on", "no saved query is named `on`"),
        ("one(?x, a)", "one(?x, a)", "`one` takes 1 term"),
        ("{ A(?x), none(?x) }", "none(?x)", "`none` takes 0 terms"),
        ("q(?x) := one(?y)", "one(?y)", "`?y` is not in the head"),
        ("atleast 0 in [0,1] true", "0", "from 1 up"),
        (
            "during[inf,2020-01-01]",
            "[inf,2020-01-01]",
            "no time point",
        ),
        ("during[3,inf]", "3", "counts time in dates"),
        ("latest[-1] { hb(?x) > 1 }", "[-1]", "no length below 0"),
        ("latest[1] { A(?x) }", "{ A(?x) }", "only comparisons"),
        ("{ hb(?x) > hb(a) }", "hb", "two values cannot be compared"),
        ("{ hb(?x) + hb(a) > 1 }", "+", "no sums"),
        ("{ hb(?x) > 2 * 3 }", "*", "no sums"),
    ] {
        let flaw = printed(text).unwrap_err();
        assert!(flaw.message.contains(cause), "{text}: {}", flaw.message);
        assert_eq!(&text[flaw.span.unwrap()], marked);
    }
}

#[test]
fn endless_nesting_is_an_error() {
    for opening in ["not ", "true until[0,1] ", "("] {
        let thread = std::thread::Builder::new()
            .stack_size(crate::memory::STACK_SIZE)
            .spawn(|| printed(&opening.repeat(5000)))
            .unwrap();
        let flaw = thread.join().unwrap().unwrap_err();
        assert!(flaw.message.contains("levels deep"), "{opening}");
    }
}

#[test]
fn a_saved_query_sees_the_whole_file_and_warns_of_a_name_that_only_it_has() {
    let text = "q(?x) := { Heart(?x) } # or
  or { Lung(?x) }
c:1 Label \"Heart\"
Prefix: c: <http://c/>
a Type c:1
";
    let loaded = try_load(text).unwrap();
    let [warning] = &loaded.warnings[..] else {
        panic!("{:?}", loaded.warnings)
    };
    assert_eq!(
        warning.summary(),
        "test:2: no class is named `Lung`, so nothing is known of it"
    );
    assert_eq!(loaded.kb.queries.len(), 1);
    assert_eq!(loaded.kb.axiom_ids().len(), 1);
}

#[test]
fn a_circle_of_queries_is_an_error_on_the_circle() {
    let text = "a(?x) := b(?x)\nb(?x) := not c(?x)\nc(?x) := { b(?x) }";
    assert_eq!(
        try_load(text).unwrap_err().summary(),
        "test:3: the query `b` uses itself, through `c`"
    );
}

#[test]
fn saved_parts_cannot_make_a_query_huge_or_endlessly_deep() {
    for (body, cause) in [
        ("NEXT and NEXT", "20000 parts"),
        ("{ NEXT, NEXT }", "20000 parts"),
        ("NEXT", "nested too deeply"),
        ("{ NEXT }", "nested too deeply"),
    ] {
        let mut text = String::from("q500(?x) := true\n");
        for number in 0..500 {
            let body = body.replace("NEXT", &format!("q{}(?x)", number + 1));
            text += &format!("q{number}(?x) := {body}\n");
        }
        let error = try_load(&text).unwrap_err();
        assert!(error.message().contains(cause), "{body}");
    }
}

#[test]
fn two_queries_cannot_share_a_name() {
    let error = try_load("q() := true\nq() := false").unwrap_err();
    assert!(error.message().contains("already named `q`"));
}
