//! A trace of one slab's movement, event by event.

/// One poll of the slab model, from the cell that is picked to the cell where the slab comes to rest.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Journey {
    pub events: Vec<Event>,
}

/// Cells are `[column, row]`. `from` equals `to` for an event that moves nothing. They may lie on opposite sides of a
/// periodic edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Event {
    pub kind: EventKind,
    pub from: [usize; 2],
    pub to: [usize; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum EventKind {
    /// Nothing is lifted, since no wind blows.
    Calm,
    /// Nothing is lifted, since the cell has no sand.
    Bare,
    /// Nothing is lifted, since the cell lies in the wind shadow.
    Sheltered,
    /// Nothing is lifted, since plants hold the slab.
    HeldByPlants,
    /// The top slab leaves the cell.
    Lifted,
    /// Another slab slides into the hollow that was left, while the lifted one is in the air.
    Refilled,
    /// The slab flies this far downwind.
    Hop { cells: f64 },
    /// It lands and bounces on. `chance` was the probability of staying.
    Bounced { on_sand: bool, chance: f64 },
    /// It lands and stays, which had the probability `chance`.
    Landed { in_shadow: bool, on_sand: bool, chance: f64 },
    /// It slides to a neighbour, down a slope that is too steep.
    Slid,
    /// It leaves over an open edge, or lands on a stack that is at the maximum height.
    BlownOut,
}

/// Receives each event as the rules produce it.
pub(super) trait Observer {
    fn record(&mut self, kind: EventKind, from: (usize, usize), to: (usize, usize));
}

/// Ignores events, so that an untraced run pays nothing for them.
impl Observer for () {
    fn record(&mut self, _: EventKind, _: (usize, usize), _: (usize, usize)) {}
}

impl Observer for Journey {
    fn record(&mut self, kind: EventKind, from: (usize, usize), to: (usize, usize)) {
        // The rules compute the first hop before they refill the hollow, but the hop should be listed after it.
        let is_flying = |event: &Event| matches!(event.kind, EventKind::Hop { .. } | EventKind::BlownOut);
        let trailing_hops = usize::from(kind == EventKind::Refilled && self.events.last().is_some_and(is_flying));
        self.events.insert(self.events.len() - trailing_hops, Event { kind, from: from.into(), to: to.into() });
    }
}
