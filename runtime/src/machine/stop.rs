//! Why Scheme code is stopped against its will.

/// What stopped a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The heap was full.
    Heap,
    /// The pending calls took more than the stack's limit.
    Stack,
    /// The call had had its time.
    Time,
    /// The call had taken all its steps.
    Fuel,
    /// The host interrupted it.
    Interrupt,
}

/// A limit that has been reached, with the message for it.
#[derive(Clone, Copy, Debug)]
pub struct Stop(pub Limit, pub &'static str);

impl Stop {
    /// The heap is over its limit.
    pub const OUT_OF_MEMORY: Stop = Stop(Limit::Heap, "out of memory");
    pub(super) const INTERRUPTED: Stop = Stop(Limit::Interrupt, "interrupted");
    pub(super) const OUT_OF_TIME: Stop = Stop(Limit::Time, "the time limit was reached");
    pub(super) const OUT_OF_FUEL: Stop = Stop(Limit::Fuel, "the fuel limit was reached");
    pub(super) const TOO_DEEP: Stop =
        Stop(Limit::Stack, "the stack limit was reached: the recursion is too deep");
}
