//! The variables of a proof, the gates that are not linear, and the search for a message that fails.
//!
//! The AND of two signals that both depend on the message is not an affine form. So it becomes a new variable, called a
//! product, whose operands are recorded. If a product reaches an output, its operands show how to make it 1.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::form::Form;

/// After this many products, any further one is treated as unknown, which bounds the memory.
const MAX_PRODUCTS: usize = 1 << 14;
/// The search for a counterexample tries to set this many products, one at a time, and then this many random messages.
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
            (Affine(..), Affine(..)) if self.products.len() < MAX_PRODUCTS => {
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

    /// Searches for values of the variables that make `form` 1. The search always succeeds for a form that is not 0 and
    /// has no product.
    pub fn counterexample(&self, form: &Form) -> Option<Vec<bool>> {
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

    /// Guesses values that make `goal` 1. It makes a product 1 by setting both operands, and 0 by clearing the first.
    fn solve(&self, goal: Form) -> Vec<bool> {
        // Each equation is a form that must be 1. Its key is its highest variable.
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
