//! Each way through a level, and the search without any help, against every word.

use std::vec::Vec;

use super::level::{Level, Lightest};
use super::table::Shape;
use super::{Search, weight};
use crate::algebra::Field;
use crate::analysis::Watch;
use crate::analysis::cells::Cells;
use crate::analysis::chunks::Chunking;
use crate::analysis::systematic::Systematic;

/// The order, the dimension and the redundancy.
const SHAPES: [(u32, usize, usize); 11] = [
    (2, 12, 14),
    (2, 14, 3),
    (2, 7, 700),
    (3, 8, 11),
    (3, 5, 500),
    (4, 6, 9),
    (5, 5, 8),
    (9, 4, 7),
    (16, 3, 6),
    (27, 3, 9),
    (32, 3, 5),
];

fn any_form(random: &mut fastrand::Rng, (order, dimension, redundancy): (u32, usize, usize)) -> Systematic {
    let zeros = random.u32(..3) * order / 2;
    let mut row = |_| (0..redundancy).map(|_| random.u32(..order + zeros).saturating_sub(zeros) as u16).collect();
    Systematic::beside_identity(&Field::new(order).unwrap(), &(0..dimension).map(&mut row).collect::<Vec<_>>())
}

/// The weight of every nonzero word, in its information set and in all.
fn weights(form: &Systematic) -> Vec<(usize, usize)> {
    let messages = (1..form.field.order().pow(form.dimension() as u32) as usize)
        .map(|number| Cells::vector(&form.field, form.dimension(), number));
    messages.map(|message| (weight(&message), weight(&form.codeword(message.into_iter().enumerate())))).collect()
}

#[test]
fn every_way_finds_the_lightest_word_of_a_level() {
    let (mut random, watch) = (fastrand::Rng::with_seed(1), Watch::default());
    for shape in SHAPES.into_iter().cycle().take(3 * SHAPES.len()) {
        let form = any_form(&mut random, shape);
        let (weights, chunking) = (weights(&form), Chunking::new(&form.field));
        for number in 2..=form.dimension().min(5) {
            let least = |levels: core::ops::RangeInclusive<usize>| {
                weights.iter().filter(|(own, _)| levels.contains(own)).map(|pair| pair.1).min()
            };
            let search = |shape: Option<Shape>, limit: usize| {
                let (mut lightest, level) = (Lightest::within(limit), Level { number, shape, cost: 0.0 });
                level.search(&form, Some(&chunking), &mut lightest, 0, &mut watch.begin("", 1.0)).unwrap();
                lightest.word.inspect(|word| assert!(form.contains(word))).map(|word| weight(&word))
            };
            let exact = least(number..=number).unwrap();
            for (depth, limit) in
                (1..number).flat_map(|depth| [exact - 1, exact, exact + 3].map(|limit| (depth, limit)))
            {
                let mut table = Shape::new(&form, number, limit.saturating_sub(number)).unwrap();
                table.depth = depth;
                assert_eq!(search(Some(table), limit), (exact <= limit).then_some(exact), "{shape:?} {number} {depth}");
            }
            // Zeros may lead to a word of a lower level, and need not find one that is no lighter than those.
            if shape.2 < 20 && least(1..=number - 1) > Some(exact) {
                assert_eq!(search(None, form.length()), Some(exact), "{shape:?} {number}");
            }
        }
    }
}

#[test]
fn the_search_ends_at_the_distance_and_tells_any_goal() {
    let mut random = fastrand::Rng::with_seed(2);
    for shape in SHAPES.into_iter().cycle().take(10 * SHAPES.len()) {
        let form = any_form(&mut random, shape);
        let distance = weights(&form).into_iter().map(|(_, weight)| weight).min().unwrap();
        for goal in [None, Some(distance), Some(distance + 1)] {
            let mut search = Search::new(form.clone(), 1, goal);
            search.run(f64::INFINITY, &Watch::default()).unwrap();
            assert!(form.contains(&search.lightest) && search.lower() <= distance, "{shape:?}");
            assert!(goal == Some(distance) || search.upper() == distance, "{shape:?}");
            assert!(goal > Some(distance) || search.lower() == distance, "{shape:?}");
        }
    }
}
