//! Numbers of readings, with how many of them are optimal, and the numbering of those readings.

use std::cmp::Ordering;

use num_bigint::BigUint;
use num_traits::{One, Zero};

/// How many readings there are. Weights add over alternatives and multiply over parts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Weight {
    total: BigUint,
    /// `None` where no reading has an optimality mark.
    best: Option<Box<Best>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Best {
    /// The sum of costs at each rank, without trailing zeros.
    costs: Vec<i32>,
    count: BigUint,
}

impl Weight {
    /// `count` unmarked readings.
    pub fn new(count: u32) -> Self {
        Self {
            total: count.into(),
            best: None,
        }
    }

    /// One reading with a mark of this rank and cost.
    pub fn mark(rank: u32, cost: i32) -> Self {
        let mut costs = vec![0; rank as usize];
        costs.push(cost);
        Self::ranked(BigUint::one(), costs, BigUint::one())
    }

    fn ranked(total: BigUint, mut costs: Vec<i32>, count: BigUint) -> Self {
        while costs.last() == Some(&0) {
            costs.pop();
        }
        let is_plain = total.is_zero() || (costs.is_empty() && count == total);
        let best = (!is_plain).then(|| Box::new(Best { costs, count }));
        Self { total, best }
    }

    /// All readings.
    pub fn total(&self) -> &BigUint {
        &self.total
    }

    /// The readings that no other beats on optimality marks.
    pub fn optimal(&self) -> &BigUint {
        self.best.as_ref().map_or(&self.total, |best| &best.count)
    }

    /// Whether there is no reading.
    pub fn is_zero(&self) -> bool {
        self.total.is_zero()
    }

    /// Whether there is exactly one reading, and it has no marks.
    pub fn is_one(&self) -> bool {
        self.best.is_none() && self.total.is_one()
    }

    /// Roughly the memory that it holds.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.total.bits() as usize / 8
    }

    /// The sum of costs at each rank, for the optimal readings.
    pub fn costs(&self) -> &[i32] {
        self.best.as_ref().map_or(&[], |best| &best.costs)
    }

    fn paired_costs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (i32, i32)> + 'a {
        let at = |costs: &[i32], rank| costs.get(rank).copied().unwrap_or(0);
        let ranks = self.costs().len().max(other.costs().len());
        (0..ranks).map(move |rank| (at(self.costs(), rank), at(other.costs(), rank)))
    }

    /// Adds the readings of an alternative.
    pub fn add(&mut self, other: &Self) {
        if self.best.is_none() && other.best.is_none() {
            self.total += &other.total;
        } else if self.is_zero() {
            self.clone_from(other);
        } else if !other.is_zero() {
            let order = self.paired_costs(other).map(|(own, rival)| own.cmp(&rival));
            let (costs, count) = match order.fold(Ordering::Equal, Ordering::then) {
                Ordering::Less => (self.costs(), self.optimal().clone()),
                Ordering::Equal => (self.costs(), self.optimal() + other.optimal()),
                Ordering::Greater => (other.costs(), other.optimal().clone()),
            };
            *self = Self::ranked(&self.total + &other.total, costs.to_vec(), count);
        }
    }

    /// The readings that pair one of these with one of `other`.
    pub fn times(&self, other: &Self) -> Self {
        let total = &self.total * &other.total;
        if self.best.is_none() && other.best.is_none() {
            return Self { total, best: None };
        }
        let costs = self.paired_costs(other).map(|(own, added)| own + added);
        Self::ranked(total, costs.collect(), self.optimal() * other.optimal())
    }

    /// The readings that take one from each factor.
    pub fn product<'a>(factors: impl Iterator<Item = &'a Self>) -> Self {
        let mut factors = factors.filter(|factor| !factor.is_one());
        match (factors.next(), factors.next()) {
            (Some(first), Some(second)) => factors.fold(first.times(second), |all, f| all.times(f)),
            (Some(only), None) => only.clone(),
            (None, _) => Self::new(1),
        }
    }

    fn size(&self, tier: Tier) -> BigUint {
        match tier {
            Tier::All => self.total.clone(),
            Tier::Optimal => self.optimal().clone(),
            Tier::Suboptimal => &self.total - self.optimal(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Tier {
    All,
    Optimal,
    Suboptimal,
}

/// The number of one reading among those of a [`Weight`].
#[derive(Clone, Debug)]
pub struct Rank {
    tier: Tier,
    index: BigUint,
}

impl Rank {
    /// Reading `index` of `weight`, from 0, the optimal ones first.
    pub fn new(weight: &Weight, index: &BigUint) -> Option<Self> {
        let (tier, index) = if index < weight.optimal() {
            (Tier::Optimal, index.clone())
        } else if index < weight.total() {
            (Tier::Suboptimal, index - weight.optimal())
        } else {
            return None;
        };
        Some(Self { tier, index })
    }

    /// Offers the next `term` of `sum`. If the reading lies in it, this becomes its rank there.
    pub fn enter(&mut self, sum: &Weight, term: &Weight) -> bool {
        let tier = match self.tier {
            tier if term.costs() == sum.costs() => tier,
            Tier::Optimal => return false,
            _ => Tier::All,
        };
        let size = term.size(tier);
        if self.index < size {
            self.tier = tier;
            return true;
        }
        self.index -= size;
        false
    }

    /// The ranks in `left` and in `right` of this reading of their product.
    fn split(&self, left: &Weight, right: &Weight) -> (Self, Self) {
        let mut index = self.index.clone();
        let mut tiers = (self.tier, self.tier);
        if self.tier == Tier::Suboptimal {
            let worse_on_the_left = left.size(Tier::Suboptimal) * &right.total;
            tiers = (Tier::Suboptimal, Tier::All);
            if index >= worse_on_the_left {
                index -= worse_on_the_left;
                tiers = (Tier::Optimal, Tier::Suboptimal);
            }
        }
        let size = right.size(tiers.1).max(BigUint::one());
        let rank = |tier, index| Self { tier, index };
        (rank(tiers.0, &index / &size), rank(tiers.1, index % size))
    }

    /// The ranks in each factor of this reading of their product.
    pub fn split_all(mut self, factors: &[&Weight]) -> Vec<Self> {
        let mut rests = vec![Weight::new(1)];
        for factor in factors.iter().skip(1).rev() {
            rests.push(factor.times(&rests[rests.len() - 1]));
        }
        let pairs = factors.iter().zip(rests.iter().rev());
        let ranks = pairs.map(|(factor, rest)| {
            let here;
            (here, self) = self.split(factor, rest);
            here
        });
        ranks.collect()
    }

    /// The rank among a few readings without marks.
    pub(crate) fn as_index(&self) -> usize {
        usize::try_from(&self.index).unwrap_or(0)
    }
}
