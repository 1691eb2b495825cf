//! The ways in which an export can be called.

use super::Typed;
use crate::compile::emit::{Export, Parameters};
use crate::infer::{Callee, Kinds, Need, Role, Shape, Uses, need_of_primitive};

/// One way to call a procedure.
pub struct Form {
    pub names: Vec<String>,
    pub needs: Vec<Need>,
    pub has_rest: bool,
    pub role: Option<Role>,
}

impl<'a> Typed<'a, '_> {
    /// The ways to call `export`, which is `value`. There are none if they are not known.
    pub(super) fn forms(&self, export: &Export, value: &Shape<'a>) -> Vec<Form> {
        if let (Some(Callee::Lambda(lambda)), Kinds::PROCEDURE) = (&value.callee, value.kinds) {
            let forms = lambda.clauses.iter().map(|clause| Form {
                names: clause.parameters.iter().map(|var| var.name().to_string()).collect(),
                needs: clause.parameters.iter().map(|var| self.inference.need(var)).collect(),
                has_rest: clause.has_rest,
                role: self.inference.role(clause).filter(|_| lambda.clauses.len() == 1),
            });
            return forms.collect();
        }
        let need = |index| match value.callee {
            Some(Callee::Primitive(primitive)) => need_of_primitive(primitive, index),
            _ => Need::of(Kinds::ANY, Uses::PASSED),
        };
        let of_primitive = match value.callee {
            Some(Callee::Primitive(primitive)) if !primitive.cases.is_empty() => {
                let (least, most) =
                    primitive.cases.iter().fold((usize::MAX, 0), |(least, most), case| {
                        (least.min(case.arity.0), most.max(case.arity.1))
                    });
                Some(vec![Parameters::numbered(least, most > least)])
            }
            _ => None,
        };
        let forms =
            of_primitive.iter().chain(&export.clauses).take(1).flatten().map(|clause| Form {
                names: clause.names.clone(),
                needs: (0..clause.names.len()).map(need).collect(),
                has_rest: clause.has_rest,
                role: None,
            });
        forms.collect()
    }
}
