//! What befalls one slab, event by event.

/// One poll of the slab model, from the cell that is picked to the cell where the slab comes to rest.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Journey {
    pub events: Vec<Event>,
}

/// Cells are `[column, row]`. They are the same for an event that moves nothing, and may lie either side of a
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
    /// It comes down and goes on. It had this chance of staying.
    Bounced { on_sand: bool, chance: f64 },
    /// It comes down and stays, as it had this chance of doing.
    Landed { in_shadow: bool, on_sand: bool, chance: f64 },
    /// It slides to a neighbour, down a slope that is too steep.
    Slid,
    /// It leaves over an open edge, or from the top of a stack that can rise no more.
    BlownOut,
}

/// Is told of each event as the rules make it.
pub(super) trait Observer {
    fn note(&mut self, kind: EventKind, from: (usize, usize), to: (usize, usize));
}

/// Nobody is watching, and the notes compile to nothing.
impl Observer for () {
    fn note(&mut self, _: EventKind, _: (usize, usize), _: (usize, usize)) {}
}

impl Observer for Journey {
    fn note(&mut self, kind: EventKind, from: (usize, usize), to: (usize, usize)) {
        // The rules measure the first hop before they fill the hollow, but the slab flies afterwards.
        let is_flying = |event: &Event| matches!(event.kind, EventKind::Hop { .. } | EventKind::BlownOut);
        let flights = usize::from(kind == EventKind::Refilled && self.events.last().is_some_and(is_flying));
        self.events.insert(self.events.len() - flights, Event { kind, from: from.into(), to: to.into() });
    }
}
