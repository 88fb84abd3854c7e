use proptest::prelude::*;

use super::*;

impl Automaton {
    fn one_of([label]: [Label; 1]) -> Self {
        let (mut network, [start, end]) = (Network::new(), Network::ENDS);
        network.link(start, Some(label), end);
        network
            .automaton(&mut Allowance::new(usize::MAX, 0))
            .unwrap()
    }

    fn union(parts: &[Self], allowance: &mut Allowance) -> Built {
        let mut network = Network::new();
        parts
            .iter()
            .for_each(|part| network.embed(part, Network::ENDS));
        network.automaton(allowance)
    }

    fn sequence(parts: &[Self], allowance: &mut Allowance) -> Built {
        let (mut network, [mut at, end]) = (Network::new(), Network::ENDS);
        for part in parts {
            let next = network.node();
            network.embed(part, [std::mem::replace(&mut at, next), next]);
        }
        network.link(at, None, end);
        network.automaton(allowance)
    }
}

#[derive(Clone, Debug)]
enum Regular {
    Label(Label),
    Union(Box<Regular>, Box<Regular>),
    Sequence(Box<Regular>, Box<Regular>),
    Shuffle(Box<Regular>, Box<Regular>),
    Ignoring(Box<Regular>, Box<Regular>),
    Both(Box<Regular>, Box<Regular>),
    Without(Box<Regular>, Box<Regular>),
    Repeat(Box<Regular>, u32, Option<u32>),
}

impl Regular {
    fn build(&self) -> Automaton {
        let allowance = &mut Allowance::new(usize::MAX, 0);
        let built = match self {
            Self::Label(label) => Ok(Automaton::one_of([*label])),
            Self::Union(a, b) => Automaton::union(&[a.build(), b.build()], allowance),
            Self::Sequence(a, b) => Automaton::sequence(&[a.build(), b.build()], allowance),
            Self::Shuffle(a, b) => a.build().shuffle(&b.build(), allowance),
            Self::Ignoring(a, b) => a.build().ignoring(&b.build(), allowance),
            Self::Both(a, b) => {
                let same = |label| [(label, label)];
                a.build().intersect(&b.build(), same, allowance)
            }
            Self::Without(a, b) => a.build().without(&b.build(), allowance),
            Self::Repeat(a, 1, None) => {
                let mut network = Network::new();
                let ends = network.cycle(Network::ENDS);
                network.embed(&a.build(), ends);
                network.automaton(allowance)
            }
            Self::Repeat(a, least, most) => a.build().repeat(*least, *most, allowance),
        };
        built.unwrap()
    }

    /// The definition of each operator, by trying every way to divide the string.
    fn matches(&self, string: &[Label]) -> bool {
        let mut cuts = (0..=string.len()).map(|cut| string.split_at(cut));
        let mut subsets = 0..1usize << string.len();
        let pick = |subset: usize| -> Vec<Label> {
            let chosen = (0..string.len()).filter(|index| subset >> index & 1 == 1);
            chosen.map(|index| string[index]).collect()
        };
        match self {
            Self::Label(label) => string == [*label],
            Self::Union(a, b) => a.matches(string) || b.matches(string),
            Self::Both(a, b) => a.matches(string) && b.matches(string),
            Self::Without(a, b) => a.matches(string) && !b.matches(string),
            Self::Sequence(a, b) => cuts.any(|(left, right)| a.matches(left) && b.matches(right)),
            Self::Shuffle(a, b) => {
                subsets.any(|set| a.matches(&pick(set)) && b.matches(&pick(!set)))
            }
            Self::Ignoring(a, b) => subsets.any(|set| {
                let positions: Vec<_> = (0..string.len()).collect();
                let mut gaps = positions.split(|index| set >> index & 1 == 1);
                a.matches(&pick(set))
                    && gaps.all(|gap| b.repeats(&pick(gap.iter().map(|i| 1 << i).sum()), 0, None))
            }),
            Self::Repeat(a, least, most) => a.repeats(string, *least, *most),
        }
    }

    fn repeats(&self, string: &[Label], least: u32, most: Option<u32>) -> bool {
        if string.is_empty() {
            return least == 0 || self.matches(string);
        }
        most != Some(0)
            && (1..=string.len()).any(|cut| {
                self.matches(&string[..cut])
                    && self.repeats(&string[cut..], least.saturating_sub(1), most.map(|n| n - 1))
            })
    }
}

