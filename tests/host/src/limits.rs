// SPDX-License-Identifier: GPL-2.0

//! Learning a length limit that an adapter has not declared.

use crate::chip::limit::Limit;

/// Sends `length` bytes through an adapter that takes `most`. Returns the messages that it refused.
fn send(limit: &mut Limit, mut length: usize, most: usize) -> usize {
    let mut refused = 0;
    while length != 0 {
        let adapter = |length| {
            refused += usize::from(length > most);
            (length <= most).then_some(()).ok_or(())
        };
        length -= limit.attempt(length, |_| true, adapter).unwrap();
    }
    refused
}

#[test]
fn every_limit_is_found_exactly_and_soon() {
    for most in 1..=396 {
        let mut limit = Limit::new(396);
        let refused: usize = (0..9).map(|_| send(&mut limit, 396, most)).sum();
        assert!(refused <= 20, "{refused} refusals for {most}");
        assert_eq!((limit.get(), send(&mut limit, 396, most)), (most, 0));
    }
}

#[test]
fn an_outage_teaches_nothing() {
    let mut limit = Limit::new(396);
    assert_eq!(limit.attempt(200, |_| true, |_| Err(7)), Err(7));
    let mut answers = [Err(7), Ok(())].into_iter();
    assert_eq!(
        limit.attempt(200, |_| true, |_| answers.next().unwrap()),
        Ok(200)
    );
    assert_eq!(limit.get(), 396);
}

#[test]
fn another_error_is_not_tried_again() {
    let mut tries = 0;
    let adapter = |_| {
        tries += 1;
        Err(7)
    };
    assert_eq!(Limit::new(396).attempt(200, |_| false, adapter), Err(7));
    assert_eq!(tries, 1);
}
