//! The variables of a proof, the gates that are not linear, and the search for a message that fails.
//!
//! The AND of two signals that both depend on the message is no affine form. It becomes a variable of its
//! own, whose operands are kept. If that reaches an output, the operands show how to make it 1.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::form::Form;

/// Past so many products, a further one is unknown. That bounds the memory.
const MOST_PRODUCTS: usize = 1 << 14;
/// The products that the search tries to set, one at a time, and the random messages that it tries.
const TRIES: usize = 64;

#[derive(Default)]
pub struct Algebra {
    variables: usize,
    products: BTreeMap<usize, [Form; 2]>,
}

impl Algebra {
    pub fn fresh(&mut self, count: usize) -> Range<usize> {
        self.variables += count;
        self.variables - count..self.variables
    }

    #[inline]
    pub fn and(&mut self, a: &Form, b: &Form) -> Form {
        use Form::{Affine, Constant, Unknown};
        match (a, b) {
            (Constant(false), _) | (_, Constant(false)) => Constant(false),
            (Constant(true), other) | (other, Constant(true)) => other.clone(),
            (Affine(one, flips), Affine(other, also_flips)) if one == other => {
                if flips == also_flips {
                    a.clone()
                } else {
                    Constant(false)
                }
            }
            (Affine(..), Affine(..)) if self.products.len() < MOST_PRODUCTS => {
                let variable = self.fresh(1).start;
                self.products.insert(variable, [a.clone(), b.clone()]);
                Form::variable(variable)
            }
            _ => Unknown,
        }
    }

    #[inline]
    pub fn or(&mut self, a: &Form, b: &Form) -> Form {
        match (a, b) {
            (Form::Constant(false), other) | (other, Form::Constant(false)) => other.clone(),
            _ => self.and(&a.not(), &b.not()).not(),
        }
    }

    #[inline]
    pub fn select(&mut self, select: &Form, if_low: &Form, if_high: &Form) -> Form {
        match select {
            Form::Constant(false) => if_low.clone(),
            Form::Constant(true) => if_high.clone(),
            _ => if_low.xor(&self.and(select, &if_low.xor(if_high))),
        }
    }

    /// A value for each variable with which `form` is 1, if one is found. There always is one for a form
    /// that is not 0 and has no product.
    pub fn witness(&self, form: &Form) -> Option<Vec<bool>> {
        if *form == Form::Unknown {
            return None;
        }
        let (products, plain): (Vec<usize>, Vec<usize>) = form
            .variables()
            .partition(|variable| self.products.contains_key(variable));
        let zeros = vec![false; self.variables];
        let aims = plain.iter().take(1).chain(products.iter().take(TRIES));
        let aimed = aims.map(|&variable| self.solve(Form::variable(variable)));
        let mut rng = fastrand::Rng::with_seed(0);
        let random = (0..TRIES).map(|_| (0..self.variables).map(|_| rng.bool()).collect());

        let with_products = |mut values: Vec<bool>| {
            for (&variable, [a, b]) in &self.products {
                values[variable] = a.value(&values) && b.value(&values);
            }
            values
        };
        let guesses = std::iter::once(zeros).chain(aimed).chain(random);
        guesses.map(with_products).find(|values| form.value(values))
    }

    /// A guess at values that make `goal` 1. A product is 1 if both operands are, and 0 if its first is.
    fn solve(&self, goal: Form) -> Vec<bool> {
        // Each equation is a form that must be 1, under its highest variable.
        let (mut equations, mut goals) = (BTreeMap::<usize, Form>::new(), vec![goal]);
        while let Some(goal) = goals.pop() {
            let Some(highest) = goal.variables().last() else {
                continue;
            };
            if let Some(other) = equations.get(&highest) {
                goals.push(goal.xor(other).not());
                continue;
            }
            if let Some([a, b]) = self.products.get(&highest) {
                match goal.constant() {
                    false => goals.extend([a.clone(), b.clone()]),
                    true => goals.push(a.not()),
                }
            }
            equations.insert(highest, goal);
        }
        let mut values = vec![false; self.variables];
        for (&variable, equation) in &equations {
            values[variable] = !equation.value(&values);
        }
        values
    }
}