fn label(index: usize) -> Label {
    let silent = false;
    Label::new(index, silent)
}

fn regular() -> impl Strategy<Value = Regular> {
    let leaf = (0..2usize).prop_map(|index| Regular::Label(label(index)));
    leaf.prop_recursive(4, 12, 2, |inner| {
        let binary = [
            Regular::Union,
            Regular::Sequence,
            Regular::Shuffle,
            Regular::Ignoring,
            Regular::Both,
            Regular::Without,
        ];
        let bounds = (0..3u32, proptest::option::of(0..3u32));
        (0..8usize, inner.clone(), inner, bounds).prop_map(move |(kind, a, b, (least, more))| {
            match binary.get(kind) {
                Some(operator) => operator(Box::new(a), Box::new(b)),
                None => Regular::Repeat(Box::new(a), least, more.map(|more| least + more)),
            }
        })
    })
}

fn accepts(automaton: &Automaton, string: &[Label]) -> bool {
    let step = |state: usize, label: &Label| automaton.states[state].target(*label);
    let end = string.iter().try_fold(0, step);
    end.is_some_and(|state| automaton.states[state].accepting)
}

/// The one string, in which `e` and `f` are silent.
fn spelled(text: &str) -> Automaton {
    let letter = |letter: char| {
        let (index, silent) = (letter as usize, letter >= 'e');
        Automaton::one_of([Label::new(index, silent)])
    };
    let letters: Vec<_> = text.chars().map(letter).collect();
    Automaton::sequence(&letters, &mut Allowance::new(usize::MAX, 0)).unwrap()
}

fn count(automaton: &Automaton) -> usize {
    automaton.strings(usize::MAX).unwrap().len()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn operators_follow_their_definitions(expression in regular()) {
        let automaton = expression.build();
        for code in 1..32usize {
            let string: Vec<_> = (0..code.ilog2()).map(|bit| label(code >> bit & 1)).collect();
            prop_assert_eq!(accepts(&automaton, &string), expression.matches(&string));
        }
    }

    #[test]
    fn silent_labels_add_no_strings(left in "[aeb]{0,4}", right in "[cfd]{0,4}") {
        let allowance = &mut Allowance::new(usize::MAX, 0);
        let audible = |text: &str| text.replace(['e', 'f'], "");
        let once = spelled(&audible(&left)).shuffle(&spelled("c"), allowance).unwrap();
        let any = spelled(&left).ignoring(&spelled("c"), allowance).unwrap();
        let same = |label| [(label, label)];
        prop_assert_eq!(count(&any.intersect(&once, same, allowance).unwrap()), count(&once));
        let both = spelled(&left).shuffle(&spelled(&right), allowance).unwrap();
        let plain = spelled(&audible(&left)).shuffle(&spelled(&audible(&right)), allowance);
        prop_assert_eq!(count(&both), count(&plain.unwrap()));
    }

    #[test]
    fn equal_languages_give_equal_automata(a in regular(), b in regular()) {
        let expected = a.build();
        let (a, b) = (Box::new(a), Box::new(b));
        let (inside, outside) = (Regular::Both(a.clone(), b.clone()), Regular::Without(a, b));
        prop_assert_eq!(Regular::Union(Box::new(inside), Box::new(outside)).build(), expected);
    }
}

#[test]
fn optional_daughters_are_not_multiplied_out() {
    let allowance = &mut Allowance::new(1_000, 0);
    let optional = |index| Automaton::one_of([label(index)]).repeat(0, Some(1), allowance);
    let parts: Vec<_> = (0..14).map(optional).map(Result::unwrap).collect();
    let rule = Automaton::sequence(&parts, allowance).unwrap();
    assert_eq!(rule.states().len(), 15);
}

#[test]
fn huge_repetition_exhausts_the_allowance() {
    let allowance = &mut Allowance::new(1_000, 0);
    let repeated = Automaton::one_of([label(0)]).repeat(u32::MAX, None, allowance);
    assert!(matches!(repeated, Err(Fault::Exhausted)));
}
