use schemite::{Engine, Error, Value};
use std::rc::Rc;

pub fn an_object_that_is_not_send(engine: &Engine) -> Result<(), Error> {
    engine.adopt(Rc::new(1)).map(drop)
}

pub fn a_function_that_is_not_send(engine: &Engine, count: Rc<i64>) -> Result<(), Error> {
    engine.define("count", move || *count)
}

pub fn a_value_that_would_leave_its_engine(engine: &Engine) -> Result<Value, Error> {
    engine.eval("1")
}
