// SPDX-License-Identifier: GPL-2.0

//! Learning a length limit that an adapter has not declared.

use crate::{limit::Limit, support::for_all};
use proptest::prelude::*;

/// Sends `length` bytes through an adapter that takes `most`. Returns the messages that it refused.
fn send(limit: &mut Limit, mut length: usize, most: usize) -> usize {
    let mut refused = 0;
    while length != 0 {
        let mut last_passed = 0;
        let adapter = |length| {
            refused += usize::from(length > most);
            last_passed = if length <= most { length } else { 0 };
            (length <= most).then_some(()).ok_or(())
        };
        let sent = limit.attempt(length, adapter).unwrap();
        assert_eq!(sent, last_passed, "a read would return what it has not got");
        length -= sent;
    }
    refused
}

#[test]
fn every_limit_is_found_exactly_by_the_first_long_message() {
    for most in 1..=396 {
        let mut limit = Limit::new(396);
        let refused = send(&mut limit, 396, most);
        assert!(refused <= 30, "{refused} refusals for {most}");
        assert_eq!((limit.get(), send(&mut limit, 396, most)), (most, 0));
    }
}

#[test]
fn a_glitch_of_any_length_teaches_nothing() {
    for (passed, start, length) in
        (0..3).flat_map(|p| (0..4).flat_map(move |s| (1..40).map(move |l| (p, s, l))))
    {
        let mut limit = Limit::new(396);
        send(&mut limit, passed * 50, 396);
        let mut count = 0;
        let mut adapter = |_| {
            count += 1;
            if (start..start + length).contains(&(count - 1)) {
                Err(())
            } else {
                Ok(())
            }
        };
        while limit.attempt(200, &mut adapter) != Ok(200) {
            assert_eq!(limit.get(), 396);
        }
    }
}

#[test]
fn no_limit_is_below_a_length_that_has_passed() {
    for_all(2000, prop::collection::vec(any::<bool>(), 60), |answers| {
        let mut limit = Limit::new(396);
        send(&mut limit, 100, 396);
        let mut answers = answers.into_iter().cycle();
        for length in [2, 100, 396, 2, 100] {
            _ = limit.attempt(length, |_| answers.next().unwrap().then_some(()).ok_or(()));
            assert!(limit.get() >= 100);
        }
    });
}

#[test]
fn an_error_at_a_length_that_has_passed_is_not_tried_again() {
    let mut limit = Limit::new(396);
    send(&mut limit, 200, 396);
    let mut tries = 0;
    let adapter = |_| {
        tries += 1;
        Err(7)
    };
    assert_eq!(limit.attempt(200, adapter), Err(7));
    assert_eq!(tries, 1);
}
