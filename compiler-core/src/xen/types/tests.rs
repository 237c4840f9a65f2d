use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Member, Ty, Wrapper};

pub fn seeded() -> Config {
    Config { cases: 300, rng_seed: RngSeed::Fixed(1995), failure_persistence: None, ..Config::default() }
}

fn wrappers() -> impl Strategy<Value = Wrapper> {
    prop::sample::select(vec![Wrapper::Definitely, Wrapper::Maybe, Wrapper::Sequence])
}

pub fn types() -> impl Strategy<Value = Ty> {
    let scalars = prop::sample::select(vec![Ty::Bool, Ty::Int, Ty::Long, Ty::Double, Ty::String, Ty::Object]);
    scalars.prop_recursive(3, 12, 3, |inner| {
        let member = (prop::option::of(prop::sample::select(vec!["a", "b"])), inner.clone())
            .prop_map(|(label, ty)| Member { label: label.map(Into::into), is_attribute: false, ty });
        let members = prop::collection::vec(member, 1..4);
        prop_oneof![
            3 => (wrappers(), inner.clone()).prop_map(|(wrapper, element)| Ty::stream(wrapper, element)),
            3 => members.clone().prop_map(Ty::either_of_members),
            1 => members.clone().prop_map(Ty::tuple),
            1 => members.prop_map(Ty::all),
            1 => inner.prop_map(Ty::array),
        ]
    })
}

fn renormalise(ty: &Ty) -> Ty {
    let members = || ty.members().iter().map(|member| member.with_type(renormalise(&member.ty)));
    match ty {
        Ty::Stream(wrapper, element) => Ty::stream(*wrapper, renormalise(element)),
        Ty::Either(alternatives) => Ty::either(alternatives.iter().map(renormalise)),
        Ty::All(_) => Ty::all(members()),
        Ty::Tuple(_) => Ty::tuple(members()),
        Ty::Array(element) => Ty::array(renormalise(element)),
        other => other.clone(),
    }
}

fn all(types: &[&Ty]) -> Ty {
    Ty::all(types.iter().map(|&ty| Member::unlabelled(ty.clone())))
}

fn either(types: &[&Ty]) -> Ty {
    Ty::either(types.iter().map(|&ty| ty.clone()))
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn normalising_twice_changes_nothing(ty in types()) {
        prop_assert_eq!(renormalise(&ty), ty);
    }

    #[test]
    fn groups_ignore_order_nesting_and_repeats(a in types(), b in types(), c in types()) {
        for group in [either, all] {
            let flat = group(&[&a, &b, &c]);
            prop_assert_eq!(&flat, &group(&[&c, &a, &b, &a]));
            prop_assert_eq!(&flat, &group(&[&group(&[&a, &b]), &c]));
            prop_assert_eq!(&flat, &group(&[&b, &group(&[&c, &a])]));
        }
    }

    #[test]
    fn the_weaker_wrapper_wins(outer in wrappers(), inner in wrappers(), ty in types()) {
        prop_assert_eq!(Ty::stream(outer, Ty::stream(inner, ty.clone())), Ty::stream(outer.max(inner), ty));
    }

    #[test]
    fn a_sequence_holds_no_streams(ty in types()) {
        prop_assert!(!Ty::sequence(ty).element().has_stream_alternative());
    }

    #[test]
    fn equal_text_means_equal_types(a in types(), b in types()) {
        prop_assert_eq!(a.to_string() == b.to_string(), a == b);
    }
}
