use proptest::prelude::*;

use crate::front_end::Input;
use crate::shape::NoFiles;
use crate::source::{FileId, SourceMap};
use crate::xen::check::prelude::*;
use crate::xen::types::tests::{seeded, types};

/// Types that `ty` has a fair chance of converting to, since two random types seldom relate.
fn likely_supertypes(ty: &Ty, other: &Ty) -> Vec<Ty> {
    let first_member = ty.members().first().map_or(Ty::Double, |member| member.ty.clone());
    let bases = [ty.clone(), ty.element().clone(), first_member, other.clone(), Ty::Object, Ty::Long];
    let wrap = |base: Ty| {
        let union = Ty::either([base.clone(), other.clone()]);
        [
            Ty::maybe(base.clone()),
            Ty::sequence(base.clone()),
            Ty::stream(Wrapper::Definitely, base.clone()),
            union,
            base,
        ]
    };
    bases.into_iter().flat_map(wrap).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, ..seeded() })]

    #[test]
    fn composed_witnesses_have_the_right_types(from in types(), second in types(), third in types(), pick: usize) {
        let sources = SourceMap::default();
        let mut checker = Checker::new(Input::new(&sources, FileId(0), &NoFiles));
        let middles = likely_supertypes(&from, &second);
        let firsts: Vec<_> = middles.iter().filter_map(|middle| checker.subtype(&from, middle)).collect();
        let first = &firsts[pick % firsts.len()];
        for to in likely_supertypes(&first.to, &third) {
            let Some(next) = checker.subtype(&first.to, &to) else { continue };
            let (composed, result) = (first.clone().then(next), to.clone());
            prop_assert_eq!(&composed.to, &to);
            checker.generated("convert", &[], std::slice::from_ref(&from), &to, move |checker, mut values| {
                let converted = checker.apply_witness(&composed, values.remove(0));
                assert_eq!(converted.ty, result);
                converted.code
            });
        }
        checker.program.main = Some(checker.reserve_function());
        checker.emit_everything();
        prop_assert_eq!(&checker.diagnostics, &[]);
        prop_assert_eq!(ir::validate(&checker.program), Ok(()));
    }
}
