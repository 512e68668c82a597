//! Every decoder and every encoder shows its working.

use codeword::working::{Step, Value};

use crate::cases;
use crate::common::seeded;

fn is_computed(step: &Step) -> bool {
    !["received", "part", "failure"].contains(&step.name())
}

#[test]
fn the_working_is_that_of_the_result() {
    let mut random = seeded(6);
    for case in cases() {
        let (spec, (message, codeword)) = (&case.spec, case.any_message(&mut random));
        let (encoded, working) = case.code.explain_encoding(&message).unwrap();
        assert_eq!(encoded, codeword, "{spec}");
        assert!(!working.steps().is_empty() || message.iter().all(|&symbol| symbol == 0), "{spec}");
        for _ in 0..case.trials().min(25) {
            let word = case.any_word(&mut random);
            let (decoded, working) = case.code.explain_decoding(&word).unwrap();
            assert_eq!(decoded, case.code.decode(&word).ok(), "{spec}");
            let Some(decoded) = decoded else {
                let failure = working.steps().iter().rfind(|step| step.name() == "failure");
                assert!(
                    working.is_cut_short() || failure.is_some_and(|step| working.reason() == Some(step.title())),
                    "{spec}"
                );
                continue;
            };
            assert!(working.reason().is_none() && working.steps().iter().any(is_computed), "{spec}");
            let own = working
                .steps()
                .iter()
                .filter(|step| step.name() == "errors" && step.depth() == 0 && !spec.contains("swap"));
            for step in own.filter(|step| step.columns()[0].0 == "position") {
                let is_listed =
                    |row: &Vec<Value>| decoded.errors().iter().any(|&error| row[0] == Value::Number(error as i64));
                assert!(step.rows().iter().all(is_listed), "{spec}");
            }
        }
    }
}
