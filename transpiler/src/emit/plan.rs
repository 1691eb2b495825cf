//! Chooses what is to be compiled, and takes it through the passes that see whole libraries.

use super::Options;
use crate::collections::Map;
use crate::dialect::Rules;
use crate::expand::scope::Binding;
use crate::ir::plain::{Expr, TopLevel};
use crate::ir::{Constant, Global, core};
use crate::library::Library;
use crate::source::LibraryId;
use crate::{Session, optimize, passes};
use schemite_runtime::primitives::Intrinsic;

/// The libraries to be compiled, each after those that it needs.
pub struct Plan {
    pub libraries: Vec<(LibraryId, Vec<TopLevel>)>,
    pub uses_eval: bool,
    /// Whether code that is expanded later may import them.
    pub is_open: bool,
}

struct Planner<'a> {
    session: &'a Session,
    options: &'a Options,
    order: Vec<LibraryId>,
    bodies: Map<LibraryId, (Vec<TopLevel>, Vec<LibraryId>)>,
}

pub fn plan(session: &Session, roots: &[LibraryId], options: &Options) -> Plan {
    let mut planner = Planner { session, options, order: Vec::new(), bodies: Map::default() };
    roots.iter().for_each(|root| planner.add(root));
    let wanted: Vec<Global> =
        roots.iter().flat_map(|root| exported_globals(&session.library(root))).collect();
    let closed = optimize::prune(&planner.bodies, roots, &wanted);
    if options.is_closed && !uses_eval(&closed) {
        return planner.finish(closed, false, false);
    }

    let uses_eval = uses_eval(&closed);
    planner.order.iter().for_each(|id| load_environments(session, &session.library(id)));
    let all = session.expanded_libraries();
    all.iter().for_each(|id| planner.add(id));
    let visible = |id| {
        let library = session.library(id);
        let has_syntax = library.macro_count() > 0 || library.has_syntax_objects.get();
        if has_syntax { library.globals() } else { exported_globals(&library) }
    };
    let open =
        optimize::prune(&planner.bodies, &all, &all.iter().flat_map(visible).collect::<Vec<_>>());
    planner.finish(open, uses_eval, true)
}

pub fn exported_globals(library: &Library) -> Vec<Global> {
    let global = |(_, binding): &(_, Binding)| {
        if let Binding::Global(global) = binding { Some(global.clone()) } else { None }
    };
    library.exports().iter().filter_map(global).collect()
}

fn walk<'a>(steps: &'a [TopLevel], visit: &mut dyn FnMut(&'a Expr)) {
    steps.iter().for_each(|step| step.for_each_child(&mut |child| child.walk(visit)));
}

fn uses_eval(bodies: &Map<LibraryId, Vec<TopLevel>>) -> bool {
    let mut found = false;
    for steps in bodies.values() {
        walk(steps, &mut |expression| {
            found |=
                matches!(expression, Expr::Primitive(primitive) if primitive.is(Intrinsic::Eval))
        });
    }
    found
}

/// Loads the libraries that `library` names, as constants, in calls of `environment`.
fn load_environments(session: &Session, library: &Library) {
    let mut pending: Vec<&core::Expr> =
        library.body.get().iter().flat_map(|body| &body.bindings).map(|(_, value)| value).collect();
    while let Some(expression) = pending.pop() {
        expression.for_each_child(&mut |child| pending.push(child));
        if let core::Expr::Call(callee, arguments, _) = expression
            && let core::Expr::Reference(core::Variable::Global(global), _) = &**callee
            && global.library.built_in
            && *global.name == *"environment"
        {
            for argument in arguments {
                if let core::Expr::Constant(Constant::Datum(spec)) = argument {
                    // One that cannot be loaded is an error only if the call is reached.
                    let _ = session.environment(
                        std::slice::from_ref(spec),
                        Rules::Strict,
                        Default::default(),
                    );
                }
            }
        }
    }
}

impl Planner<'_> {
    fn add(&mut self, id: &LibraryId) {
        let session = self.session;
        let library = self.session.library(id);
        let Some(body) = library.body.get().filter(|_| !self.bodies.contains_key(id)) else {
            return;
        };
        let mut steps = passes::resolve_top_level(session, &library, body, passes::Target::Emitter);
        let invoked = library.invoked.borrow().clone();
        self.bodies.insert(id.clone(), Default::default());
        let exported = exported_globals(&library);
        for other in invoked.iter().chain(exported.iter().map(|global| &global.library)) {
            self.add(other);
        }
        walk(&steps, &mut |expression| {
            expression.global().into_iter().for_each(|global| self.add(&global.library))
        });

        if self.options.optimize {
            steps = optimize::simplify_top_level(session, &library, steps);
        }
        for step in &steps {
            if let TopLevel::Procedures(group) = step {
                group.iter().for_each(|(global, lambda)| library.note_procedure(global, lambda));
            }
        }
        self.bodies.insert(id.clone(), (steps, invoked));
        self.order.push(id.clone());
    }

    fn finish(
        self,
        mut kept: Map<LibraryId, Vec<TopLevel>>,
        uses_eval: bool,
        is_open: bool,
    ) -> Plan {
        let libraries =
            self.order.into_iter().filter_map(|id| kept.remove(&id).map(|steps| (id, steps)));
        Plan { libraries: libraries.collect(), uses_eval, is_open }
    }
}
