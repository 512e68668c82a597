//! The analysis of every family, against the definitions.

use std::collections::{HashMap, HashSet};

use codeword::algebra::{Field, Matrix};
use codeword::analysis::{Analysis, BigUint, ErrorPattern};

use crate::cases;

/// The most words of a space that is gone through, times the codewords.
const MOST_PAIRS: usize = 3_000_000;

struct Listed {
    spec: String,
    field: Field,
    words: Vec<Vec<u16>>,
    analysis: Analysis,
}

fn listed() -> impl Iterator<Item = Listed> {
    let mut seen = HashSet::new();
    cases().filter_map(move |case| {
        let words = case.codewords.filter(|words| words.len() <= 1024 && seen.insert(words.clone()))?;
        Some(Listed {
            analysis: Analysis::new(&case.code).unwrap(),
            field: case.code.field().clone(),
            spec: case.spec,
            words,
        })
    })
}

fn distance(a: &[u16], b: &[u16]) -> usize {
    a.iter().zip(b).filter(|(a, b)| a != b).count()
}

fn counts(length: usize, values: impl Iterator<Item = usize>) -> Vec<BigUint> {
    let mut counts = vec![BigUint::ZERO; length];
    values.for_each(|value| counts[value] += 1u8);
    counts
}

impl Listed {
    fn length(&self) -> usize {
        self.words[0].len()
    }

    fn plus(&self, a: &[u16], factor: u16, b: &[u16]) -> Vec<u16> {
        a.iter().zip(b).map(|(&a, &b)| self.field.add(a, self.field.multiply(factor, b).unwrap()).unwrap()).collect()
    }

    fn space(&self) -> Option<Vec<Vec<u16>>> {
        let (order, length) = (self.field.order() as usize, self.length() as u32);
        let size = order.checked_pow(length).filter(|&size| size <= (1 << 16).min(MOST_PAIRS / self.words.len()))?;
        Some(
            (0..size)
                .map(|number| (0..length).rev().map(|place| (number / order.pow(place) % order) as u16).collect())
                .collect(),
        )
    }

    /// The distance from the code, and the one codeword at it.
    fn nearest(&self, word: &[u16]) -> (usize, Option<usize>) {
        let distances: Vec<_> = self.words.iter().map(|codeword| distance(word, codeword)).collect();
        let least = *distances.iter().min().unwrap();
        let mut nearest = (0..distances.len()).filter(|&index| distances[index] == least);
        (least, nearest.next().filter(|_| nearest.next().is_none()))
    }
}

#[test]
fn distances_weights_and_properties_are_those_of_the_words() {
    for code in listed() {
        let Listed { spec, field, words, analysis } = &code;
        let (length, order, set): (_, _, HashSet<_>) = (code.length(), field.order(), words.iter().cloned().collect());
        let zero = vec![0; length];
        assert_eq!(&analysis.codewords().unwrap(), words, "{spec}");
        assert_eq!(
            analysis.weights().unwrap(),
            counts(length + 1, words.iter().map(|word| distance(word, &zero))),
            "{spec}"
        );
        let pairs = words.iter().enumerate().flat_map(|(index, a)| words[..index].iter().map(move |b| (a, b)));
        let (least, found) =
            (pairs.clone().map(|(a, b)| distance(a, b)).min().unwrap(), analysis.minimum_distance().unwrap());
        let [one, other] = found.witnesses.clone().expect(spec);
        assert_eq!((found.exact(), distance(&one, &other)), (Some(least), least), "{spec}");
        assert!(set.contains(&one) && set.contains(&other), "{spec}");

        let alpha = field.primitive_element();
        let is_linear = set.contains(&zero)
            && words.iter().all(|word| set.contains(&code.plus(&zero, alpha, word)))
            && pairs
                .clone()
                .step_by(words.len() / 64 + 1)
                .all(|(a, b)| set.contains(&code.plus(a, 1, b)) && set.contains(&code.plus(a, 1, a)));
        let matrix = Matrix::from_rows(field, words).unwrap();
        let basis =
            Matrix::from_rows(field, &matrix.row_reduce().0.rows().take(matrix.rank()).collect::<Vec<_>>()).unwrap();
        let is_orthogonal = is_linear && basis.multiply(&basis.transpose()).unwrap().rank() == 0;
        let shells = (0..(least - 1) / 2).scan(BigUint::from(1u8), |shell, fewer| {
            *shell = &*shell * (length - fewer) * (order - 1) / (fewer + 1);
            Some(shell.clone())
        });
        let power = |exponent: usize| BigUint::from(order).pow(exponent as u32);
        let expected = [
            is_linear,
            words.iter().all(|word| set.contains(&[&word[1..], &word[..1]].concat())),
            (shells.sum::<BigUint>() + 1u8) * words.len() == power(length),
            power(length - least + 1) == words.len().into(),
            is_orthogonal,
            is_orthogonal && 2 * basis.height() == length,
        ];
        // A new analysis has to decide these without knowing the distance.
        let has = Analysis::new(&spec.parse().unwrap()).unwrap().properties().unwrap();
        assert_eq!(
            [has.is_linear, has.is_cyclic, has.is_perfect, has.is_mds, has.is_self_orthogonal, has.is_self_dual],
            expected,
            "{spec}"
        );

        if is_linear {
            let (generator, checks) = (analysis.generator().unwrap(), analysis.parity_check().unwrap());
            let (form, permutation) = analysis.standard_form().unwrap();
            assert!(
                generator.rows().all(|row| set.contains(row)) && generator.rank() + checks.rank() == length,
                "{spec}"
            );
            assert!(checks.height() == 0 || generator.multiply(&checks.transpose()).unwrap().rank() == 0, "{spec}");
            for (index, row) in form.rows().enumerate() {
                let mut word = zero.clone();
                permutation.iter().zip(row).for_each(|(&position, &symbol)| word[position] = symbol);
                assert!(
                    set.contains(&word) && row[index] == 1 && distance(&row[..form.height()], &zero) == 1,
                    "{spec}"
                );
            }
        }
    }
}

#[test]
fn cosets_tables_and_chances_are_those_of_the_whole_space() {
    for code in listed() {
        let (Listed { spec, words, analysis, field }, Some(space)) = (&code, code.space()) else { continue };
        let nearest: HashMap<_, _> = space.iter().map(|word| (word, code.nearest(word))).collect();
        let (covering, length, zero) = (analysis.covering().unwrap(), code.length(), &space[0]);
        assert_eq!(
            covering.words(),
            counts(covering.radius() + 1, nearest.values().map(|&(distance, _)| distance)),
            "{spec}"
        );
        for (row, word) in analysis.decoding_table().unwrap().into_iter().zip(&space) {
            assert_eq!(
                (&row.received, row.distance, row.codeword),
                (word, nearest[word].0, nearest[word].1.map(|index| words[index].clone()))
            );
        }
        for (column, head) in analysis.standard_array().unwrap().iter().zip(words) {
            assert!(column[0] == *head && column.iter().all(|word| distance(word, head) == nearest[word].0), "{spec}");
        }
        for ErrorPattern { errors: pattern, is_detected, is_corrected, .. } in
            analysis.error_patterns().unwrap().each.unwrap().into_iter().step_by(space.len() / 500 + 1)
        {
            let mut outcomes = words.iter().map(|word| nearest[&code.plus(word, 1, &pattern)]).enumerate();
            assert_eq!(is_detected, outcomes.clone().all(|(_, (distance, _))| distance > 0), "{spec}");
            assert_eq!(is_corrected, outcomes.all(|(sent, (_, found))| found == Some(sent)), "{spec}");
        }

        let chance = |errors: usize| {
            (0.07 / f64::from(field.order() - 1)).powi(errors as i32) * 0.93f64.powi((length - errors) as i32)
        };
        // Summed by weight, since the complement needs every digit.
        let decided = |weight| nearest.values().filter(|&&(errors, found)| errors == weight && found.is_some()).count();
        let correct = (0..=length).map(|weight| decided(weight) as f64 * chance(weight)).sum::<f64>();
        let undetected = words
            .iter()
            .flat_map(|a| words.iter().filter(move |b| a != *b).map(move |b| chance(distance(a, b))))
            .sum::<f64>();
        let (found, size) = (analysis.reliability(0.07).unwrap(), words.len() as f64);
        let mean = found.by_codeword.map_or(correct, |each| each.iter().sum());
        for (found, expected) in [
            (found.correct, correct),
            (found.incorrect, size - correct),
            (found.undetected, undetected),
            (Some(mean / size), correct),
        ] {
            assert!((found.unwrap() * size / expected - 1.0).abs() < 1e-7, "{spec}: {found:?}");
        }

        let bursts = analysis.bursts().unwrap();
        let span = |word: &[u16]| {
            word.iter()
                .rposition(|&symbol| symbol != 0)
                .map_or(0, |last| last + 1 - word.iter().position(|&symbol| symbol != 0).unwrap())
        };
        let turns = 0..if bursts.are_cyclic { length } else { 1 };
        let is_burst = |word: &&Vec<u16>, most: usize| {
            turns.clone().any(|turn| span(&[&word[turn..], &word[..turn]].concat()) <= most)
        };
        let tells_apart = |most: usize| {
            let mut seen = HashSet::new();
            space
                .iter()
                .filter(|word| is_burst(word, most))
                .all(|burst| words.iter().all(|word| seen.insert(code.plus(word, 1, burst))))
        };
        assert!(tells_apart(bursts.corrected) && !tells_apart(bursts.corrected + 1) && is_burst(&zero, 0), "{spec}");
    }
}
